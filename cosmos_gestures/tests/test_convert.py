"""Notebooks for Synapse give the same results once they are converted."""

import json

import nbformat
import pytest

ITEMS = [
    {"id": "1", "pk": "a", "qty": 2, "city": "Zürich"},
    {"id": "2", "pk": "a", "qty": 3, "city": "O'Fallon"},
    {"id": "3", "pk": "b", "qty": 5, "city": "東京"},
]
STALE = {"id": "1", "pk": "a", "qty": 0}
UNMATCHED = {"id": "9", "pk": "z", "qty": 9}

# In the style of Synapse's guide for Spark 2. The names in capitals stand for containers.
CELLS = [
    '%%configure -f\n{"driverMemory": "1g"}',
    """%%pyspark
# Double the quantities
source = {"spark.synapse.linkedService": "sandbox", "spark.cosmos.container": "SOURCE"}
df = spark.read.format("cosmos.oltp").options(**source).load()
df.withColumn("qty", df.qty * 2).write.format("cosmos.oltp")\\
    .option("spark.synapse.linkedService", "sandbox")\\
    .option("spark.cosmos.container", "BATCH")\\
    .option("spark.cosmos.write.upsertEnabled", "true")\\
    .mode("overwrite")\\
    .save()""",
    """%%sql
create table SOURCE using cosmos.oltp options (
    spark.synapse.linkedService 'sandbox',
    spark.cosmos.container 'SOURCE'
);
create temporary view sink using cosmos.oltp options (
    spark.synapse.linkedService 'sandbox',
    spark.cosmos.container 'TOTALS',
    spark.cosmos.write.upsertEnabled 'true'
);
insert into sink select pk as id, pk, sum(qty) as qty from SOURCE group by pk;
drop table sink;
drop table SOURCE""",
    """changes = spark.readStream.format("cosmos.oltp")\\
    .options(**source)\\
    .option("spark.cosmos.changeFeed.readEnabled", "true")\\
    .option("spark.cosmos.changeFeed.startFromTheBeginning", "true")\\
    .option("spark.cosmos.changeFeed.checkpointLocation", "/read-STREAM")\\
    .option("spark.cosmos.changeFeed.queryName", "copy")\\
    .load()
query = changes.writeStream.format("cosmos.oltp")\\
    .outputMode("append")\\
    .option("checkpointLocation", "/write-STREAM")\\
    .option("spark.synapse.linkedService", "sandbox")\\
    .option("spark.cosmos.container", "STREAM")\\
    .option("spark.cosmos.connection.mode", "Gateway")\\
    .start()
query.processAllAvailable()
query.stop()""",
]


