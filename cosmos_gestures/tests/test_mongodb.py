"""MongoDB's cells, as `generate` prints them, on FerretDB with the real connector."""

import json
import os
import re
import subprocess
import sys
import uuid
from pathlib import Path

import nbformat
import pytest
from fixtures_spark import LINE
from test_docs import ROOT, blocks
from tools import require, stock_mirror

import cosmos_gestures

pytestmark = pytest.mark.long

LINK = "mongo db"
JARS = [
    f"org.mongodb.spark:mongo-spark-connector_{LINE.scala}:10.5.0",
    *(
        f"org.mongodb:{name}:5.1.4"
        for name in ("mongodb-driver-sync", "mongodb-driver-core", "bson", "bson-record-codec")
    ),
]
LANGUAGES = ["python", "scala", "sql"]
IDS = ["65f0a1b2c3d4e5f6ff008081", "65f0a1b2c3d4e5f6ff008082"]
DOCUMENTS = [
    {
        "_id": {"$oid": IDS[0]},
        "big": 9007199254740993,
        "at": {"$date": "1815-12-10T01:02:03.004Z"},
        "blob": {"$binary": {"base64": "AP8=", "subType": "00"}},
        "ship to": {"city": "O'Fallon", "legs": [{"km": 2}, {"km": 2.5}]},
        "kg": 4,
    },
    {"_id": {"$oid": IDS[1]}, "big": 1, "ship to": None, "kg": "n/a"},
]
# As Spark writes them in JSON.
ROWS = [
    {
        "_id": IDS[0],
        "big": 9007199254740993,
        "at": "1815-12-10T01:02:03.004Z",
        "blob": "AP8=",
        "ship to": {"city": "O'Fallon", "legs": [{"km": 2.0}, {"km": 2.5}]},
        "kg": "4",
    },
    {"_id": IDS[1], "big": 1, "kg": "n/a"},
]
CHANGES = f"SELECT * FROM VALUES ('{IDS[1]}', 'changed'), ('new', 'added') AS t(_id, note)"
WRITTEN = [
    DOCUMENTS[0],
    {"_id": {"$oid": IDS[1]}, "note": "changed"},
    {"_id": "new", "note": "added"},
]


