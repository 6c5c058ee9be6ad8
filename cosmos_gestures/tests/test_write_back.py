"""Loading items into a DataFrame and writing its rows back."""

import json

import pytest
from containers import rows
from pyspark.errors import IllegalArgumentException
from pyspark.sql import functions as F

FEED = "cosmos.oltp.changeFeed"
ONE_SAMPLED = {"read.inferSchema.query": "SELECT * FROM c WHERE c.id = 'a'"}
SHOPS = [{"id": "a", "shop": 7, "n": 1}, {"id": "b", "shop": "x", "n": 1}, {"id": "c", "n": 1}]
CHANGED_SHOPS = [{**item, "n": 2} for item in SHOPS]


def stream_to(stream, container, checkpoint):
    options = {**container.options(), "checkpointLocation": checkpoint.as_uri()}
    writer = stream.writeStream.format("cosmos.oltp").options(**options)
    writer.trigger(availableNow=True).start().awaitTermination()


def test_mixed_values_keep_their_types_or_a_copy_warns(spark, new_container, notices):
    items = [
        {"id": id, "pk": "p", "t": t, "legs": [{"t": t}]}
        for id, t in zip("abcd", [[1], {"k": 1}, 4, "4"], strict=True)
    ]
    container, copy = new_container(items), new_container()
    frame = container.load(spark)
    container.save(frame.withColumn("t", F.concat("t")).withColumn("n", F.lit(1)))
    assert container.items() == [{**item, "n": 1} for item in items]
    assert notices() == []

    copy.save(frame.drop("legs"))
    assert [item["t"] for item in copy.items()] == ["[1]", '{"k":1}', "4", "4"]
    [notice] = notices()
    assert '"t" was loaded as JSON text' in notice


EACH_LOAD = pytest.mark.parametrize(
    "load",
    [
        lambda spark, shops: shops.load(spark),
        lambda spark, shops: shops.load(spark, ONE_SAMPLED),
        lambda spark, shops: shops.load(spark, schema="id string, shop string, n int"),
        lambda spark, shops: shops.load(spark).selectExpr("concat(id) id", "concat(shop) shop"),
    ],
    ids=["inferred", "beyond the sample", "given a schema", "rebuilt"],
)


@EACH_LOAD
def test_rows_find_their_items_whatever_the_key_s_type(spark, new_container, load):
    shops = new_container(SHOPS, key="/shop")
    frame = load(spark, shops)
    shops.save(frame.withColumn("n", F.lit(2)))
    assert shops.items() == CHANGED_SHOPS
    shops.save(frame, {"write.strategy": "ItemDelete"})
    assert shops.items() == []


def test_a_stream_writes_back_to_the_same_items(spark, new_container, tmp_path):
    shops = new_container(SHOPS, key="/shop")
    stream = spark.readStream.load(format=FEED, **shops.options())
    stream_to(stream.withColumn("n", F.lit(2)), shops, tmp_path)
    assert shops.items() == CHANGED_SHOPS


@EACH_LOAD
def test_keys_that_look_alike_are_refused_before_any_row(spark, new_container, load):
    twins = [{"id": "z", "shop": "7"}, {"id": "z", "shop": 7}, {"id": "z"}]
    shops = new_container([*SHOPS, *twins], key="/shop")
    items = shops.items()
    frame = load(spark, shops).withColumn("n", F.lit(2)).repartitionByRange(4, "id")
    with pytest.raises(IllegalArgumentException, match='partition key "shop" is "7" or'):
        shops.save(frame)
    assert shops.items() == items


def test_a_property_with_no_column_warns_once(spark, new_container, notices, tmp_path):
    items = [{"id": "a", "pk": "p", "n": 1}, {"id": "b", "pk": "p", "n": 1, "colour": "red"}]
    container = new_container(items)

    def warned():
        [notice] = notices()
        return 'colour in the item "b"' in notice and "Writing the rows back drops them" in notice

    frame = container.load(spark, ONE_SAMPLED)
    assert len(frame.collect()) == len(frame.collect()) == 2
    assert warned()
    stream = spark.readStream.load(format=FEED, **container.options(ONE_SAMPLED))
    stream_to(stream, new_container(), tmp_path)
    assert warned()

    # A schema that leaves it out is a choice, until the rows replace their items.
    chosen = container.load(spark, schema="id string, pk string, n int")
    assert len(chosen.collect()) == 2
    assert notices() == []
    container.save(chosen)
    assert warned()

    # Spark does not read a column that is replaced.
    container.upsert(items)
    container.save(container.load(spark, ONE_SAMPLED).withColumn("n", F.lit(2)))
    assert warned()