def write_notebook(path, containers, cells=CELLS):
    sources = json.dumps(cells)
    for role, container in containers.items():
        sources = sources.replace(role, container.name)
    cells = [nbformat.v4.new_code_cell(source) for source in json.loads(sources)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    return cells


def test_converted_notebook_writes_the_same(notebook, cli, new_container, account_key, tmp_path):
    def containers():
        return {
            "SOURCE": new_container(ITEMS),
            "BATCH": new_container([STALE, UNMATCHED]),
            "TOTALS": new_container([UNMATCHED]),
            "STREAM": new_container(),
        }

    original, converted = containers(), containers()
    # The shared session is running, and has no use for the first cell.
    for cell in write_notebook(tmp_path / "original.ipynb", original)[1:]:
        notebook.run(cell.source)

    path = tmp_path / "converted.ipynb"
    write_notebook(path, converted)
    text = cli("convert", path, "--from", "synapse2", "--to", "spark")
    text = text.replace("https://<account>.documents.azure.com:443/", original["SOURCE"].endpoint)
    path.write_text(text, encoding="utf-8")
    result = nbformat.reads(text, as_version=4)
    nbformat.validate(result)
    assert cli("check", path, "--target", "spark", "--json") == []
    assert "linkedService" not in text
    assert account_key not in text
    for cell in result.cells:
        shown = notebook.run(cell.source)
        assert account_key not in shown.stdout + shown.stderr

    doubled = [{**item, "qty": item["qty"] * 2} for item in ITEMS]
    totals = [UNMATCHED, {"id": "a", "pk": "a", "qty": 5}, {"id": "b", "pk": "b", "qty": 5}]
    expected = {"BATCH": [*doubled, UNMATCHED], "TOTALS": totals, "STREAM": ITEMS}
    for written in (original, converted):
        assert {role: written[role].items() for role in expected} == expected


ORDERS = [{**item, "address": {"city": item["city"]}} for item in ITEMS]

# In the style of Synapse's guide for Spark 3.
ANALYSIS = [
    """%%sql
create table stock using cosmos.olap options (
    spark.synapse.linkedService 'sandbox',
    spark.cosmos.container 'STOCK'
)""",
    """orders = spark.read.format("cosmos.olap")\\
    .option("spark.synapse.linkedService", "sandbox")\\
    .option("spark.cosmos.container", "ORDERS")\\
    .load()
recent = orders.where(orders._ts > 0).select("id", "address.city", "_ts", "_rid")
cities = spark.sql("SELECT address.city, qty, _ts FROM stock")
print([sorted(map(tuple, frame.collect())) for frame in (recent, cities)])""",
    "%%sql\ndrop table stock",
]
COPY = """changes = spark.readStream.format("cosmos.oltp.changeFeed")\\
    .option("spark.synapse.linkedService", "sandbox")\\
    .option("spark.cosmos.container", "ORDERS")\\
    .load()
query = changes.writeStream.format("cosmos.oltp")\\
    .option("spark.synapse.linkedService", "sandbox")\\
    .option("spark.cosmos.container", "SINK")\\
    .option("checkpointLocation", "/write-SINK")\\
    .start()
query.processAllAvailable()
query.stop()"""


@pytest.fixture(scope="module")
def analysed(shared_notebook, cli, new_container, tmp_path_factory):
    """The containers of the analysis, and what it prints from their stores."""
    containers = {role: new_container(ORDERS) for role in ("ORDERS", "STOCK", "SINK")}
    stored = [containers[role].name for role in ("ORDERS", "STOCK")]
    for name in stored:
        cli("store", "enable", "sandbox", name)
    path = tmp_path_factory.mktemp("analysis") / "original.ipynb"
    cells = write_notebook(path, containers, ANALYSIS)
    printed = [shared_notebook.run(cell.source).stdout for cell in cells][1]
    assert "O'Fallon" in printed
    for name in stored:
        cli("store", "disable", "sandbox", name)
    return containers, printed


@pytest.mark.long
@pytest.mark.parametrize("target", ["spark", "databricks", "fabric"])
def test_converted_notebook_runs_in_the_sandbox(analysed, cli, new_container, tmp_path, target):
    containers, printed = analysed
    sink, path, result = new_container(), tmp_path / "analysis.ipynb", tmp_path / "result.ipynb"
    write_notebook(path, {**containers, "SINK": sink}, [*ANALYSIS, COPY])
    # A mirror takes seconds, so one target stands for all.
    choice = ["--olap", f"{containers['ORDERS'].name}=mirror"] if target == "databricks" else []
    text = cli("convert", path, "--from", "synapse", "--to", target, *choice)
    assert ("127.0.0.1" in text, "MERGE INTO" in text) == (False, target == "databricks")
    path.write_text(text, encoding="utf-8")

    cli("run", path, "--sandbox", "--output", result, "--stream-seconds", 200)
    [analysis] = [cell for cell in nbformat.read(result, 4).cells if "recent =" in cell.source]
    assert [out.text for out in analysis.outputs if out.get("name") == "stdout"] == [printed]
    assert sink.items() == ORDERS


@pytest.mark.long
def test_converted_notebook_reads_fabrics_mirrored_tables(analysed, notebook, cli, tmp_path):
    containers, printed = analysed
    for container in (containers["ORDERS"], containers["STOCK"]):
        # As Fabric's mirroring keeps it: a nested object is JSON text.
        options = container.options({"read.inferSchema.includeSystemProperties": "true"})
        notebook.run(
            f"spark.read.load(format='cosmos.oltp', **{options})"
            ".selectExpr('id', 'pk', 'qty', 'city', 'to_json(address) address', '_rid', '_ts')"
            f".write.saveAsTable('samples_{container.name}')"
        )
    path = tmp_path / "analysis.ipynb"
    write_notebook(path, containers, ANALYSIS)
    text = cli("convert", path, "--from", "synapse", "--to", "fabric", "--olap", "fabric")
    assert [notebook.run(cell.source).stdout for cell in nbformat.reads(text, 4).cells][
        1
    ] == printed


@pytest.mark.long
@pytest.mark.parametrize("language", ["python", "scala"])
def test_a_converted_table_gets_the_real_key(
    analysed, notebook, cli, account_key, tmp_path, language
):
    containers, _ = analysed
    path = tmp_path / "table.ipynb"
    cells = write_notebook(path, containers, ANALYSIS[:1])
    metadata = {"language_info": {"name": language}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), path)
    text = cli("convert", path, "--from", "synapse", "--to", "databricks")
    text = text.replace("https://<account>.documents.azure.com:443/", containers["STOCK"].endpoint)
    _, key, table = (cell.source for cell in nbformat.reads(text, 4).cells)
    notebook.run("_ = spark._jvm.java.lang.System.clearProperty('cosmos.sandbox.secret')")
    for source in [f"%{language}\n{key}"] * 2 + [table]:
        shown = notebook.run(source)
        assert not shown.result and account_key not in shown.stdout
    assert notebook.value("spark.table('stock').count()") == len(ORDERS)
    notebook.run("%%sql\nDROP VIEW stock")
