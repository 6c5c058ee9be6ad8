"""Cassandra's cells, as `generate` prints them, on Apache Cassandra with the real connector."""

import json
import subprocess
import uuid
from pathlib import Path

import pytest
from fixtures_spark import LINE
from tools import stock_mirror

from cosmos_gestures.java import find_java
from cosmos_gestures.node import node_command

pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(LINE.name != "3.5", reason="the connector has no build for Spark 4"),
]

LINK, COSMOS = "My shop", "cosmos_shop"
PASSWORD = "cassandra"
LANGUAGES = ["python", "scala", "sql"]
HOST_LANGUAGES = LANGUAGES[:2]
ID = "5b6962dd-3f90-4c93-8f61-eabfa4a803e2"
COLUMNS = (
    'site text, "Line no" int, id uuid, kg bigint, tags set<text>, PRIMARY KEY (site, "Line no")'
)
ROWS = [
    {"site": "a", "Line no": 1, "id": ID, "kg": 9007199254740993, "tags": ["x"]},
    {"site": "a", "Line no": 2, "id": ID, "kg": 1, "tags": ["x", "y"]},
    {"site": "O'b", "Line no": 1, "id": ID, "kg": 5, "tags": ["z"]},
]
ALWAYS = 10**9
MANY_ROWS = "SELECT id AS kg, 'many' AS site, int(id) AS `Line no` FROM range(0, 50, 1, 1)"
NEW_ROWS = "SELECT * FROM VALUES (7L, 'a', 2), (8L, 'c', 3) AS t(kg, site, `Line no`)"


class Server:
    """Speaks to scripts/cassandra/serve.mts."""

    def __init__(self, process):
        self._process = process
        self.info = json.loads(process.stdout.readline())

    def ask(self, **request):
        print(json.dumps(request), file=self._process.stdin, flush=True)
        reply = json.loads(self._process.stdout.readline())
        assert "error" not in reply, reply
        return reply

    def rows(self, table, columns="*"):
        found = self.ask(cql=f"SELECT JSON {columns} FROM {table}")["rows"]
        rows = [json.loads(row["[json]"]) for row in found]
        return in_order([{name.strip('"'): value for name, value in row.items()} for row in rows])

    def schema(self, kind, table, columns):
        where = f"WHERE keyspace_name = 'shop' AND table_name = '{table}'"
        return self.rows(f"system_schema.{kind} {where}", columns)


def in_order(rows):
    return sorted(rows, key=lambda row: json.dumps(row, sort_keys=True))


