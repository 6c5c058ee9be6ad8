"""`CosmosCatalog`, checked against the sandbox through Microsoft's Python SDK."""

import json
import uuid

import pytest
from azure.cosmos import CosmosClient
from containers import numbered, rows
from pyspark.errors import AnalysisException, IllegalArgumentException


def register(spark, name, options):
    spark.conf.set(f"spark.sql.catalog.{name}", "com.azure.cosmos.spark.CosmosCatalog")
    for option, value in options.items():
        spark.conf.set(f"spark.sql.catalog.{name}.spark.{option}", value)


@pytest.fixture(scope="module")
def account(sandbox_connection_string):
    with CosmosClient.from_connection_string(sandbox_connection_string) as client:
        yield client


@pytest.fixture
def sql(spark, account, account_key):
    """Runs a statement, with the catalog `c` on the sandbox's endpoint and key."""
    options = {
        "cosmos.accountEndpoint": account.client_connection.url_connection,
        "cosmos.accountKey": account_key,
        "cosmos.views.repositoryPath": "/views",
        # Reads must not warn that this has no effect on them.
        "cosmos.serialization.inclusionMode": "NonNull",
    }
    register(spark, "c", options)
    return lambda statement: [tuple(row) for row in spark.sql(statement).collect()]


@pytest.fixture
def db(sql, account):
    name = f"d{uuid.uuid4().hex[:8]}"
    sql(f"CREATE DATABASE IF NOT EXISTS c.{name}")
    yield account.get_database_client(name)
    sql(f"DROP DATABASE IF EXISTS c.{name} CASCADE")


def create(table, properties):
    return f"CREATE TABLE IF NOT EXISTS {table} USING cosmos.oltp TBLPROPERTIES ({properties})"


def test_a_table_is_made_filled_read_altered_and_dropped(sql, db, notices, account_key):
    table, container = f"c.{db.id}.`o é`", db.get_container_client("o é")
    for _ in range(2):
        sql(create(table, "partitionKeyPath = '/shop', manualThroughput = '1100'"))
    assert (db.id,) in sql("SHOW DATABASES IN c")
    assert [row[1] for row in sql(f"SHOW TABLES IN c.{db.id}")] == ["o é"]
    assert container.get_throughput().offer_throughput == 1100

    sql(f"INSERT INTO {table} (id, shop, qty) VALUES ('1', 'a', 2), ('2', 'b', NULL)")
    assert "qty" not in container.read_item("2", "b")
    assert sql(f"SELECT id, qty FROM {table} WHERE shop = 'a'") == [("1", 2)]
    sql(f"ALTER TABLE {table} SET TBLPROPERTIES (manualThroughput = '400')")
    assert container.get_throughput().offer_throughput == 400
    shown = dict(sql(f"SHOW TBLPROPERTIES {table}"))
    assert shown["ProvisionedThroughput"].startswith("'Manual|400|20")
    assert json.loads(shown["CosmosPartitionKeyDefinition"][1:-1])["paths"] == ["/shop"]
    for statement in ("DESCRIBE EXTENDED", "EXPLAIN EXTENDED SELECT * FROM"):
        text = str(sql(f"{statement} {table}"))
        assert "qty" in text and account_key not in text
    assert notices() == []

    with pytest.raises(IllegalArgumentException, match=r"has 1 table\. Add CASCADE"):
        sql(f"DROP DATABASE c.{db.id}")
    sql(f"DROP TABLE {table}")
    assert list(db.list_containers()) == []
    with pytest.raises(AnalysisException, match="TABLE_OR_VIEW_NOT_FOUND"):
        sql(f"SELECT * FROM {table}")

    # Nothing that was learnt of the first container may be taken for the second's.
    sql(create(table, "partitionKeyPath = '/region'"))
    sql(f"INSERT INTO {table} VALUES ('3', 'west')")
    assert sql(f"SELECT * FROM {table} WHERE region = 'west'") == [("3", "west")]
    sql(f"DROP DATABASE c.{db.id} CASCADE")
    assert (db.id,) not in sql("SHOW DATABASES IN c")


