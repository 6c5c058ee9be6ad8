import json
import time
import uuid
from datetime import datetime, timezone

import pytest
from containers import numbered, rows
from pyspark.errors import IllegalArgumentException, StreamingQueryException

pytestmark = pytest.mark.spark4

FEED = "cosmos.oltp.changeFeed"
ALL_VERSIONS = {"changeFeed.mode": "AllVersionsAndDeletes", "changeFeed.startFrom": "Now"}


def changes(spark, container, options=None, format=FEED):
    return spark.readStream.load(format=format, **container.options(options))


def copy_to(stream, container, checkpoint):
    options = {**container.options(), "checkpointLocation": str(checkpoint)}
    return stream.writeStream.format("cosmos.oltp").options(**options)


def drain(writer):
    query = writer.trigger(availableNow=True).start()
    query.awaitTermination()
    return [progress["numInputRows"] for progress in query.recentProgress]


def collect(spark, stream):
    name = f"t{uuid.uuid4().hex}"
    drain(stream.writeStream.format("memory").queryName(name))
    return spark.table(name)


def test_a_running_stream_copies_old_and_new_items(spark, new_container, tmp_path, notices):
    source, sink = new_container(numbered(30)), new_container()
    query = copy_to(changes(spark, source), sink, tmp_path.as_uri()).start()
    query.processAllAvailable()
    source.split()
    source.upsert([*numbered(10, start=30), {**numbered(1)[0], "n": -1}])
    query.processAllAvailable()
    assert sink.items() == source.items()
    assert sum(progress["numInputRows"] for progress in query.recentProgress) == 41
    assert query.lastProgress["sources"][0]["description"] == f"cosmos:{source.name}"
    assert query.lastProgress["sink"]["description"] == f"cosmos:{sink.name}"
    assert notices() == []


def test_a_checkpoint_resumes_across_splits_and_beats_start_from(spark, new_container, tmp_path):
    source, sink = new_container(numbered(20)), new_container()
    assert drain(copy_to(changes(spark, source), sink, tmp_path.as_uri())) == [20]
    source.upsert(numbered(15, start=20))
    source.split()
    source.split()
    stream = changes(spark, source, {"changeFeed.startFrom": "Now"})
    assert drain(copy_to(stream, sink, tmp_path.as_uri())) == [15]
    assert sink.items() == numbered(35)


def test_a_batch_that_was_planned_but_not_committed_is_read_again(spark, new_container, tmp_path):
    source = new_container(numbered(3))
    stream = changes(spark, source, {"changeFeed.startFrom": "Now"})
    source.upsert(numbered(4, start=3))
    drain(copy_to(stream, new_container(), tmp_path.as_uri()))
    (tmp_path / "commits/0").unlink()
    (tmp_path / "commits/.0.crc").unlink(missing_ok=True)
    sink = new_container()
    drain(copy_to(changes(spark, source, {"changeFeed.startFrom": "Now"}), sink, tmp_path.as_uri()))
    assert sink.items() == numbered(4, start=3)


def test_the_hint_bounds_each_batch(spark, new_container, tmp_path):
    source, sink = new_container(numbered(50)), new_container()
    stream = changes(spark, source, {"changeFeed.itemCountPerTriggerHint": "20"})
    sizes = drain(copy_to(stream, sink, tmp_path.as_uri()))
    assert sum(sizes) == 50
    assert max(sizes) == 20
    assert sink.items() == numbered(50)


