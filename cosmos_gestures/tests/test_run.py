"""`run`, on real kernels, and `convert --ipynb`."""

import json
import os
import signal
import socket
import subprocess
import sys

import nbformat
import psutil
import pytest

COMMAND = [sys.executable, "-m", "cosmos_gestures"]


@pytest.fixture
def command(tmp_path):
    """Starts the command with a home of its own, whose service ends with the test."""
    home = tmp_path / "home"

    def start(*args, env=None):
        return subprocess.Popen(
            [*COMMAND, *map(str, args)],
            env={**os.environ, "COSMOS_GESTURES_HOME": str(home), **(env or {})},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )

    yield start
    stop_service(home)


def stop_service(home):
    if (home / "service.json").exists():
        service = psutil.Process(json.loads((home / "service.json").read_text())["pid"])
        service.terminate()
        while (home / "service.json").exists():
            psutil.wait_procs([service], timeout=0.1)


def finish(process, code=0):
    stdout, stderr = process.communicate()
    assert process.returncode == code, stderr
    return stdout


def statuses(stdout):
    return {cell["cell"]: cell["error"] or cell["status"] for cell in json.loads(stdout)["cells"]}


def synapse_json(file, *cells, language="python"):
    stored = [{"source": cell} if isinstance(cell, str) else cell for cell in cells]
    properties = {
        "metadata": {"language_info": {"name": language}},
        "cells": [{"cell_type": "code", **cell} for cell in stored],
    }
    file.write_text(json.dumps({"name": file.stem, "properties": properties}))
    return file


def printed(file):
    notebook = nbformat.read(file, as_version=4)
    nbformat.validate(notebook)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return "".join(output.text for output in outputs if output.get("name") == "stdout")


def test_a_failure_stops_the_run_unless_errors_are_allowed(command, tmp_path):
    (tmp_path / "beside.txt").write_text("é")
    file = synapse_json(
        tmp_path / "a.json",
        {"cell_type": "markdown", "source": "# Title"},
        {"source": "n = 1", "metadata": {"tags": ["parameters"]}},
        "print(n + 1, text, open('beside.txt', encoding='utf-8').read())",
        {"source": "frozen", "metadata": {"run_control": {"frozen": True}}},
        "1 / 0",
        "print('last')",
    )
    output = tmp_path / "out.ipynb"
    args = ["run", file, "--json", "--output", output, "--param", "n=4", "--param", "text=a='\\"]
    failure = "ZeroDivisionError: division by zero"

    results = statuses(finish(command(*args), code=1))
    assert results == {2: "ok", 3: "ok", 4: "skipped", 5: failure, 6: "skipped"}
    assert printed(output) == "5 a='\\ é\n"

    assert statuses(finish(command(*args, "--allow-errors"), code=1)) == {**results, 6: "ok"}
    assert printed(output) == "5 a='\\ é\nlast\n"


def test_a_kernel_that_dies_fails_its_cell(command, tmp_path):
    file = synapse_json(tmp_path / "a.json", "import os; os._exit(1)", "1")
    results = statuses(finish(command("run", file, "--json", "--allow-errors"), code=1))
    assert results == {1: "The kernel has died.", 2: "skipped"}


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_the_kernel_ends_with_the_run(command, tmp_path, ending):
    file = synapse_json(tmp_path / "a.json", "1", "import time; time.sleep(600)")
    run = command("run", file, "--json")
    assert run.stderr.readline().startswith("Cell 1: ok")
    kernel = psutil.Process(run.pid).children(recursive=True)[-1]
    run.send_signal(ending)
    stdout, _ = run.communicate()
    assert not kernel.is_running() or kernel.status() == psutil.STATUS_ZOMBIE
    if ending == signal.SIGINT:
        assert statuses(stdout) == {1: "ok", 2: "The run was stopped."}


def test_a_slip_in_the_arguments_shows_before_any_cell_runs(command, tmp_path):
    file = synapse_json(tmp_path / "a.json", "1")
    for output, message in [(tmp_path / "no" / "b.ipynb", "does not exist"), (file, "replace")]:
        _, stderr = command("run", file, "--output", output).communicate()
        assert message in stderr
        assert "Cell 1" not in stderr


def test_a_sandbox_run_refuses_the_drivers_of_other_apis(command, tmp_path):
    (tmp_path / "pymongo.py").write_text("class MongoClient:\n    def __init__(self, url): ...")
    file = synapse_json(
        tmp_path / "a.json", "import pymongo; pymongo.MongoClient('url')", "%%csharp\n1"
    )
    args = ["run", file, "--sandbox", "--allow-errors", "--json"]
    results = statuses(finish(command(*args, env={"PYTHONPATH": str(tmp_path)}), code=1))
    assert results[1].endswith("the sandbox cannot serve a MongoClient.")
    assert results[2].startswith("UnsupportedError: C# is not available")


def test_leaving_a_notebook_skips_the_rest_and_widgets_take_parameters(command, tmp_path):
    file = synapse_json(
        tmp_path / "a.json",
        "print(dbutils.widgets.get('a b'))",
        "mssparkutils.notebook.exit(1)",
        "1",
    )
    output = tmp_path / "out.ipynb"
    run = command("run", file, "--json", "--param", "a b=c", "--output", output)
    assert statuses(finish(run)) == {1: "ok", 2: "ok", 3: "skipped"}
    assert printed(output) == "c\n"


