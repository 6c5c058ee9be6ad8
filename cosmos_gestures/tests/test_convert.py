"""A notebook for Synapse's Spark 2 writes the same data once it is converted to `spark`."""

import json

import nbformat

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


def write_notebook(path, containers):
    sources = json.dumps(CELLS)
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