@pytest.fixture(scope="module")
def server(tmp_path_factory, service):
    """FerretDB's URL. It ends when its standard input closes."""
    program = Path(sys.prefix, "ferretdb.exe" if sys.platform == "win32" else "ferretdb")
    build = [require("go"), "build", "-buildvcs=false", "-o", program, "."]
    stock_mirror(*JARS)
    subprocess.run(build, cwd=Path(__file__).parents[2] / "scripts" / "ferretdb", check=True)
    command = [program, tmp_path_factory.mktemp("ferretdb")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        url = process.stdout.readline().decode().strip()
        service("links/add", {"name": LINK, "connectionString": f"{url}shop"})
        yield url
        service("links/remove", {"name": LINK})


@pytest.fixture
def collection(server, notebook, cli, service):
    made = Collection(notebook, cli, service)
    yield made
    if any(store["container"] == made.name for store in service("stores/list", {})["stores"]):
        service("stores/disable", made.address)


class Collection:
    """A new collection of `DOCUMENTS`, and a notebook in which to run its cells."""

    def __init__(self, notebook, cli, service):
        self.notebook, self.cli, self.service = notebook, cli, service
        self.frame = f"df_{uuid.uuid4().hex[:8]}"
        self.table = f"orders_{uuid.uuid4().hex[:8]}"
        self.name = self.table.replace("_", ", '")
        self.address = {"link": LINK, "container": self.name}
        service("containers/create", {**self.address, "partitionKey": []})
        self.upsert(DOCUMENTS)

    def upsert(self, documents):
        assert self.service("items/upsert", {**self.address, "items": documents})["failures"] == []

    def documents(self):
        return self.service("items/preview", self.address)["items"]

    def run(self, gesture, language, *arguments):
        source = self.cli(
            *("generate", gesture, LINK, self.name, "--dataframe", self.frame),
            *("--language", language, *arguments),
        )
        is_bare_scala = language == "scala" and not source.startswith("%%")
        return self.notebook.run(f"%%spark\n{source}" if is_bare_scala else source)

    def loaded(self, language):
        if language != "sql":
            magic = "%%spark\n" if language == "scala" else ""
            self.notebook.run(f'{magic}{self.frame}.createOrReplaceTempView("{self.frame}")')
        return self.rows(f"SELECT * FROM {self.frame}")

    def rows(self, query):
        lines = self.notebook.value(f"spark.sql({query!r}).toJSON().collect()")
        return sorted(map(json.loads, lines), key=lambda row: str(row.get("_id")))

    def define(self, language, query):
        """Give the frame's name to a query's rows."""
        self.notebook.run(f"spark.sql({query!r}).createOrReplaceTempView({self.frame!r})")
        self.take_view(language)

    def stream(self, language, tmp_path):
        """Write `CHANGES` with the streaming cell."""
        notebook, folder = self.notebook, (tmp_path / "rows").as_posix()
        notebook.run(
            f"spark.sql({CHANGES!r}).write.parquet({folder!r})\n"
            f"_rows = spark.readStream.schema('_id STRING, note STRING').parquet({folder!r})\n"
            f"_rows.createOrReplaceTempView({self.frame!r})"
        )
        self.take_view(language)
        self.run("write-stream", language)
        notebook.run("[_query] = spark.streams.active\n_query.processAllAvailable()")

    def take_view(self, language):
        keyword = "%%spark\nval " if language == "scala" else ""
        if language != "sql":
            self.notebook.run(f'{keyword}{self.frame} = spark.table("{self.frame}")')


@pytest.mark.parametrize("language", LANGUAGES)
def test_load(collection, generate, language):
    setup = collection.cli("generate", "setup", LINK, "--language", language, "--json")
    for source in setup["cells"]:
        collection.notebook.run(source)
    assert "O'Fallon" in "".join(collection.run("load", language).order)
    assert collection.loaded(language) == ROWS

    filters = [
        {"path": ["_id"], "operator": "=", "value": IDS[0]},
        {"path": ["kg"], "operator": ">", "value": 3},
        {"path": ["at"], "operator": "<", "value": "1815-12-10 01:03"},
        {"path": ["absent"], "operator": "is-null"},
    ]
    legs = ["ship to", "legs"]
    shape = {"view": {"columns": [legs], "filters": filters}, "explode": legs, "flatten": True}
    request = {"language": language, "dataFrame": collection.frame, **shape}
    collection.notebook.run(*generate(LINK, collection.name, request))
    assert collection.loaded(language) == [{"ship to_legs_km": 2}, {"ship to_legs_km": 2.5}]


@pytest.mark.parametrize("language", LANGUAGES)
def test_table(collection, language, server, home):
    assert "O'Fallon" in "".join(collection.run("table", language).order)
    table, notebook = collection.table, collection.notebook
    assert collection.rows(f"SELECT * FROM {table}") == ROWS
    collection.upsert([{"_id": "later", "big": 7}])
    assert collection.rows(f"SELECT _id FROM {table} WHERE big = 7") == [{"_id": "later"}]
    assert collection.rows(f"SELECT big FROM {table} WHERE lower(_id) = '{IDS[1]}'") == [{"big": 1}]
    described = collection.rows(f"DESCRIBE EXTENDED {table}")
    assert server.removesuffix("/") not in str(described)
    notebook.run(f"%%sql\nDROP TABLE {table}")
    assert len(collection.documents()) == 3


@pytest.mark.parametrize("language", LANGUAGES)
def test_write_replaces_by_object_id(collection, language):
    collection.define(language, CHANGES)
    collection.run("write", language)
    assert collection.documents() == WRITTEN


@pytest.mark.parametrize("language", ["python", "scala"])
def test_write_stream(collection, language, tmp_path):
    collection.stream(language, tmp_path)
    assert collection.documents() == WRITTEN


def test_cells_for_a_cluster_read_the_connection_string_from_its_store(collection, server):
    notebook = collection.notebook
    notebook.run(f"import os\nos.environ['COSMOS_MONGO_DB_KEY'] = {server!r}")
    pipeline = 'aggregation.pipeline=[{"$match": {"big": 1}}]'
    collection.run("load", "python", "--target", "spark", "--option", pipeline)
    assert collection.loaded("python") == ROWS[1:]
    collection.run("table", "sql", "--target", "spark")
    assert collection.rows(f"SELECT * FROM {collection.table}") == ROWS
    collection.define("python", CHANGES)
    collection.run("write", "python", "--target", "spark")
    assert collection.documents() == WRITTEN


def test_cells_for_this_machine_run_once_converted(collection, server, cli, tmp_path):
    collection.notebook.run(f"import os\nos.environ['COSMOS_MONGO_DB_KEY'] = {server!r}")
    sources = [
        cli("generate", "load", LINK, collection.name, "--dataframe", collection.frame),
        cli("generate", "table", LINK, collection.name, "--language", "sql"),
    ]
    path, cells = tmp_path / "local.ipynb", map(nbformat.v4.new_code_cell, sources)
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells)), path)
    text = cli("convert", path, "--from", "local", "--to", "databricks")
    assert not re.search("cosmos_?gestures", text)
    for cell in nbformat.reads(text, 4).cells:
        collection.notebook.run(cell.source)
    assert collection.loaded("python") == ROWS
    assert collection.rows(f"SELECT * FROM {collection.table}") == ROWS


