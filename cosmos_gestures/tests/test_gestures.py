"""Every cell that the `generate` command prints is run."""

import json
import math
import re
import uuid
from pathlib import Path

import pytest
from fixtures_kernel import configured_notebook

SHARED = Path(__file__).parents[3] / "shared" / "data"

CELLS = [
    *(
        (gesture, name)
        for gesture in ("load", "table", "write")
        for name in ("python", "scala", "sql")
    ),
    *(
        (gesture, name)
        for gesture in ("read-stream", "write-stream")
        for name in ("python", "scala")
    ),
]
LINKED_TARGETS = ["local", "synapse", "synapse2"]
CLUSTER_TARGETS = ["spark", "databricks", "fabric"]

ITEMS = [
    {"id": "1", "pk": "a", "qty": 2, "ship to": {"city": "Zürich"}},
    {"id": "2", "pk": "a", "qty": 3, "ship to": {"city": "O'Fallon"}},
    {"id": "3", "pk": "b", "qty": 5, "ship to": {"city": "東京"}},
]


def on_target(target, *more):
    marks = [] if target == "local" else [pytest.mark.long]
    if target in ("local", "databricks", "fabric"):
        marks.append(pytest.mark.spark4)
    return pytest.param(target, *more, marks=marks)


def awkward_name():
    return f"""9 Café's "${{x}}" `-{uuid.uuid4().hex[:8]}"""


class Play:
    """Plays one gesture in a notebook: what must come before its cell, the cell, and the check."""

    def __init__(self, notebook, cli, service, new_container, target, language):
        self.notebook, self.cli, self.service = notebook, cli, service
        self.new_container, self.target, self.language = new_container, target, language
        self.names_it_in_sql = False
        # Its own name, so that no earlier cell's variable or view can pass for this one's.
        self.frame = f"df_{uuid.uuid4().hex[:8]}"

    def generate(self, *request):
        source = self.cli(
            "generate", *request, "--language", self.language, "--target", self.target
        )
        # With no magics, the target's Scala is for a Scala notebook.
        is_bare_scala = (self.target, self.language) == ("spark", "scala")
        return f"%%spark\n{source}" if is_bare_scala else source

    def cell(self, gesture, container):
        return self.generate(gesture, "sandbox", container.name, "--dataframe", self.frame)

    def run(self, gesture, container):
        cell = self.notebook.run(self.cell(gesture, container))
        assert cell.stderr == ""
        return cell

    def say(self, code):
        """Run code that reads the same in Python and Scala."""
        self.notebook.run(f"%%spark\n{code}" if self.language == "scala" else code)

    def frame_from_view(self):
        if self.language != "sql":
            keyword = "val " if self.language == "scala" else ""
            self.say(f'{keyword}{self.frame} = spark.table("{self.frame}")')

    def rows(self, table):
        rows = self.notebook.value(
            f"[row.asDict(True) for row in spark.table({table!r}).collect()]"
        )
        own = [{name: row[name] for name in row if not name.startswith("_")} for row in rows]
        return sorted(own, key=lambda row: row["id"])

    def source(self, items=ITEMS):
        name = awkward_name()
        if self.names_it_in_sql:
            # Spark replaces a variable even in a quoted name, and again when it reads a view.
            name = name.replace("${x}", "$x {y}")
        return self.new_container(items, name=name)

    def load(self):
        cell = self.run("load", self.source())
        assert "O'Fallon" in "".join(cell.order)
        if self.language != "sql":
            self.say(f'{self.frame}.createTempView("{self.frame}")')
        return self.rows(self.frame)

    def table(self):
        tables = "[row.tableName for row in spark.sql('SHOW TABLES').collect()]"
        before = self.notebook.value(tables)
        container = self.source()
        assert "O'Fallon" in "".join(self.run("table", container).order)
        [table] = set(self.notebook.value(tables)) - set(before)
        rows = self.rows(table)
        is_temporary = self.notebook.value(f"spark.catalog.getTable({table!r}).isTemporary")
        assert is_temporary == (self.target == "synapse")
        kind = "TABLE" if self.target in ("local", "synapse2") else "VIEW"
        self.notebook.run(f"%%sql\nDROP {kind} {table}")
        assert container.items() == ITEMS
        return rows

    def write(self):
        other = {"id": "4", "pk": "c", "note": "stays"}
        container = self.source([{"id": "1", "pk": "a", "note": "replaced"}, other])
        schema = "qty long, `ship to` struct<city: string>, pk string, id string"
        self.notebook.run(
            f"spark.createDataFrame({ITEMS}, {schema!r}).createTempView({self.frame!r})"
        )
        self.frame_from_view()
        self.run("write", container)
        *written, last = container.items()
        assert last == other
        return written

    def read_stream(self):
        container = self.source(ITEMS[:2])
        assert "ship to" in self.run("read-stream", container).stdout
        self.say(f'{self.frame}.writeStream.format("memory").queryName("{self.frame}").start()')
        catch_up = "spark.streams.active[0].processAllAvailable()"
        self.notebook.run(catch_up)
        container.upsert(ITEMS[2:])
        self.notebook.run(catch_up)
        return self.rows(self.frame)

    def write_stream(self):
        source, sink = self.source(), self.source([])
        self.notebook.run(
            f"spark.readStream.load(format='cosmos.oltp.changeFeed', **{source.options()})"
            f".createTempView({self.frame!r})"
        )
        self.frame_from_view()
        cell = self.notebook.start(self.cell("write-stream", sink))
        self.notebook.wait_until(lambda: cell.error or any(s["rows"] == 3 for s in cell.streams))
        [stream] = cell.streams
        assert stream["label"] == f"{source.name} → {sink.name}"
        # These platforms' cells wait for their stream, and the others leave the kernel free.
        assert cell.idle == (self.target not in ("synapse", "synapse2", "fabric"))
        self.notebook.stop_stream(cell, self.service)
        assert (self.notebook.finish(cell).error, cell.stderr) == (None, "")
        return sink.items()


