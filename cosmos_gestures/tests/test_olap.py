import json
import subprocess
import sys
import time
from datetime import datetime, timezone

import psutil
import pytest
from containers import numbered, rows
from deltalake import DeltaTable
from pyspark.errors import IllegalArgumentException

import cosmos_gestures
from cosmos_gestures.session import service

pytestmark = pytest.mark.spark4

OLAP = "cosmos.olap"
SYSTEM = ["_rid", "_ts", "_etag"]
BIG = 9007199254740993


def call(route, container, **more):
    return service().call(
        f"stores/{route}", {"link": "sandbox", "container": container.name, **more}
    )


@pytest.fixture
def stored(new_container):
    """Makes a container whose store has caught up."""
    made = []

    def make(items, wait=True, **settings):
        made.append(new_container(items))
        call("enable", made[-1], settings={"requestUnitBudget": 100_000, **settings})
        if wait:
            call("sync", made[-1])
        return made[-1]

    yield make
    enabled = {store["container"] for store in service().call("stores/list", {})["stores"]}
    for container in made:
        if container.name in enabled:
            call("disable", container)


def change(container, items):
    container.upsert(items)
    return call("sync", container)


def create_table(spark, container, options=None, suffix=""):
    listed = ", ".join(f"{name} '{value}'" for name, value in container.options(options).items())
    spark.sql(f"CREATE TABLE {container.name}{suffix} USING {OLAP} OPTIONS ({listed})")
    return container.name + suffix


def files_read(frame):
    frame.collect()
    scan = frame._jdf.queryExecution().executedPlan().collectLeaves().head()
    return scan.metrics().apply("numFiles").value()


def test_spark_deltalake_and_pandas_agree(spark, stored, notices):
    first = {"id": "a", "pk": "p", "n": BIG, "at": {"x": 1}, "legs": [{"to": "Oslo"}]}
    container = stored([first, *({**item, "n": None} for item in numbered(600))])
    status = change(container, [{"id": "b", "pk": "q", "at": {"y": 0.5}, "legs": [{"km": 3}]}])
    frame = container.load(spark, format=OLAP)
    assert frame.columns == ["id", "pk", "n", "at", "legs", *SYSTEM]
    assert "FileScan parquet" in frame._jdf.queryExecution().executedPlan().toString()

    delta = (
        DeltaTable(status["path"]).to_pyarrow_dataset().to_table(columns=frame.columns).to_pylist()
    )
    assert rows(frame) == sorted(delta, key=repr)
    assert rows(frame.where("id = 'a'").select("n", "at.y")) == [{"n": BIG, "y": None}]

    table = cosmos_gestures.read_pandas("sandbox", container.name).set_index("id")
    assert (len(table), table.loc["a", "n"], table.loc["b", "at"]["y"]) == (602, BIG, 0.5)
    assert notices() == []


def test_a_frame_is_a_snapshot_and_a_table_follows(spark, stored):
    container = stored(numbered(3))
    frame = container.load(spark, format=OLAP)
    table = create_table(spark, container)
    merging = create_table(spark, container, {"autoSchemaMerge": "true"}, "_merging")
    assert spark.table(table).count() == spark.table(merging).count() == 3

    container.sdk.delete_item("i0000", "k0")
    change(container, [{"id": "x", "pk": "p", "n": 0.5, "colour": "red"}, *numbered(1, 3)])
    assert rows(frame.drop(*SYSTEM)) == numbered(3)
    assert spark.sql(f"SELECT count(*), sum(n) FROM {table}").first() == (4, 6.5)
    assert "colour" not in spark.table(table).columns
    joined = f"SELECT a.id FROM {merging} a JOIN {table} b USING (id) WHERE a.colour = 'red'"
    assert rows(spark.sql(f"{joined} AND b.n IN (SELECT min(n) FROM {table})")) == [{"id": "x"}]

    for name in (table, merging):
        spark.sql(f"DROP TABLE {name}")
    assert container.load(spark, format=OLAP).count() == len(container.items()) == 4


def test_writes_and_schemas_are_refused(spark, stored):
    container = stored(numbered(2))
    table, frame = create_table(spark, container), container.load(spark, format=OLAP)
    frame.createOrReplaceTempView("snapshot")
    for write in [
        lambda: spark.sql(f"INSERT OVERWRITE {table} SELECT * FROM {table}"),
        lambda: spark.sql(f"INSERT INTO {table} VALUES ('a')"),
        lambda: spark.sql("INSERT OVERWRITE snapshot SELECT * FROM snapshot"),
        lambda: frame.write.save(format=OLAP, mode="overwrite", **container.options()),
    ]:
        with pytest.raises(IllegalArgumentException, match="cannot be written"):
            write()
    with pytest.raises(IllegalArgumentException, match="takes no schema"):
        container.load(spark, schema="id string", format=OLAP)
    assert spark.table(table).count() == 2
    spark.sql(f"DROP TABLE {table}")


def test_with_no_store_the_error_says_what_to_do(spark, new_container):
    with pytest.raises(
        IllegalArgumentException, match=r"store enable sandbox c\w+\. .*cosmos\.oltp"
    ):
        new_container().load(spark, format=OLAP)


