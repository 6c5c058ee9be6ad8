import pytest
from containers import numbered, rows
from pyspark.errors import IllegalArgumentException

A = {"id": "a", "pk": "p", "n": 1, "note": "old"}
B = {"id": "b", "pk": "p", "n": 2}


def values(spark, columns, *tuples):
    return spark.sql(f"SELECT * FROM VALUES {', '.join(tuples)} AS t({columns})")


def test_a_frame_of_every_type_reads_back_equal(spark, new_container, notices):
    frame = spark.sql("""
        SELECT 'a' id, 'p' pk, 1Y tiny, 2S small, 3 int, 9007199254740993L long, 1.1F float,
          0.1D double, double('-inf') low, 12.50BD decimal, true ok, X'00ff' bytes, '😀"' text,
          DATE'1969-12-31' day, TIMESTAMP'2026-03-01 10:00:00.000001' at,
          TIMESTAMP_NTZ'2026-03-01 10:00:00' local, array(named_struct('x', 1), null) legs,
          map('k', array(1.5D)) tags, string(null) none
    """)
    container = new_container()
    container.save(frame)
    assert rows(container.load(spark, schema=frame.schema)) == rows(frame)
    assert ["takes such numbers for milliseconds" in notice for notice in notices()] == [True] * 3


@pytest.mark.parametrize(
    ("options", "stored"),
    [
        ({}, {"none": None, "text": "", "zero": 0, "day": 1, "at": 1_500_000}),
        ({"inclusionMode": "NonNull"}, {"text": "", "zero": 0, "day": 1, "at": 1_500_000}),
        ({"inclusionMode": "NonEmpty"}, {"zero": 0, "day": 1, "at": 1_500_000}),
        (
            {"inclusionMode": "NonDefault", "dateTimeConversionMode": "AlwaysEpochMilliseconds"},
            {"day": 86_400_000, "at": 1500},
        ),
    ],
)
def test_nulls_and_times_follow_the_serialization_options(spark, new_container, options, stored):
    frame = spark.sql("""
        SELECT 'a' id, '' pk, string(null) none, '' text, 0 zero, int(null) ttl,
          DATE'1970-01-02' day, timestamp_millis(1500) at
    """)
    container = new_container()
    container.save(frame, {f"serialization.{name}": value for name, value in options.items()})
    assert container.items() == [{"id": "a", "pk": "", **stored}]


@pytest.mark.parametrize(
    ("options", "mode", "expected"),
    [
        ({}, "append", [{"id": "a", "pk": "p", "n": 7}, B, {"id": "c", "pk": "p", "n": 8}]),
        ({}, "overwrite", [{"id": "a", "pk": "p", "n": 7}, B, {"id": "c", "pk": "p", "n": 8}]),
        ({"write.strategy": "ItemAppend"}, "append", [A, B, {"id": "c", "pk": "p", "n": 8}]),
        ({"write.upsertEnabled": "false"}, "append", [A, B, {"id": "c", "pk": "p", "n": 8}]),
        ({"write.strategy": "ItemDelete"}, "append", [B]),
        ({"write.strategy": "ItemPatchIfExists"}, "append", [{**A, "n": 7}, B]),
    ],
)
def test_strategies(spark, new_container, options, mode, expected):
    container = new_container([A, B])
    container.save(values(spark, "id, pk, n", "('a', 'p', 7)", "('c', 'p', 8)"), options, mode)
    assert container.items() == expected


def test_a_patch_follows_its_rules_and_filter(spark, new_container):
    container = new_container([{**A, "at": {}}, {**B, "at": {}}])
    frame = values(
        spark, "id, pk, n, zip, note, tags", *(f"('{id}', 'p', 5, 'z', '', '[1]')" for id in "ab")
    )
    rules = "col(n).op(increment), col(zip).path(/at/zip).op(set), col(note).op(remove), "
    options = {
        "write.strategy": "ItemPatch",
        "write.patch.columnConfigs": rules + "col(tags).op(set).rawJson",
        "write.patch.filter": "FROM c WHERE c.n = 1",
    }
    container.save(frame, options)
    patched = {"id": "a", "pk": "p", "n": 6, "at": {"zip": "z"}, "tags": [1]}
    assert container.items() == [patched, {**B, "at": {}}]


@pytest.mark.parametrize(
    ("strategy", "expected"),
    [("ItemOverwriteIfNotModified", [{**A, "n": 9}, B]), ("ItemDeleteIfNotModified", [B])],
)
def test_conditional_strategies_spare_a_changed_item(spark, new_container, strategy, expected):
    container = new_container([A, {**B, "n": 0}])
    loaded = container.load(spark, {"read.inferSchema.includeSystemProperties": "true"})
    frame = loaded.drop("n").selectExpr("*", "9 AS n").localCheckpoint()
    container.upsert([B])
    container.save(frame, {"write.strategy": strategy})
    assert container.items() == expected


def test_the_last_row_for_an_item_wins(spark, new_container):
    container = new_container()
    container.save(spark.range(0, 30, numPartitions=1).selectExpr("'a' id", "'p' pk", "id AS n"))
    assert container.items() == [{"id": "a", "pk": "p", "n": 29}]