def test_an_origin_raw_body_keeps_its_etag_and_time(spark, new_container, notices, tmp_path):
    source, copy = new_container(SHOPS, key="/shop"), new_container(key="/shop")
    options = source.options({"read.inferSchema.enabled": "false"})
    stream = spark.readStream.load(format=FEED, **options)
    stream_to(stream.withColumnRenamed("_rawBody", "_origin_rawBody"), copy, tmp_path)
    assert copy.items() == SHOPS
    origins = {i["id"]: (i["_origin_etag"], i["_origin_ts"]) for i in copy.sdk.read_all_items()}
    assert origins == {i["id"]: (i["_etag"], i["_ts"]) for i in source.sdk.read_all_items()}
    assert notices() == []


def test_doubtful_values_name_the_way_out(spark, new_container, notices):
    container = new_container([{"id": "a", "at": 1_700_000_000_000, "price": "19.99"}])
    container.load(spark, schema="at timestamp, price decimal(10,2)").collect()
    time, price = sorted(notices(), key=lambda notice: "price" in notice)
    assert "look like milliseconds" in time
    assert "dateTimeConversionMode to AlwaysEpochMilliseconds" in time
    assert "read price as text (the type string) and cast it" in price

    options = {"serialization.dateTimeConversionMode": "AlwaysEpochMilliseconds"}
    frame = container.load(spark, options, "at timestamp, price string")
    row = frame.selectExpr("year(at)", "string(cast(price AS decimal(10,2)))").first()
    assert (tuple(row), notices()) == ((2023, "19.99"), [])


def test_a_bulk_update_sets_twelve_columns_and_keeps_the_rest(spark, new_container, notices):
    container = new_container([{"id": "a", "pk": "p", "note": "kept", "c0": "old"}])
    columns = {f"c{n}": n for n in range(12)}
    values = [f"{value} AS {name}" for name, value in columns.items()]
    frame = spark.sql(f"SELECT explode(array('a', 'b')) id, 'p' pk, {', '.join(values)}")
    container.save(frame, {"write.strategy": "ItemBulkUpdate"})
    assert container.items() == [
        {"id": "a", "pk": "p", "note": "kept", **columns},
        {"id": "b", "pk": "p", **columns},
    ]
    assert notices() == []


def test_a_query_with_no_match_has_its_columns(spark, new_container):
    container = new_container([{"id": "a", "pk": "p", "qty": 1}])
    query = "SELECT c.id, c.qty FROM c WHERE c.qty > 9"
    frame = container.load(spark, {"read.customQuery": query})
    assert (frame.dtypes, rows(frame)) == ([("id", "string"), ("qty", "bigint")], [])


def test_a_feed_starts_from_a_time_with_an_offset(spark, new_container):
    container = new_container(SHOPS, key="/shop")
    for start, count in [("2020-03-01T00:00:00+00:00", 3), ("2999-03-01T00:00:00-05:00", 0)]:
        frame = container.load(spark, {"changeFeed.startFrom": start}, format=FEED)
        assert frame.count() == count


def test_table_properties_say_that_they_change_no_container(spark, new_container, notices):
    options = new_container(SHOPS, key="/shop").options()
    listed = ", ".join(f"{name} {json.dumps(value)}" for name, value in options.items())
    spark.sql(f"CREATE TABLE tuned USING cosmos.oltp OPTIONS ({listed})")
    try:
        assert len(spark.table("tuned").collect()) == 3
        assert notices() == []
        spark.sql("ALTER TABLE tuned SET TBLPROPERTIES ('manualThroughput' = '800')")
        [notice] = notices()
        assert "The container was not changed: TBLPROPERTIES (manualThroughput)" in notice
    finally:
        spark.sql("DROP TABLE tuned")
