import json
from datetime import date
from decimal import Decimal

import pytest
from containers import numbered, rows
from pyspark.errors import IllegalArgumentException

BIG = 9007199254740993


def types(frame):
    return dict(frame.dtypes)


def test_reads_every_page_with_one_task_per_feed_range(spark, new_container, notices):
    container = new_container(numbered(150))
    container.split()
    frame = container.load(spark, {"read.maxItemCount": "7"})
    assert frame.rdd.getNumPartitions() == 3
    assert rows(frame) == numbered(150)
    assert notices() == []


def test_follows_a_range_that_splits_after_the_tasks_were_planned(spark, new_container):
    container = new_container(numbered(60))
    planned = container.load(spark, {"read.maxItemCount": "5"}).rdd
    assert planned.getNumPartitions() == 2
    container.split()
    assert sorted(row.n for row in planned.collect()) == list(range(60))


def test_infers_nested_types_and_takes_null_for_no_conflict(spark, new_container):
    item = {"id": "a", "n": 1, "x": 1, "ok": True, "legs": [{"to": {"x": 1}}, {"to": None}]}
    frame = new_container([item, {"id": "b", "x": 0.5, "none": None, "empty": {}}]).load(spark)
    assert types(frame) == {
        "id": "string",
        "n": "bigint",
        "x": "double",
        "ok": "boolean",
        "legs": "array<struct<to:struct<x:bigint>>>",
        "none": "string",
        "empty": "map<string,string>",
    }
    assert rows(frame.select("legs").dropna()) == [{"legs": item["legs"]}]


def test_clashing_types_load_as_json_text(spark, new_container):
    items = [{"id": "a", "t": [1], "kg": 4}, {"id": "b", "t": {"k": 1}, "kg": "n/a"}]
    assert rows(new_container(items).load(spark).select("id", "t", "kg")) == [
        {"id": "a", "t": "[1]", "kg": "4"},
        {"id": "b", "t": '{"k":1}', "kg": "n/a"},
    ]


def test_names_that_differ_in_case_load_and_go_back(spark, new_container):
    items = [{"id": "a", "pk": "p", "City": "Oslo", "city": "Rome", "at": {"X": 1, "x": 2}}]
    frame = new_container(items).load(spark)
    assert frame.columns == ["id", "pk", "City", "city_2", "at"]
    assert frame.where("city_2 = 'Rome' AND at.x_2 = 2").count() == 1
    copy = new_container()
    copy.save(frame)
    assert copy.items() == items


def test_odd_names_are_read_and_filtered(spark, new_container):
    names = ["unit price", "a-b", 'say "hi"', "it's", "é", "1st", "a.b", "x`y", "__proto__", "\\"]
    frame = new_container([{"id": "a", **dict.fromkeys(names, 1)}, {"id": "b"}]).load(spark)
    for name in names:
        column = frame["`" + name.replace("`", "``") + "`"]
        assert [row.id for row in frame.where(column == 1).select("id").collect()] == ["a"], name


def test_big_integers_keep_every_digit_there_and_back(spark, new_container):
    items = [{"id": "a", "pk": "p", "long": BIG, "huge": 10**30 + 1, "in": [{"n": -BIG}]}]
    frame = new_container(items).load(spark)
    assert (types(frame)["long"], types(frame)["huge"]) == ("bigint", "decimal(38,0)")
    assert frame.where(frame.long == BIG).select("long", "huge").first() == (BIG, 10**30 + 1)
    assert frame.where(frame.long == BIG - 1).count() == 0
    copy = new_container()
    copy.save(frame)
    assert copy.items() == items


@pytest.mark.parametrize("key", ["/pk", "/at/zip", ["/pk", "/at/zip", "/n"]])
def test_absent_null_and_empty_keys_stay_apart(spark, new_container, key):
    def keyed(value):
        return {"id": "same", "pk": value, "at": {"zip": value}, "n": value}

    items = [{"id": "same"}, keyed(None), keyed(""), keyed("a")]
    source, copy = new_container(key=key), new_container(key=key)
    source.save(spark.createDataFrame([[json.dumps(item)] for item in items], ["_rawBody"]))
    assert source.load(spark).count() == 4
    copy.save(source.load(spark, {"read.inferSchema.enabled": "false"}))
    assert sorted(copy.items(), key=repr) == sorted(items, key=repr)


def test_an_empty_container_is_an_empty_frame(spark, new_container):
    frame = new_container(key="/at/zip").load(spark)
    assert types(frame) == {"id": "string", "at": "struct<zip:string>"}
    assert frame.collect() == []


def test_a_larger_sample_finds_a_rare_property(spark, new_container):
    container = new_container(key="/pk")
    container.save(spark.range(1000).selectExpr("string(id) AS id", "'one' AS pk"))
    container.upsert([{"id": "z", "pk": "one", "colour": "red"}])
    assert "colour" not in container.load(spark).columns
    assert "colour" in container.load(spark, {"read.inferSchema.samplingSize": "1001"}).columns
    query = {"read.inferSchema.query": "SELECT * FROM c WHERE IS_DEFINED(c.colour)"}
    assert container.load(spark, query).where("colour = 'red'").count() == 1