@pytest.mark.parametrize(
    ("columns", "options", "mode", "message"),
    [
        ("'s' sku, 1 qty", {}, "append", 'no column "id"'),
        ("'a' ID, 'p' pk", {}, "append", 'Rename "ID"'),
        ("1.5 id, 'p' pk", {}, "append", "Cast it to a string"),
        ("'a' id, 1 n", {"write.strategy": "ItemPatch"}, "append", 'no column "pk"'),
        ("'a' id", {"write.strategy": "ItemDelete"}, "append", 'no column "pk"'),
        ("'a' id, 'p' pk, 1 n, 2 n", {}, "append", 'two columns named "n"'),
        ("'a' id, 'p' pk", {}, None, r'\.mode\("append"\)'),
        ("'a' id, 'p' pk", {"write.bulk.transactional": "true"}, "append", "not supported"),
    ],
)
def test_what_cannot_work_fails_before_writing(
    spark, new_container, columns, options, mode, message
):
    container = new_container([A])
    with pytest.raises(IllegalArgumentException, match=message):
        container.save(spark.sql(f"SELECT {columns}"), options, mode)
    assert container.items() == [A]


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ("'a/b' id, 'p' pk", {}, """id "a/b" failed: its id contains the character '/'"""),
        ("string(null) id, 'p' pk", {}, "A row failed: its id is null"),
        ("'big' id, 'p' pk, repeat('x', 2200000) text", {}, '"big" failed: it is larger than 2 MB'),
        ("'x' id, 'p' pk, 1 n", {"write.strategy": "ItemPatch"}, '"x" failed: no item has this id'),
        ("'x' id, '{' _rawBody", {}, '"x" failed: its _rawBody is not a JSON object'),
    ],
)
def test_a_failed_row_is_named_with_its_cause(spark, new_container, columns, options, message):
    with pytest.raises(IllegalArgumentException, match=message) as failure:
        new_container().save(spark.sql(f"SELECT {columns}"), options)
    assert "\tat " not in str(failure.value)


def test_a_write_that_stops_says_how_much_it_wrote(spark, new_container, notices):
    container = new_container()
    rows = spark.range(0, 1500, numPartitions=1)
    with pytest.raises(IllegalArgumentException, match="1,499 rows were written"):
        container.save(rows.selectExpr("if(id = 1200, '/', string(id)) id", "'p' pk"))
    with pytest.raises(Exception, match="broken"):
        container.save(rows.selectExpr("if(id = 1200, raise_error('broken'), 'a') id", "'p' pk"))
    assert notices() == [f"The write to {container.name} stopped. 1,000 rows were written."]


def test_an_integer_id_and_a_missing_key_each_warn_once(spark, new_container, notices):
    container = new_container()
    container.save(spark.range(2))
    assert container.items() == [{"id": "0"}, {"id": "1"}]
    assert ["7" in notice or '"pk"' in notice for notice in notices()] == [True, True]


def test_a_read_only_link_refuses_at_once(spark, cli, sandbox_connection_string, new_container):
    arguments = ["--connection-string-env", "ACCOUNT", "--database", "samples", "--read-only"]
    cli("link", "add", "looking", *arguments, env={"ACCOUNT": sandbox_connection_string})
    options = {**new_container().options(), "spark.synapse.linkedService": "looking"}
    with pytest.raises(IllegalArgumentException, match='"looking" is read-only'):
        spark.range(0).write.save(format="cosmos.oltp", mode="append", **options)


def test_sql_inserts_by_name_by_list_and_by_position(spark, new_container, notices):
    container = new_container(numbered(1))
    options = ", ".join(f"{name} '{value}'" for name, value in container.options().items())
    spark.sql(f"CREATE OR REPLACE TEMPORARY VIEW sink USING cosmos.oltp OPTIONS ({options})")
    spark.sql("CACHE TABLE sink")
    spark.sql("INSERT INTO sink SELECT 'new' colour, 'p' pk, 'a' id")
    spark.sql("INSERT INTO sink (pk, id) VALUES ('p', 'b')")
    spark.sql("INSERT INTO sink VALUES ('c', 'p', 3)")
    assert container.items() == [
        {"id": "a", "pk": "p", "colour": "new"},
        {"id": "b", "pk": "p"},
        {"id": "c", "pk": "p", "n": 3},
        *numbered(1),
    ]
    assert spark.table("sink").count() == 4
    assert notices() == []
    spark.catalog.dropTempView("sink")


def test_the_spark_2_form_makes_ids(spark, new_container, notices):
    container = new_container(key="/id")
    frame = spark.range(0, 4, numPartitions=2).selectExpr("'same' AS sku")
    for count in (4, 8):
        container.save(frame, {"write.upsertenabled": "true"})
        assert [item["sku"] for item in container.items()] == ["same"] * count
        spelling, ids = notices()
        assert "is spelt" in spelling and "A second run adds the rows again" in ids