def test_a_view_has_its_own_columns_and_options_and_spares_the_container(
    sql, db, new_container, notices, home, account_key
):
    container, view = new_container(numbered(3)), f"c.{db.id}.`a view`"
    sql(
        f"CREATE TABLE {view} (id STRING, n INT) USING cosmos.oltp "
        "TBLPROPERTIES (isCosmosView = 'True') OPTIONS (spark.cosmos.database = 'samples', "
        f"spark.cosmos.container = '{container.name}', spark.cosmos.accountKey = '{account_key}', "
        "spark.cosmos.read.customQuery = 'SELECT * FROM c WHERE c.n > 1')"
    )
    assert ["accountKey is not kept" in notice for notice in notices()] == [True]
    [file] = (home / "workspace" / "views").iterdir()
    assert account_key not in file.read_text()
    assert [row[1] for row in sql(f"SHOW TABLES IN c.{db.id}")] == ["a view"]
    assert sql(f"SELECT * FROM {view}") == [("i0002", 2)]
    with pytest.raises(IllegalArgumentException, match="is a view"):
        sql(f"INSERT INTO {view} VALUES ('9', 9)")
    sql(f"DROP TABLE {view}")
    assert sql(f"SHOW TABLES IN c.{db.id}") == []
    assert container.items() == numbered(3)


@pytest.mark.long
def test_every_way_of_writing_goes_by_name(spark, sql, db):
    table = f"c.{db.id}.t"
    sql(create(table, "partitionKeyPath = '/pk'") + " AS SELECT 'a' AS pk, '1' AS id")
    spark.sql("SELECT 2 AS n, '2' AS id, 'a' AS pk").writeTo(table).append()
    spark.sql("SELECT 3 AS n, '3' AS id, 'a' AS pk").write.insertInto(table)
    spark.sql("SELECT 4 AS n, '4' AS id, 'a' AS pk").write.saveAsTable(
        table, format="cosmos.oltp", mode="append"
    )
    skipping = spark.sql("SELECT 9 AS n, '2' AS id, 'a' AS pk").writeTo(table)
    skipping.option("spark.cosmos.write.strategy", "ItemAppend").append()
    sql(f"USE c.{db.id}")
    try:
        query = "SELECT id, n FROM t WHERE id IN (SELECT id FROM t) ORDER BY id"
        assert sql(query) == [("1", None), ("2", 2), ("3", 3), ("4", 4)]
    finally:
        sql("USE spark_catalog.default")


@pytest.mark.long
def test_filters_are_pushed_down_and_keys_survive_a_write_back(spark, sql, new_container, service):
    def charge(query):
        spending = {"application": spark.sparkContext.applicationId}
        frame = spark.sql(query)
        service("spark/spending", spending)
        frame.collect()
        return service("spark/spending", spending)["requestCharge"]

    table = f"c.samples.{new_container(numbered(300)).name}"
    assert charge(f"SELECT * FROM {table} WHERE n = 7") < charge(f"SELECT * FROM {table}") / 2

    items = [{"id": "1", "pk": 7, "n": 1}, {"id": "2", "pk": "x", "n": 1}, {"id": "3", "n": 1}]
    mixed = new_container(items)
    table = f"c.samples.{mixed.name}"
    sql(f"INSERT INTO {table} SELECT id, pk, n + 1 AS n FROM {table}")
    assert mixed.items() == [{**item, "n": 2} for item in items]


@pytest.mark.long
def test_a_linked_service_names_the_account(spark, sql, db):
    register(spark, "linked", {"synapse.linkedService": "sandbox"})
    sql(create(f"linked.{db.id}.t", "partitionKeyPath = '/id'"))
    sql(f"INSERT INTO linked.{db.id}.t VALUES ('1')")
    assert rows(spark.table(f"c.{db.id}.t")) == [{"id": "1"}]


def test_the_connectors_functions_fail_in_one_line(spark):
    with pytest.raises(AnalysisException) as failure:
        name = "com.azure.cosmos.spark.udf.GetFeedRangeForPartitionKeyValue"
        spark.udf.registerJavaFunction("feed_range", name, "string")
    assert name in str(failure.value) and "\n" not in str(failure.value)
