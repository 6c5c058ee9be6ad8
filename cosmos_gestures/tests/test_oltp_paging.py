"""What a read asks of the account: a glance stays cheap, and a long read fetches ahead."""

import pytest
from containers import numbered
from fixtures_spark import QUICK

import cosmos_gestures

pytestmark = pytest.mark.spark4

ITEMS = 12_000


@pytest.fixture(scope="module")
def container(new_container, spark_started):
    """Eight ranges, with a value that does not fit its column among the last items."""
    made = new_container(offer_throughput=80_000)
    columns = "string(id) id", "string(id % 500) pk", "id n", "repeat('x', 500) text"
    made.save(cosmos_gestures.spark_session(QUICK).range(ITEMS - 1).selectExpr(*columns))
    made.upsert([{"id": "odd", "pk": "7", "n": "many"}])
    return made


@pytest.fixture
def cost(spark, service):
    def measure(action):
        request = {"application": spark.sparkContext.applicationId}
        service("spark/spending", request)
        return action(), service("spark/spending", request)["requestCharge"]

    return measure


def test_a_task_reads_several_ranges_and_loses_no_row(spark, container, notices):
    frame = container.load(spark, {"read.maxItemCount": "400"})
    assert frame.rdd.getNumPartitions() == 2
    read = [(row.id, row.n) for row in frame.select("id", "n").collect()]
    assert sorted(read) == sorted([("odd", None), *((str(n), n) for n in range(ITEMS - 1))])
    [warning] = notices()
    assert warning.startswith('In the item "odd", the string at n does not fit')


def test_a_glance_pays_for_one_small_page(spark, container, cost):
    frame = container.load(spark)
    page = next(container.sdk.read_all_items(max_item_count=100).by_page())
    assert len(list(page)) == 100
    one_page = float(container.sdk.client_connection.last_response_headers["x-ms-request-charge"])
    for glance in (frame.limit(10), frame.select().limit(10)):
        rows, charge = cost(glance.collect)
        assert (len(rows), charge) == (10, pytest.approx(one_page, abs=0.05))


def test_the_account_counts(spark, container, cost):
    frame = container.load(spark)
    counted, counting = cost(frame.count)
    _, reading = cost(frame.select("id").collect)
    assert counted == ITEMS
    assert counting < reading / 5


def test_a_count_is_of_what_a_read_would_give(spark, new_container):
    container = new_container(numbered(250))
    planned = container.load(spark).select().rdd
    assert planned.getNumPartitions() == 2
    container.split()
    assert planned.count() == 250
    assert container.load(spark).where("n >= 240").count() == 10
    query = {"read.customQuery": "SELECT * FROM c WHERE c.n < 7"}
    assert container.load(spark, query).count() == 7


def test_items_that_need_the_service_keep_their_places(spark, new_container, notices):
    """So many need it that the service goes on to parse the pages itself."""
    values = [n if n % 10 == 0 else [n, "é"] for n in range(60)]
    container = new_container({"id": str(n), "pk": "one", "v": v} for n, v in enumerate(values))
    frame = container.load(spark, {"read.maxItemCount": "20"}, schema="id string, v long")
    assert [tuple(row) for row in frame.collect()] == [
        (str(n), None if n % 10 else n) for n in range(60)
    ]
    assert len(notices()) == 1


def test_a_name_beyond_the_parsers_limit_is_read(spark, new_container):
    container = new_container([{"id": "a", "pk": "one", "n" * 60_000: 1}])
    assert container.load(spark, schema="id string").first().id == "a"