def test_convert_prints_synapses_json_as_a_valid_notebook(command, tmp_path):
    file = synapse_json(tmp_path / "a.json", {"cell_type": "markdown", "source": "é"}, "%%sql\n1")
    for targets, magic in [([], "%%sql"), (["--from", "synapse", "--to", "databricks"], "%sql")]:
        notebook = nbformat.reads(finish(command("convert", file, "--ipynb", *targets)), 4)
        nbformat.validate(notebook)
        assert [cell.source for cell in notebook.cells] == ["é", f"{magic}\n1"]
    finish(command("convert", file), code=2)
    finish(command("convert", file, "--ipynb", "--to", "local"), code=2)


@pytest.mark.long
def test_a_sandbox_run_makes_what_it_needs_and_sends_nothing_elsewhere(command, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as elsewhere:
        endpoint = f"http://127.0.0.1:{elsewhere.getsockname()[1]}/"
        account = f"AccountEndpoint={endpoint};AccountKey={'a' * 86}==;Database=real"
        finish(command("link", "add", "Shop", "--connection-string-env", "C", env={"C": account}))
        stop_service(tmp_path / "home")
        # A store of that account, which a service would start to sync.
        store = tmp_path / "home" / "stores" / "sales-0"
        store.mkdir()
        settings = {
            "representation": "well-defined",
            "requestUnitBudget": 100,
            "compareMinutes": 60,
            "retentionDays": 7,
        }
        record = {"version": 1, "link": "Shop", "container": "sales", "settings": settings}
        (store / "store.json").write_text(json.dumps(record))
        links = (tmp_path / "home" / "links.json").read_text()

        file = synapse_json(
            tmp_path / "a.json",
            f"""
linked = {{"spark.synapse.linkedService": "Shop", "spark.cosmos.container": "sales"}}
direct = {{
    "spark.cosmos.accountEndpoint": "{endpoint}",
    "spark.cosmos.auth.type": "ServicePrincipal",
    "spark.cosmos.database": "Shop",
    "spark.cosmos.container": "sales",
}}
placeholder = {{**direct, "spark.cosmos.accountEndpoint": "<yours>", "spark.cosmos.database": "b"}}
def write(id, options):
    rows = spark.createDataFrame([(id,)], "id string")
    rows.write.format("cosmos.oltp").options(**options).mode("append").save()
def count(options):
    return spark.read.format("cosmos.olap").options(**options).load().count()
""",
            "write('1', linked); print(count(linked))",
            "write('2', direct); print(count(linked), count(direct))",
            "write('3', placeholder); print(count(placeholder))",
            """print(count({"spark.synapse.linkedService": "sandbox", "spark.cosmos.container": "products"}) > 0)""",  # noqa: E501
            f"""
from azure.cosmos import CosmosClient
sales = CosmosClient("{endpoint}", "key").get_database_client("Shop").get_container_client("sales")
print(sorted(item["id"] for item in sales.read_all_items()))
""",
            "import cosmos_gestures; print(len(cosmos_gestures.read_pandas('Shop', 'sales')))",
            "print([len(cosmos_gestures.read_arrow('Shop', c, True)) for c in ['sales', 'no']])",
            f"""
spark.conf.set("spark.sql.catalog.c", "com.azure.cosmos.spark.CosmosCatalog")
spark.conf.set("spark.sql.catalog.c.spark.cosmos.accountEndpoint", "{endpoint}")
spark.sql("CREATE TABLE IF NOT EXISTS c.new.t USING cosmos.oltp TBLPROPERTIES(partitionKeyPath='/k')")
print(spark.table("c.new.t").columns, spark.table("c.other.t").count(), spark.table("c.b.sales").count())
""",  # noqa: E501
            "cosmos_gestures.connect('Shop')",
        )
        output = tmp_path / "out.ipynb"
        run = command("run", file, "--sandbox", "--json", "--output", output)
        *others, refusal = statuses(finish(run, code=1)).values()

        assert others == ["ok"] * 9
        assert "With --sandbox no other account can be reached" in refusal
        assert printed(output) == "1\n2 2\n1\nTrue\n['1', '2']\n2\n[2, 0]\n['id', 'k'] 0 1\n"
        assert (tmp_path / "home" / "links.json").read_text() == links
        elsewhere.setblocking(False)
        with pytest.raises(BlockingIOError):
            elsewhere.accept()


@pytest.mark.long
def test_cells_are_in_the_notebooks_language_and_waits_for_streams_end(command, tmp_path):
    file = synapse_json(
        tmp_path / "a.json",
        'val query = spark.readStream.format("rate").load().writeStream.format("noop").start()\n'
        "query.awaitTermination()",
        "%%pyspark\nspark.streams.awaitAnyTermination()",
        "%%pyspark\nimport time\nwhile spark.streams.active[0].isActive: time.sleep(1)",
        "%%pyspark\ntime.sleep(3); print('not cut')",
        {"source": "SELECT 1", "metadata": {"microsoft": {"language": "sparksql"}}},
        "println(query.isActive)",
        'display(spark.readStream.format("rate").load())',
        language="scala",
    )
    output = tmp_path / "out.ipynb"
    run = command("run", file, "--json", "--stream-seconds", "1", "--output", output)
    assert list(statuses(finish(run)).values()) == ["ok"] * 7
    assert printed(output) == "not cut\ntrue\n"
    shown = json.loads(output.read_text())["cells"][-1]["outputs"][-1]
    assert "Latest" in "".join(shown["data"]["text/plain"])