def test_names_and_losses_are_told_on_load(spark, stored, notices, cli):
    container = stored([{"id": "a", "kg": 4, "unit price": 1, "w,h": 2, "x,y": 3}])
    change(container, [{"id": "b", "kg": "n/a"}])
    with pytest.raises(IllegalArgumentException, match='dropColumn to "w,h;x,y"'):
        container.load(spark, format=OLAP)

    dropping = {"dropColumn": "w,h;x,y", "dropMultiColumnSeparator": ";"}
    assert container.load(spark, dropping, format=OLAP).columns == ["id", "kg", *SYSTEM]
    spaces, losses = notices()
    assert '"unit price"' in spaces
    assert 'kg: 1 value left out, because the column is of type long (as in id "b")' in losses

    names = {"spark": spark, "display": lambda frame: None}
    exec(cli("generate", "load", "sandbox", container.name), names)
    assert rows(names["df"].select("unit price").dropna()) == [{"unit price": 1}]
    assert "cosmos.oltp" in cli("generate", "load", "sandbox", container.name, "--live")


def test_after_the_job_queries_prune_by_its_keys_and_stay_current(spark, stored, cli):
    container = stored(numbered(170))
    before = container.load(spark, format=OLAP)
    names = {"spark": spark, "display": lambda frame: None}
    exec(cli("generate", "partition", "sandbox", container.name), names)
    assert (files_read(names["df"]), files_read(names["df"].where("pk = 'k3'"))) == (17, 1)
    assert rows(names["df"]) == rows(before)

    container.sdk.delete_item("i0003", "k3")
    change(container, [{"id": "x", "pk": "k3"}, {"id": "y", "pk": "new"}, {"id": "z"}])
    frame = container.load(spark, {"asns.partition.keys": "PK String"}, format=OLAP)
    some = frame.where("upper(pk) IN ('K3', 'NEW') OR pk IS NULL")
    assert (some.count(), files_read(some)) == (12, 3)

    job = {"asns.execute.partitioning": "true", "asns.partition.keys": "pkk String"}
    with pytest.raises(IllegalArgumentException, match='Did you mean "pk"'):
        container.load(spark, job, format=OLAP)


def test_time_travel_reaches_back_until_the_retention(spark, stored):
    container = stored(numbered(2))
    time.sleep(0.002)
    then = datetime.now(timezone.utc).strftime("%Y-%m-%d %H:%M:%S.%f")
    as_of = {"timetravel.timestampAsOf": then}
    change(container, numbered(3, start=2))
    old = container.load(spark, as_of, format=OLAP)
    assert len(old.collect()) == 2
    synapse = spark._jvm.com.microsoft.azure.cosmos.analytics.spark.connector.datasource
    assert synapse.CosmosOlapTimeTravel.load(container.options(as_of)).count() == 2
    with pytest.raises(IllegalArgumentException, match="has no version from 2020-01-01"):
        container.load(spark, {"timetravel.timestampAsOf": "2020-01-01"}, format=OLAP)

    call("enable", container, settings={"retentionDays": 0})
    call("sync", container)
    for action in (old.count, old.collect):
        with pytest.raises(Exception, match="Load it again"):
            action()
    with pytest.raises(IllegalArgumentException, match="has no version"):
        container.load(spark, as_of, format=OLAP)
    assert container.load(spark, format=OLAP).count() == 5


def test_a_load_waits_for_the_first_copy(spark, stored, notices):
    container = stored(numbered(100), wait=False, requestUnitBudget=5)
    assert container.load(spark, format=OLAP).count() == 100
    assert ["Waiting for the first copy" in notice for notice in notices()] == [True]


def test_a_store_is_read_without_its_account(spark, stored, cosmos_database, cli, notices):
    container = stored(numbered(3))
    cosmos_database.delete_container(container.name)
    assert container.load(spark, format=OLAP).count() == 3
    preview = cli("preview", "sandbox", container.name, "--store", "--limit", "2", "--json")
    assert (len(preview["items"]), preview["requestCharge"], preview["more"]) == (2, 0, True)


@pytest.mark.skipif(sys.platform != "linux", reason="it limits another process's file size")
def test_a_full_disk_is_a_clear_state_and_sync_goes_on_afterwards(stored, home):
    container = stored(numbered(3))
    pid = json.loads((home / "service.json").read_text())["pid"]
    [writer] = psutil.Process(pid).children()
    room = writer.rlimit(psutil.RLIMIT_FSIZE)
    writer.rlimit(psutil.RLIMIT_FSIZE, (500, room[1]))
    try:
        with pytest.raises(RuntimeError, match="is full"):
            change(container, numbered(1, start=3))
        status = call("status", container)
        assert (status["state"], DeltaTable(status["path"]).to_pyarrow_dataset().count_rows()) == (
            "failed",
            3,
        )
    finally:
        writer.rlimit(psutil.RLIMIT_FSIZE, room)
    assert call("sync", container).items() >= {"state": "current", "rows": 4}.items()


def test_the_commands_and_the_pandas_cell(cli, new_container):
    name = new_container(numbered(4)).name
    enabled = cli("store", "enable", "sandbox", name, "--retention-days", "1", "--json")
    assert (enabled["rows"], DeltaTable(enabled["path"]).version()) == (4, enabled["version"])
    assert cli("store", "status", "sandbox", name, "--json")["settings"]["retentionDays"] == 1
    assert cli("store", "sync", "sandbox", "orders", "--json")["rows"] > 0

    cell = cli("generate", "pandas", "sandbox", name)
    script = f"{cell}\nimport sys; print(df.n.sum(), 'pyspark' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "6 False\n"
    cli("store", "disable", "sandbox", name)
    assert "cosmos.oltp" in cli("generate", "table", "sandbox", name)