def test_the_password_shows_nowhere(collection, server, service, tmp_path):
    # FerretDB takes any password by this mechanism.
    secured = server.replace("//", "//me:hunter2%2F@") + "shop?authMechanism=PLAIN"
    service("links/edit", {"name": LINK, "connectionString": secured})
    notebook = collection.notebook
    try:
        # As the set-up cell for a cluster does. It must add to what is hidden.
        notebook.run("spark.builder.config('spark.redaction.regex', 'unrelated').getOrCreate()")
        shown = [collection.run("load", "python"), collection.run("table", "sql")]
        shown.append(collection.run("write", "python"))
        shown.append(notebook.run(f"{collection.frame}.explain(True)"))
        collection.stream("python", tmp_path)
        shown.append(notebook.run("_query.explain(True); print(_query.lastProgress)"))
        shown.append(notebook.run(f"cosmos_gestures.connect({LINK!r})"))
        shown.append(notebook.run(f"%%sql\nEXPLAIN EXTENDED SELECT * FROM {collection.table}"))
        notebook.run(f"%%sql\nDROP TABLE {collection.table}")
        executions = "spark._jsparkSession.sharedState().statusStore().executionsList()"
        plans = notebook.value(
            f"[it.apply(n).physicalPlanDescription() for it in [{executions}] "
            "for n in range(it.size())]"
        )
        settings = notebook.value("spark.sql('SET').toJSON().collect()")
    finally:
        service("links/edit", {"name": LINK, "connectionString": f"{server}shop"})
    assert any("Mongo" in plan for plan in plans)
    everything = "\n".join(map(str, [*shown, *plans, *settings]))
    assert re.findall(".{0,200}hunter2", everything) == []


def test_the_store_has_type_suffixes_and_the_select_takes_them_off(collection):
    assert collection.cli("store", "enable", LINK, collection.name, "--json")["rows"] == 2
    collection.run("load", "python")
    collection.loaded("python")
    typed = (
        "typeof(_id) AS _id, typeof(kg) AS kg, typeof(at) AS at, lower(hex(_id.objectId)) AS hex"
    )
    assert collection.rows(f"SELECT {typed} FROM {collection.frame} WHERE kg.int32 = 4") == [
        {
            "_id": "struct<objectId:string>",
            "kg": "struct<int32:int,string:string>",
            "at": "struct<date:timestamp>",
            "hex": IDS[0],
        }
    ]
    for language in LANGUAGES:
        collection.run("load", language, "--set", "flatten=true")
        assert collection.loaded(language) == ROWS
    collection.run("table", "sql")
    assert collection.rows(f"SELECT sum(big.int32) AS n FROM {collection.table}") == [{"n": 1}]
    collection.notebook.run(f"%%sql\nDROP TABLE {collection.table}")

    frame = cosmos_gestures.read_pandas(LINK, collection.name)
    assert sorted(value["objectId"].hex() for value in frame["_id"]) == IDS
    assert 9007199254740993 in [value["int64"] for value in frame["big"]]


def test_import_takes_extended_json(server, cli, tmp_path):
    file = tmp_path / "documents.jsonl"
    documents = [*DOCUMENTS, {"id": 5, "_etag": "mine"}]
    file.write_text("\n".join(map(json.dumps, documents)))
    for _ in range(2):
        assert cli("import", LINK, "imported", file, "--json")["written"] == 3
    items = cli("preview", LINK, "imported", "--json")["items"]
    assert items == [*DOCUMENTS, {"_id": 5, **documents[2]}]
    schema = cli("schema", LINK, "imported", "--json")
    assert {"path": "_id", "types": ["objectId", "int32"], "count": 3} in schema["fields"]


def test_the_commands_of_the_manual(server, service):
    linking, generating = blocks("sh", ROOT / "docs/mongodb.md")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = {"env": {**os.environ, "PATH": path}, "text": True}
    subprocess.check_output([require("bash"), "-ec", linking], input=f"{server}\n", **options)
    orders = {"link": "shop", "container": "orders"}
    service("containers/create", {**orders, "partitionKey": []})
    service("items/upsert", {**orders, "items": DOCUMENTS})
    service("stores/enable", orders)
    service("stores/sync", orders)
    assert "hex(" in subprocess.check_output(["bash", "-ec", generating], **options)
    service("stores/disable", orders)
    service("links/remove", {"name": "shop"})