def test_a_schema_converts_what_fits(spark, new_container):
    item = {"id": "a", "n": 7, "d": 1.25, "day": "2026-03-01", "at": "2026-03-01T10:00:00.000001Z"}
    container = new_container([{**item, "tags": {"k": 1}, "bytes": "AQI="}])
    schema = "n byte, d decimal(5,2), day date, at timestamp, tags map<string,int>, bytes binary"
    row = container.load(spark, schema=schema).selectExpr("*", "unix_micros(at) AS us").first()
    assert (row.n, row.d, row.day) == (7, Decimal("1.25"), date(2026, 3, 1))
    assert (row.us, row.tags, row.bytes) == (1772359200000001, {"k": 1}, b"\x01\x02")


def test_a_misfit_is_null_with_one_warning_or_a_strict_error(spark, new_container, notices):
    container = new_container([{"id": "a", "kg": 4}, {"id": "b", "kg": "n/a"}])
    frame = container.load(spark, schema="id string, kg int")
    assert rows(frame) == rows(frame) == [{"id": "a", "kg": 4}, {"id": "b", "kg": None}]
    [notice] = notices()
    assert 'In the item "b", the string at kg does not fit' in notice
    strict = container.load(spark, {"read.schemaConversionMode": "Strict"}, "id string, kg int")
    with pytest.raises(Exception, match='In the item "b", the string at kg'):
        strict.where("kg = 4").collect()


def test_custom_query_raw_json_and_system_properties(spark, new_container):
    container = new_container(numbered(10))
    query = "SELECT c.id, c.n * 2 AS twice FROM c WHERE c.n < 3"
    frame = container.load(spark, {"read.customQuery": query})
    assert rows(frame.where("twice > 0").select("twice")) == [{"twice": 2}, {"twice": 4}]

    raw = container.load(spark, {"read.inferSchema.enabled": "false"})
    assert raw.columns == ["_rawBody", "id", "_ts"]
    assert json.loads(raw.where("id = 'i0003'").select("_rawBody").first()[0])["n"] == 3
    stamped = container.load(spark, {"read.inferSchema.includeTimestamp": "true"})
    assert stamped.columns == ["id", "pk", "n", "_ts"]


def test_endpoint_and_key_work_and_the_key_shows_in_no_plan(spark, new_container):
    container = new_container(numbered(3))
    options = {
        "spark.cosmos.accountEndpoint": container.endpoint,
        "spark.cosmos.accountKey": container.key,
        "spark.cosmos.database": "samples",
        "spark.cosmos.container": container.name,
    }
    frame = spark.read.load(format="cosmos.oltp", **options)
    frame.write.save(format="cosmos.oltp", mode="append", **options)
    assert rows(frame) == numbered(3)

    spark._jsc.sc().listenerBus().waitUntilEmpty()
    shown = spark._jsparkSession.sharedState().statusStore().executionsList()
    plans = [shown.apply(shown.size() - n).physicalPlanDescription() for n in (1, 2)]
    assert all(container.name in plan and container.key not in plan for plan in plans)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"read.custmQuery": "SELECT * FROM c"}, "Did you mean spark.cosmos.read.customQuery"),
        ({"read.maxItemCount": "many"}, 'spark.cosmos.read.maxItemCount must be .*"many"'),
        ({"auth.type": "ManagedIdentity"}, "not supported by the local runtime"),
        ({"container": "prodcts"}, 'no container "prodcts". Did you mean "products"'),
        ({"changeFeed.readEnabled": "true"}, "cosmos.oltp.changeFeed"),
    ],
)
def test_a_wrong_option_fails_at_load_with_no_trace(spark, new_container, options, message):
    with pytest.raises(IllegalArgumentException, match=message) as failure:
        new_container(numbered(1)).load(spark, options)
    assert "\tat " not in str(failure.value)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"applicationName": "report"}, "no effect on the local runtime"),
        ({"write.strategy": "ItemAppend"}, "no effect on a read"),
        ({"connection.mode": "gateway"}, 'Synapse refuses it. Write "Gateway"'),
        ({"read.MAXitemcount": "2"}, "is spelt spark.cosmos.read.maxItemCount"),
    ],
)
def test_an_option_that_only_surprises_warns_once(spark, new_container, notices, options, message):
    frame = new_container(numbered(5)).load(spark, options)
    assert frame.count() == len(frame.collect()) == 5
    [notice] = notices()
    assert message in notice


def test_plain_values_of_a_query_get_a_column(spark, new_container):
    container = new_container(numbered(3))

    def load(query):
        return container.load(spark, {"read.customQuery": f"SELECT VALUE {query}"})

    assert rows(load("[c.n] FROM c WHERE c.n > 0")) == [{"_value": [1]}, {"_value": [2]}]
    assert load("COUNT(1) FROM c").groupBy().sum("_value").first()[0] == 3
    assert load("c.n FROM c WHERE c.n > 9").dtypes == [("_value", "bigint")]


def test_preferred_regions_are_accepted(spark, new_container, notices):
    frame = new_container(numbered(2)).load(spark, {"preferredRegions": "West US 2,East US"})
    assert frame.count() == 2
    assert notices() == []