def test_a_batch_read_starts_from_the_beginning_or_a_time(spark, new_container):
    source = new_container(numbered(5))
    second = max(item["_ts"] for item in source.sdk.read_all_items()) + 1
    time.sleep(max(0, second - time.time()) + 0.01)
    source.upsert(numbered(2, start=5))
    since = datetime.fromtimestamp(second, timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ")
    assert rows(source.load(spark, format=FEED)) == numbered(7)
    assert rows(source.load(spark, {"changeFeed.startFrom": since}, format=FEED)) == numbered(2, 5)
    assert source.load(spark, {"changeFeed.startFrom": "Now"}, format=FEED).count() == 0


def test_all_versions_show_each_change_and_delete(spark, new_container):
    source = new_container([{"id": "old", "at": {"zip": "z"}, "n": 0}], key="/at/zip")
    typed = changes(spark, source, ALL_VERSIONS)
    raw = changes(spark, source, {**ALL_VERSIONS, "read.inferSchema.enabled": "false"})
    source.upsert({"id": "a", "at": {"zip": "z"}, "n": n} for n in (1, 2))
    source.sdk.delete_item("a", "z")
    seen = collect(spark, typed).orderBy("_lsn").select("operationType", "id", "at.zip", "n")
    assert [tuple(row) for row in seen.collect()] == [
        ("create", "a", "z", 1),
        ("replace", "a", "z", 2),
        ("delete", "a", "z", None),
    ]
    created, _, deleted = collect(spark, raw).orderBy("_lsn").collect()
    assert (json.loads(created._rawBody)["n"], deleted._rawBody) == (1, "{}")
    assert json.loads(deleted.metadata)["operationType"] == "delete"


def test_a_stream_of_an_empty_container_loses_no_property(spark, new_container, tmp_path, notices):
    source, sink = new_container(), new_container()
    stream = changes(spark, source)
    source.upsert(numbered(3))
    drain(copy_to(stream, sink, tmp_path.as_uri()))
    assert sink.items() == numbered(3)
    assert ["_rawBody" in notice for notice in notices()] == [True]


def test_columns_are_those_of_the_load(spark, new_container):
    source = new_container(numbered(1))
    stream = changes(spark, source)
    source.upsert([{"id": "z", "pk": "p", "n": 5, "later": True}])
    assert rows(collect(spark, stream)) == [*numbered(1), {"id": "z", "pk": "p", "n": 5}]


@pytest.mark.parametrize(("from_the_beginning", "count"), [("true", 3), ("false", 1), (None, 1)])
def test_the_spark_2_form(spark, new_container, home, notices, from_the_beginning, count):
    source = new_container(numbered(2))
    options = {
        "changeFeed.readEnabled": "true",
        "changeFeed.startFromTheBeginning": from_the_beginning,
        "changeFeed.checkpointLocation": f"/readCheckpoints/{source.name}",
        "changeFeed.queryName": "streamQuery",
        "connection.mode": "Gateway",
    }
    stream = changes(spark, source, options, format="cosmos.oltp")
    source.upsert(numbered(1, start=2))
    assert collect(spark, stream).count() == count
    assert (home / "workspace/readCheckpoints" / source.name).is_dir()
    assert notices() == []


def test_an_absolute_checkpoint_goes_under_the_workspace(spark, new_container, home, tmp_path):
    source = new_container(numbered(2))
    checkpoint = f"/../write Checkpoints/{source.name}"
    writer = changes(spark, source).writeStream.format("json").option("path", str(tmp_path))
    assert drain(writer.option("checkpointLocation", checkpoint)) == [2]
    assert (home / "workspace/write Checkpoints" / source.name / "offsets/0").is_file()
    assert (tmp_path / "_spark_metadata/0").is_file()
    assert spark.read.json(str(tmp_path)).count() == 2


def test_a_checkpoint_of_another_container_is_refused(spark, new_container, tmp_path):
    sink = new_container()
    drain(copy_to(changes(spark, new_container(numbered(2))), sink, tmp_path.as_uri()))
    with pytest.raises(StreamingQueryException, match="belongs to another container"):
        drain(copy_to(changes(spark, new_container(numbered(9))), sink, tmp_path.as_uri()))


def test_wrong_options_and_columns_fail_at_once(spark, new_container, tmp_path):
    source = new_container(numbered(1))
    with pytest.raises(IllegalArgumentException, match=r"set .*startFrom to Now"):
        changes(spark, source, {"changeFeed.mode": "AllVersionsAndDeletes"})
    with pytest.raises(IllegalArgumentException, match='no column "id"'):
        copy_to(changes(spark, source).drop("id"), source, tmp_path.as_uri()).start()
    with pytest.raises(IllegalArgumentException, match=r"cannot be written\. Use cosmos\.oltp"):
        source.load(spark).write.save(format=FEED, mode="append", **source.options())


def test_a_batch_goes_on_once_its_checkpoint_is_moved_on(spark, new_container, tmp_path, notices):
    container, other = new_container(numbered(2)), new_container(numbered(1))
    option = "changeFeed.batchCheckpointLocation"
    start, latest = tmp_path / "startOffset" / "0", tmp_path / "latestOffset" / "0"
    start.parent.mkdir()

    def read(source=container, more=None):
        frame = source.load(spark, {option: tmp_path.as_uri(), **(more or {})}, format=FEED)
        return sorted(row.n for row in frame.collect())

    assert read() == [0, 1]
    container.upsert(numbered(1, start=2))
    assert read() == [0, 1]
    for expected in ([2], []):
        latest.replace(start)
        assert read() == expected

    latest.unlink()
    with pytest.raises(IllegalArgumentException, match="belongs to another container"):
        read(other)
    assert read(other, {f"{option}.ignoreWhenInvalid": "true"}) == [0]
    assert ["starts afresh" in notice for notice in notices()] == [True]
    start.write_text('v1\n{"id": "from a cluster"}')
    with pytest.raises(IllegalArgumentException, match="not an offset that this runtime wrote"):
        read()