@pytest.fixture(scope="module")
def server(service):
    stock_mirror("com.datastax.spark:spark-cassandra-connector-assembly_2.12:3.5.1")
    command = [node_command()[0], Path(__file__).parents[2] / "scripts/cassandra/serve.mts"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:
        started = Server(process)
        replication = "{'class': 'SimpleStrategy', 'replication_factor': 1}"
        started.ask(cql=f"CREATE KEYSPACE shop WITH replication = {replication}")
        for name, text in {
            LINK: f"cassandra://cassandra:{PASSWORD}@127.0.0.1:{started.info['port']}",
            COSMOS: f"HostName=127.0.0.1;Username=cassandra;Password={PASSWORD};"
            f"Port={started.info['cosmosPort']}",
        }.items():
            service("links/add", {"name": name, "connectionString": text, "database": "shop"})
        yield started
        for name in (LINK, COSMOS):
            service("links/remove", {"name": name})


@pytest.fixture(scope="module")
def spare_tables(server):
    """Made ahead, because the connector takes a second to hear of another client's table."""
    names = [f"T{uuid.uuid4().hex[:8]}" for _ in range(25)]
    order = 'CLUSTERING ORDER BY ("Line no" DESC)'
    for name in names:
        server.ask(cql=f'CREATE TABLE shop."{name}" ({COLUMNS}) WITH {order}')
    return names


@pytest.fixture
def table(server, spare_tables):
    name = spare_tables.pop()
    for row in ROWS:
        text = json.dumps({f'"{column}"': value for column, value in row.items()})
        server.ask(cql=f'INSERT INTO shop."{name}" JSON $${text}$$')
    return name


@pytest.fixture
def cell(cli, spare_tables):
    def generate(gesture, table, language, *args, link=LINK):
        return cli("generate", gesture, link, *filter(None, [table]), "--language", language, *args)

    return generate


@pytest.fixture(scope="module")
def trusting(server, shared_notebook, tmp_path_factory):
    """Lets the connector trust the certificate of the proxy that stands for Cosmos DB."""
    folder = tmp_path_factory.mktemp("trust")
    (folder / "proxy.pem").write_text(server.info["certificates"][0])
    store = ["-keystore", folder / "trust.jks", "-storepass", "changeit"]
    keytool = [
        find_java().with_name("keytool"),
        "-importcert",
        "-noprompt",
        "-file",
        folder / "proxy.pem",
    ]
    subprocess.run([*keytool, *store], check=True, capture_output=True)
    prefix = f"cassandra_{COSMOS}/spark.cassandra.connection.ssl.trustStore"
    shared_notebook.run(
        f'spark.conf.set("{prefix}.path", {str(folder / "trust.jks")!r})\n'
        f'spark.conf.set("{prefix}.password", "changeit")'
    )


def stored(server, table, columns="*"):
    return server.rows(f'shop."{table}"', columns)


def result(notebook, language, name):
    if language == "scala":
        notebook.run(f'%%spark\n{name}.createOrReplaceTempView("{name}")')
    frame = name if language == "python" else f"spark.table({name!r})"
    return in_order(map(json.loads, notebook.value(f"{frame}.toJSON().collect()")))


def define(notebook, language, name, query):
    notebook.run(
        {
            "python": f"{name} = spark.sql({query!r})",
            "scala": f"%%spark\nval {name} = spark.sql({json.dumps(query)})",
            "sql": f"%%sql\nCREATE OR REPLACE TEMP VIEW {name} AS {query}",
        }[language]
    )


def test_the_connector_is_fetched_and_joins_a_running_spark(notebook, cell, table, home):
    notebook.run("%%spark\nval earlier = spark.range(3).toDF()")
    shown = notebook.run(cell("setup", None, "python"))
    assert shown.result == f"<connected to {LINK}>"
    assert "this once" in shown.stderr
    assert (home / "workspace/jars/spark-cassandra-connector-assembly_2.12-3.5.1.jar").exists()
    notebook.run(cell("load", table, "scala"))
    assert notebook.run("%%spark\nearlier.crossJoin(df).count()").result == "9"


@pytest.mark.parametrize("language", LANGUAGES)
def test_reads(notebook, cell, generate, table, language):
    assert notebook.run(cell("load", table, language)).tables
    assert result(notebook, language, "df") == in_order(ROWS)

    filters = [
        {"path": ["id"], "operator": "!=", "value": "no uuid"},
        {"path": ["id"], "operator": "=", "value": ID},
        {"path": ["Line no"], "operator": ">", "value": 1.5},
        {"path": ["kg"], "operator": "<", "value": 2**53 + 1},
    ]
    view = {"columns": [["site"], ["tags"]], "filters": filters}
    notebook.run(*generate(LINK, table, {"language": language, "view": view, "explode": ["tags"]}))
    assert result(notebook, language, "df") == [{"site": "a", "tags": tag} for tag in "xy"]

    notebook.run(cell("aggregate", table, language, "--dataframe", "totals"))
    totals = {row["site"]: row for row in result(notebook, language, "totals")}
    assert {
        site: (row["row_count"], row["sum_kg"], row["min_kg"]) for site, row in totals.items()
    } == {
        "a": (2, 9007199254740994, 1),
        "O'b": (1, 5, 5),
    }

    notebook.run(cell("table", table, language))
    assert result(notebook, "sql", table) == in_order(ROWS)
    notebook.run(f"%%sql\nDROP VIEW {table}")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("gesture", ["write", "upsert"])
def test_writes_by_name_and_keeps_the_other_columns(
    notebook, server, cell, table, gesture, language
):
    define(notebook, language, "df", NEW_ROWS)
    notebook.run(cell(gesture, table, language))
    added = {"site": "c", "Line no": 3, "id": None, "kg": 8, "tags": None}
    assert stored(server, table) == in_order([ROWS[0], {**ROWS[1], "kg": 7}, ROWS[2], added])


@pytest.mark.parametrize("language", HOST_LANGUAGES)
def test_streams(notebook, server, cell, table, language, tmp_path):
    (tmp_path / "1.json").write_text('{"site": "s", "Line no": 9, "kg": 4}')
    schema = "site string, `Line no` int, kg long"
    source = f'spark.readStream.schema("{schema}").json({json.dumps(str(tmp_path))})'
    notebook.run(f"df = {source}" if language == "python" else f"%%spark\nval df = {source}")
    notebook.run(cell("write-stream", table, language))
    notebook.run("[_query] = spark.streams.active; _query.processAllAvailable()")
    assert {"site": "s", "kg": 4} in stored(server, table, "site, kg")


@pytest.mark.parametrize("language", HOST_LANGUAGES)
def test_deletes_only_when_given_a_condition(notebook, server, cell, table, language):
    notebook.run(cell("delete", table, language))
    assert stored(server, table) == in_order(ROWS)
    notebook.run(cell("delete", table, language, "--set", "where=kg = 1"))
    notebook.run(
        cell("delete", table, language, "--set", 'where=site = "O\'b"', "--set", "columns=kg")
    )
    assert stored(server, table) == in_order([ROWS[0], {**ROWS[2], "kg": None}])


@pytest.mark.parametrize("language", LANGUAGES)
def test_copies_and_changes_the_schema(notebook, server, cell, table, language):
    # Spark SQL has fewer types, as its cells say.
    shape = "column_name, kind, clustering_order" + ("" if language == "sql" else ", type")
    if language == "sql":  # Nor can it have a space in a clustering key.
        server.ask(cql=f'ALTER TABLE shop."{table}" RENAME "Line no" TO "Line"')
    notebook.run(cell("copy", table, language))
    copied = stored(server, f"{table}_copy")
    assert (len(copied), copied) == (len(ROWS), stored(server, table))

    notebook.run(cell("create-table", table, language, "--set", "ttl=600"))
    assert server.schema("columns", f"{table}_new", shape) == server.schema("columns", table, shape)
    notebook.run(cell("alter-table", table, language, "--set", "ttl=700"))
    ttls = [
        server.schema("tables", name, "default_time_to_live") for name in (f"{table}_new", table)
    ]
    assert ttls == [[{"default_time_to_live": 600}], [{"default_time_to_live": 700}]]

    keyspace = "lower" if language == "sql" else f"K{language}"
    notebook.run(cell("create-keyspace", None, language, "--set", f"name={keyspace}"))
    assert {"keyspace_name": keyspace} in server.rows("system_schema.keyspaces", "keyspace_name")


@pytest.mark.parametrize("language", HOST_LANGUAGES)
def test_throughput_is_set_and_restored_after_a_failure(notebook, server, cell, trusting, language):
    name = f"paid_{language}"
    server.ask(throttle=0)
    for gesture in ("create-keyspace", "create-table"):
        args = ["--set", f"name={name}", "--set", "throughput=500"]
        notebook.run(cell(gesture, None, language, *args, link=COSMOS))
    assert "to go back to" in notebook.fail(cell("raise-throughput", name, language, link=COSMOS))
    source = cell("raise-throughput", name, language, "--set", "restore=500", link=COSMOS)
    job = {"python": ("pass", "1 / 0"), "scala": ("// The job goes here.", '"x".toInt')}[language]
    notebook.fail(source.replace(*job))
    sent = [(cql.split()[:2], cql.split()[-1]) for cql in server.ask(throttle=0)["throughputs"]]
    assert sent == [
        (["CREATE", "KEYSPACE"], "500"),
        (["CREATE", "TABLE"], "500"),
        (["ALTER", "TABLE"], "6000"),
        (["ALTER", "TABLE"], "500"),
    ]


def test_a_write_over_tls_outlasts_throttling(notebook, server, cell, table, trusting):
    define(notebook, "python", "df", NEW_ROWS)
    source = cell("write", table, "python", link=COSMOS)
    server.ask(throttle=6)
    notebook.run(source)
    assert server.ask(throttle=0)["throttled"] == 6
    assert len(stored(server, table)) == 4


def test_a_read_outlasts_throttling_on_any_page(notebook, server, cell, table, trusting):
    small_pages = ["--option", "spark.cassandra.input.fetch.sizeInRows=1"]
    notebook.run(cell("load", table, "python", *small_pages, link=COSMOS))
    server.ask(throttle=4, spare=1)
    assert result(notebook, "python", "df") == in_order(ROWS)
    assert server.ask(throttle=0)["throttled"] == 4


def test_a_starved_write_ends_at_its_retry_count(notebook, server, cell, table, trusting):
    define(notebook, "python", "df", MANY_ROWS)
    source = cell(
        "write", table, "python", "--option", "spark.cassandra.query.retry.count=3", link=COSMOS
    )
    server.ask(throttle=ALWAYS)
    failure = notebook.fail(source)
    assert "refused 4 times in a row" in failure
    assert "short of RU" in failure
    # The task's other rows are not tried.
    assert server.ask(throttle=0)["throttled"] == 4
    assert stored(server, table) == in_order(ROWS)


def test_an_interrupt_ends_a_starved_write(notebook, server, cell, table, trusting):
    define(notebook, "python", "df", MANY_ROWS)
    source = cell("write", table, "python", link=COSMOS)
    server.ask(throttle=ALWAYS)
    running = notebook.start(source)
    notebook.wait_until(lambda: server.ask(throttle=ALWAYS)["throttled"] > 0)
    assert notebook.interrupt(running).error
    tasks = (
        "sum(each.numRunningTasks() for each in sc._jsc.sc().statusTracker().getExecutorInfos())"
    )
    notebook.wait_until(lambda: notebook.value(tasks) == 0)
    server.ask(throttle=0)
    assert stored(server, table) == in_order(ROWS)


def test_a_cell_for_spark_2_runs_once_it_is_fixed(notebook, server, cli, table, tmp_path):
    script = tmp_path / "old.scala"
    script.write_text(f"""
import org.apache.spark.sql.cassandra._
import com.datastax.spark.connector._
import com.datastax.spark.connector.cql.CassandraConnector
import com.microsoft.azure.cosmosdb.cassandra

spark.conf.set("spark.cassandra.connection.host", "127.0.0.1")
spark.conf.set("spark.cassandra.connection.port", "{server.info["port"]}")
spark.conf.set("spark.cassandra.auth.username", "cassandra")
spark.conf.set("spark.cassandra.auth.password", "CASSANDRA".toLowerCase)
spark.conf.set("spark.cassandra.connection.factory",
  "com.microsoft.azure.cosmosdb.cassandra.CosmosDbConnectionFactory")
spark.conf.set("spark.cassandra.connection.connections_per_executor_max", "2")
spark.conf.set("spark.cassandra.connection.keep_alive_ms", "600000000")

CassandraConnector(sc).withSessionDo(_.execute("CREATE TABLE shop.old (k int PRIMARY KEY, v text)"))
sc.parallelize(Seq((1, "one"), (2, "two"))).saveToCassandra("shop", "old", SomeColumns("k", "v"))
val byRdd = sc.cassandraTable("shop", "old").map(_.getString("v")).collect().sorted.mkString
byRdd + spark.read.cassandraFormat("{table}", "shop").load().count()
""")
    notebook.run(
        "for _name in spark._jsparkSession.conf().getAll().keys().mkString(' ').split():\n"
        "    if _name.startswith('spark.cassandra.'): spark.conf.unset(_name)"
    )
    cli("check", script, "--fix")
    assert notebook.run(f"%%spark\n{script.read_text()}").result == "onetwo3"


def test_the_set_up_for_a_cluster_runs_too(notebook, cell, table):
    notebook.run(f"import os; os.environ['COSMOS_MY_SHOP_KEY'] = {PASSWORD!r}")
    setup = cell("setup", None, "python", "--target", "spark")
    # This Spark is running, and has its connector.
    notebook.run("import os\n" + setup[setup.index("# The account's key") :])
    notebook.run(cell("load", table, "python", "--target", "spark"))
    assert result(notebook, "python", "df") == in_order(ROWS)


def test_the_command_imports_and_previews(cli, table, tmp_path):
    added = {**ROWS[0], "site": "imported"}
    (tmp_path / "rows.jsonl").write_text(json.dumps(added))
    assert cli("import", LINK, table, tmp_path / "rows.jsonl", "--json")["written"] == 1
    assert in_order(cli("preview", LINK, table, "--json")["items"]) == in_order([*ROWS, added])


def test_no_password_shows(notebook, server, service):
    secret = "a2V5LXRoYXQtbXVzdC1ub3Qtc2hvdw=="
    text = f"HostName=127.0.0.1;Username=u;Password={secret};Port={server.info['cosmosPort']}"
    service("links/add", {"name": "hidden", "connectionString": text, "database": "shop"})
    cells = [
        notebook.run("import cosmos_gestures\ncosmos_gestures.connect('hidden')"),
        notebook.run('%%spark\ncosmosgestures.Links.connect("hidden")'),
        notebook.run("print(spark.sql('SET').collect(), sc._jsc.sc().getConf().toDebugString())"),
    ]
    service("links/remove", {"name": "hidden"})
    assert "hidden/spark.cassandra.auth.password" in cells[-1].stdout
    assert secret not in repr(cells)