@pytest.mark.parametrize(
    ("target", "gesture", "language"),
    [on_target(target, *cell) for target in LINKED_TARGETS for cell in CELLS],
)
def test_cell_runs(notebook, cli, service, new_container, target, gesture, language):
    play = Play(notebook, cli, service, new_container, target, language)
    assert getattr(play, gesture.replace("-", "_"))() == ITEMS


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, account_key):
    """A kernel for these targets alone, since Fabric's set-up restarts Spark."""
    yield from configured_notebook(tmp_path_factory.mktemp("cluster"), account_key)


@pytest.fixture(scope="module")
def configured():
    """The `%%configure` cells that have run there."""
    return set()


RESET = """
for _query in spark.streams.active:
    _query.stop()
for _option in ("", ".spark.cosmos.accountEndpoint", ".spark.cosmos.accountKey"):
    spark.conf.unset(f"spark.sql.catalog.cosmos_sandbox{_option}")
"""


@pytest.mark.parametrize(("gesture", "language"), CELLS)
@pytest.mark.parametrize("target", [on_target(target) for target in CLUSTER_TARGETS])
def test_cluster_cell_runs_after_its_set_up(
    cluster, configured, cli, service, new_container, target, gesture, language
):
    play = Play(cluster, cli, service, new_container, target, language)
    play.names_it_in_sql = gesture == "table" or language == "sql"
    # So that no earlier test's catalog can pass for this one's.
    cluster.run(RESET)
    set_up = play.generate("setup", "sandbox")
    # Fabric's is the same in each language, and a restart takes long.
    if set_up not in configured:
        cluster.run(set_up)
    if set_up.startswith("%%configure"):
        configured.add(set_up)
        # Only a cell starts the new Spark, and some checks are no cells.
        cluster.run("spark.version")
    assert getattr(play, gesture.replace("-", "_"))() == ITEMS


STORED = [{"id": item["id"], "pk": item["pk"], "city": item["ship to"]["city"]} for item in ITEMS]


