"""The sandbox through Microsoft's Python SDK, which shares no code with the service's."""

import json
import uuid
from datetime import datetime, timedelta, timezone
from pathlib import Path

import pytest
import requests
from azure.cosmos import CosmosClient, PartitionKey, exceptions
from azure.cosmos.partition_key import NonePartitionKeyValue, NullPartitionKeyValue

CASES = Path(__file__).parents[2] / "../shared/data/query-cases.json"


@pytest.fixture(scope="module")
def account(sandbox_connection_string):
    parts = dict(part.split("=", 1) for part in sandbox_connection_string.split(";") if part)
    return parts["AccountEndpoint"], parts["AccountKey"]


@pytest.fixture(scope="module")
def database(account):
    with CosmosClient(*account) as client:
        yield client.create_database("python-sdk")
        client.delete_database("python-sdk")


@pytest.fixture
def container(database):
    return database.create_container(uuid.uuid4().hex, PartitionKey("/pk"), default_ttl=-1)


@pytest.fixture
def split(account, container):
    def run(range_id):
        endpoint, key = account
        url = f"{endpoint}_sandbox/{container.container_link}/split"
        reply = requests.post(url, json={"range": range_id}, headers={"x-sandbox-key": key})
        reply.raise_for_status()

    return run


def write(container, numbers):
    for n in numbers:
        container.upsert_item({"id": f"item{n}", "pk": f"key{n % 11}", "n": n})


def numbers_in(items):
    return sorted(item["n"] for item in items)


def query(container, text, **options):
    return list(container.query_items(text, enable_cross_partition_query=True, **options))


def read_feed(container, **start):
    """Every record up to the end of the feed, and the token to go on from."""
    records = list(container.query_items_change_feed(max_item_count=7, **start))
    return records, container.client_connection.last_response_headers["etag"]


def test_refuses_a_wrong_key(account):
    with pytest.raises(exceptions.CosmosHttpResponseError) as refusal:
        CosmosClient(account[0], "d3Jvbmc=")
    assert refusal.value.status_code == 401


def test_lists_the_samples_with_their_throughput(cosmos_database):
    names = {container["id"] for container in cosmos_database.list_containers()}
    assert names >= {"events", "orders", "products", "telemetry"}
    assert cosmos_database.get_container_client("orders").get_throughput().offer_throughput == 400


def test_an_item_keeps_its_digits_through_a_patch(container):
    container.create_item({"id": "é 1", "pk": "ü", "n": 2**53 + 1})
    with pytest.raises(exceptions.CosmosResourceExistsError):
        container.create_item({"id": "é 1", "pk": "ü"})
    container.patch_item("é 1", "ü", [{"op": "incr", "path": "/n", "value": 2}])
    item = container.read_item("é 1", "ü")
    assert item["n"] == 2**53 + 3
    container.delete_item(item, "ü")
    with pytest.raises(exceptions.CosmosResourceNotFoundError):
        container.read_item("é 1", "ü")


def test_keeps_absent_null_and_empty_keys_apart(container):
    for n, key in enumerate([{}, {"pk": None}, {"pk": ""}]):
        container.create_item({"id": "a", "n": n, **key})
    keys = [NonePartitionKeyValue, NullPartitionKeyValue, ""]
    assert [container.read_item("a", key)["n"] for key in keys] == [0, 1, 2]


def test_a_failed_batch_changes_nothing(container):
    operations = [("create", ({"id": name, "pk": "k"},)) for name in "aba"]
    with pytest.raises(exceptions.CosmosBatchOperationError) as failure:
        container.execute_item_batch(operations, "k")
    assert failure.value.error_index == 2
    assert list(container.read_all_items()) == []
    assert len(container.execute_item_batch(operations[:2], "k")) == 2


def test_queries_across_ranges(container):
    write(container, range(40))
    ordered = "SELECT VALUE c.n FROM c ORDER BY c.n DESC"
    assert query(container, ordered, max_item_count=7) == list(range(39, -1, -1))
    top = "SELECT TOP 2 c.n FROM c WHERE c.n > @n ORDER BY c.n"
    assert query(container, top, parameters=[{"name": "@n", "value": 5}]) == [{"n": 6}, {"n": 7}]
    for name, result in {"COUNT": 40, "SUM": 780, "AVG": 19.5, "MIN": 0, "MAX": 39}.items():
        assert query(container, f"SELECT VALUE {name}(c.n) FROM c") == [result]
    with pytest.raises(exceptions.CosmosHttpResponseError, match="not support the function ST_"):
        query(container, "SELECT VALUE ST_ISVALID(c.place) FROM c")