@pytest.fixture(scope="module")
def stored(new_container, cli):
    """For each target that reads a store: a container with one, and the rows that Spark sees."""
    # Only our store's names are known to a cell, which must then allow one and drop two.
    awkward = [{**item, "a,b": 1, "c='d'": 2} for item in ITEMS]
    ours = new_container(awkward, name=awkward_name())
    azure = new_container(STORED, name=awkward_name(), analytical_storage_ttl=-1)
    for container in (ours, azure):
        cli("store", "enable", "sandbox", container.name)
    yield {"local": (ours, ITEMS), "synapse": (azure, STORED), "synapse2": (azure, STORED)}
    for container in (ours, azure):
        cli("store", "disable", "sandbox", container.name)


@pytest.mark.parametrize("language", ["python", "scala", "sql"])
@pytest.mark.parametrize("gesture", ["load", "table", "partition"])
@pytest.mark.parametrize("target", [on_target(target) for target in LINKED_TARGETS])
def test_store_cell_runs(notebook, cli, service, stored, target, gesture, language):
    container, expected = stored[target]
    play = Play(notebook, cli, service, None, target, language)
    source = play.cell(gesture, container)
    assert "cosmos.olap" in source
    cell = notebook.run(source)
    assert cell.stderr == ""
    assert "O'Fallon" in "".join(cell.order)

    name = re.search(r"IF NOT EXISTS (\w+)", source)[1] if gesture == "table" else play.frame
    if gesture != "table" and language != "sql":
        play.say(f'{name}.createTempView("{name}")')
    assert play.rows(name) == expected
    if gesture == "table":
        notebook.run(f"%%sql\nDROP TABLE {name}")
    if gesture == "partition":
        # Other keys too, so that no earlier test's layout can pass for this cell's.
        address = {"link": "sandbox", "container": container.name}
        assert len(service("stores/files", address)["files"]) == 2
        notebook.run(source.replace("pk String", "id String"))
        assert len(service("stores/files", address)["files"]) == 3


def test_pandas_cell_runs(notebook, cli, stored):
    container, expected = stored["local"]
    cell = notebook.run(cli("generate", "pandas", "sandbox", container.name, "--dataframe", "pdf"))
    assert cell.stderr == ""
    assert "O'Fallon" in cell.result
    columns = list(expected[0])
    assert notebook.value(f"pdf.sort_values('id')[{columns}].to_dict('records')") == expected


@pytest.mark.skipif(not SHARED.is_dir(), reason="../shared/data is absent")
@pytest.mark.parametrize(
    ("file", "key", "count", "column"),
    [
        ("cosmicworks-products.json", "/categoryId", 295, "price"),
        ("fabric-catalog.json", "/categoryName", 832, "currentPrice"),
    ],
)
def test_public_data_loads_and_is_written_back(
    notebook, cli, new_container, file, key, count, column
):
    items = json.loads((SHARED / file).read_text(encoding="utf-8"))
    total = math.fsum(item.get(column, 0) for item in items)
    name = Path(file).stem
    cli("import", "sandbox", name, SHARED / file, "--partition-key", key)

    preview = cli("preview", "sandbox", name, "--limit", 1000, "--json")["items"]
    assert (len(preview), math.fsum(item.get(column, 0) for item in preview)) == (count, total)

    notebook.run(cli("generate", "load", "sandbox", name))
    loaded = notebook.value(f"df.selectExpr('count(*)', 'sum({column})').first()")
    assert loaded == [count, pytest.approx(total)]

    copy = new_container(key=key)
    notebook.run(cli("generate", "write", "sandbox", copy.name))
    notebook.run(cli("generate", "load", "sandbox", copy.name, "--dataframe", "copy"))
    assert notebook.value(
        "sorted(copy.select(df.columns).toJSON().collect()) == sorted(df.toJSON().collect())"
    )
    present = [{k: v for k, v in item.items() if v is not None} for item in copy.items()]
    assert present == sorted(items, key=lambda item: item["id"])