def test_merges_joins_distinct_values_and_windows(container):
    values = [None, False, 0, 1, True, "", [], {}]
    for n in range(16):
        container.create_item({"id": str(n), "pk": n, "n": n, "v": values[n % 8], "tags": [n, -1]})
    for text, expected in {
        "SELECT DISTINCT VALUE c.v FROM c ORDER BY c.n": values,
        "SELECT VALUE c.v FROM c ORDER BY c.n OFFSET 9 LIMIT 3": [False, 0, 1],
        "SELECT c.n FROM c ORDER BY c.n DESC OFFSET 3 LIMIT 2": [{"n": 12}, {"n": 11}],
        "SELECT 1 AS one FROM c OFFSET 14 LIMIT 9": [{"one": 1}] * 2,
        "SELECT DISTINCT t FROM t IN c.tags WHERE t < 0": [{"t": -1}],
        "SELECT TOP 3 VALUE t FROM c JOIN t IN c.tags ORDER BY c.n DESC": [15, -1, 14],
        "SELECT VALUE COUNT(1) FROM c JOIN t IN c.tags": [32],
        "SELECT VALUE COUNT(1) FROM (SELECT DISTINCT VALUE t FROM t IN c.tags)": [17],
    }.items():
        # As text, since Python takes True for 1.
        assert json.dumps(query(container, text, max_item_count=3)) == json.dumps(expected), text


def test_groups_within_one_partition_only(container):
    write(container, range(23))
    grouped = "SELECT c.pk, SUM(c.n) AS total FROM c GROUP BY c.pk"
    rows = container.query_items(grouped, partition_key="key0")
    assert list(rows) == [{"pk": "key0", "total": 33}]
    with pytest.raises(exceptions.CosmosHttpResponseError, match="cannot merge GROUP BY"):
        query(container, grouped)


@pytest.mark.skipif(not CASES.exists(), reason="needs ../shared")
def test_gives_the_documented_results(database, container):
    for case in json.loads(CASES.read_text(encoding="utf-8")):
        text, expected, target = case["query"], case["expected"], container
        # This SDK merges neither groups nor named aggregates.
        needs_one_key = "GROUP BY" in text or case["name"] == "min"
        if case["items"]:
            target = database.create_container(case["name"], PartitionKey("/pk"))
        for n, item in enumerate(case["items"]):
            target.create_item({**item, "pk": "one" if needs_one_key else n})
        results = query(target, text, **({"partition_key": "one"} if needs_one_key else {}))
        if "ORDER BY" not in text:
            results, expected = (
                sorted(rows, key=lambda row: json.dumps(row, sort_keys=True))
                for rows in (results, expected)
            )
        assert results == expected, case["name"]


def test_queries_go_on_across_a_split(container, split):
    write(container, range(40))
    pages = container.query_items(
        "SELECT * FROM c", enable_cross_partition_query=True, max_item_count=5
    ).by_page()
    items = list(next(pages))
    split("0")
    assert numbers_in(items + [item for page in pages for item in page]) == list(range(40))
    # With ORDER BY, this SDK repeats items unless it has read the ranges since the split.
    assert len(list(container.read_feed_ranges(force_refresh=True))) == 3
    assert query(container, "SELECT VALUE c.n FROM c ORDER BY c.n") == list(range(40))


def test_a_hierarchical_key_routes_by_its_prefix(database):
    key = PartitionKey(["/a", "/b", "/c"], kind="MultiHash")
    container = database.create_container("levels", key)
    for n in range(12):
        container.create_item({"id": str(n), "a": f"a{n % 2}", "b": n % 3, "c": True, "n": n})
    assert container.read_item("7", ["a1", 1, True])["n"] == 7
    for prefix, numbers in [(["a1"], [1, 3, 5, 7, 9, 11]), (["a1", 0], [3, 9])]:
        assert numbers_in(container.query_items("SELECT * FROM c", partition_key=prefix)) == numbers
        assert numbers_in(
            read_feed(container, start_time="Beginning", partition_key=prefix)[0]
        ) == (numbers)


def test_the_feed_starts_from_the_beginning_a_time_or_now(container):
    write(container, range(20))
    now, hour = datetime.now(timezone.utc), timedelta(hours=1)
    for start, count in [("Beginning", 20), (now - hour, 20), (now + hour, 0), ("Now", 0)]:
        assert numbers_in(read_feed(container, start_time=start)[0]) == list(range(count))


def test_the_feed_of_each_range_goes_on_across_a_split(container, split):
    write(container, range(20))
    firsts = [
        read_feed(container, start_time="Beginning", feed_range=feed_range)
        for feed_range in container.read_feed_ranges()
    ]
    assert [bool(records) for records, _ in firsts] == [True, True]
    write(container, range(20, 30))
    split("0")
    write(container, range(30, 40))
    rests = [read_feed(container, continuation=token) for _, token in firsts]
    assert numbers_in(item for records, _ in firsts + rests for item in records) == list(range(40))


def test_the_all_versions_feed_shows_deletes_across_a_split(container, split):
    _, token = read_feed(container, start_time="Now", mode="AllVersionsAndDeletes")
    write(container, [1, 1])
    split("0")
    split("1")
    container.delete_item("item1", "key1")
    records, _ = read_feed(container, continuation=token)
    kinds = [record["metadata"]["operationType"] for record in records]
    assert kinds == ["create", "replace", "delete"]
    assert records[-1]["metadata"]["partitionKey"] == {"pk": "key1"}
