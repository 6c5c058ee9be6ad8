"""What notebooks from Synapse, Fabric and Databricks expect of a kernel."""

import json
import re
import tempfile
import textwrap
from pathlib import Path

import pytest
from livekernel import Notebook

from cosmos_gestures.node import BUILT

LANGUAGES = ["python", pytest.param("scala", marks=pytest.mark.long)]
LISTED = json.loads((BUILT / "patterns.json").read_text(encoding="utf-8"))["utilities"]


def in_language(language, code):
    return f"%scala\n{code}" if language == "scala" else code.replace("true", "True")


def write_notebook(path, *sources, language="python", parameters=None):
    cells = [
        {
            "cell_type": "code",
            "source": source.splitlines(True),
            "metadata": {"tags": ["parameters"] if index == parameters else []},
        }
        for index, source in enumerate(sources)
    ]
    content = {"metadata": {"language_info": {"name": language}}, "cells": cells}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"properties": content} if path.suffix == ".json" else content))


def error_output(notebook, source):
    """The error as a client gets it."""
    request = notebook.client.execute(source, stop_on_error=False)
    while True:
        message = notebook.client.get_iopub_msg(timeout=120)
        if message["msg_type"] == "error" and message["parent_header"]["msg_id"] == request:
            assert notebook.reply(request)["ename"] == message["content"]["ename"]
            return message["content"]


def test_python_and_scala_have_the_calls_that_check_accepts(notebook):
    for root, groups in LISTED.items():
        public = "[name for name in vars({}) if name[0] != '_' and name != 'mssparkutils']"
        assert notebook.value(public.format(root)) == list(groups)
        for group, calls in groups.items():
            assert notebook.value(public.format(f"{root}.{group}")) == calls
            owner = "dbutils" if root == "dbutils" else "SynapseUtilities"
            kind = f"spark._jvm.Class.forName('cosmosgestures.utilities.{owner}${group}$')"
            methods = notebook.value(
                f"[method.getName() for method in {kind}.getDeclaredMethods()]"
            )
            assert {name for name in methods if "$" not in name} == set(calls)


def test_a_run_has_parameters_and_placeholders_and_starts_no_spark(tmp_path, monkeypatch):
    monkeypatch.setenv("COSMOS_GESTURES_PARAMETERS", '{"day": "Monday"}')
    monkeypatch.setenv("COSMOS_GESTURES_SANDBOX_RUN", "1")
    write_notebook(tmp_path / "timed.ipynb", "%%time\nprint(None)")
    with Notebook("cosmos-gestures-scala", tmp_path) as notebook:
        assert notebook.run("%run timed").stdout.startswith("None\n")
        cell = notebook.run(
            """%python
import base64, notebookutils, pyspark
from notebookutils import mssparkutils
from notebookutils.mssparkutils.credentials import getConnectionStringOrCreds
from pyspark.dbutils import DBUtils
dbutils.widgets.text("day", "Sunday")
print(DBUtils(spark).widgets.get("day"), getConnectionStringOrCreds("shop")[:16])
base64.b64decode(notebookutils.credentials.getSecret("vault", "my-key"), validate=True)
print(pyspark.SparkContext._gateway, isinstance(sqlContext, pyspark.SQLContext))"""
        )
    assert cell.stdout == "Monday AccountEndpoint=\nNone True\n"


class TestSecrets:
    @pytest.mark.parametrize("language", ["python", "scala"])
    def test_come_from_the_environment_and_are_not_shown(self, notebook, account_key, language):
        show = "println" if language == "scala" else "print"
        vault = 'notebookutils.credentials.getSecret("https://v.vault.azure.net/", "sandbox-key")'
        scope = 'dbutils.secrets.get(scope = "cosmos", key = "sandbox-key")'
        code = f'{show}({vault} == "{account_key}")\n{show}("a " + {scope})\n{scope}'
        cell = notebook.run(in_language(language, code))
        assert cell.stdout.lower() == "true\na [redacted]\n"
        assert cell.result.strip("'") == "[REDACTED]"

    def test_a_scope_can_have_its_own(self, notebook):
        notebook.run("import os; os.environ.update(COSMOS_PIN='1', COSMOS_TEAM_A__PIN='2')")
        both = "[dbutils.secrets.get(scope, 'pin') for scope in ['team-a', 'team-b']]"
        assert notebook.value(both) == ["2", "1"]

    @pytest.mark.parametrize("language", LANGUAGES)
    def test_a_missing_one_names_its_variable(self, notebook, language):
        error = notebook.fail(in_language(language, 'dbutils.secrets.get("s", "lake.key")'))
        assert error.startswith("SecretError: ") and "COSMOS_LAKE_KEY " in error
        assert len(error.splitlines()) <= 2


class TestFiles:
    @pytest.mark.parametrize("language", LANGUAGES)
    def test_are_in_the_workspace(self, notebook, home, language):
        lake = f"abfss://{language}@lake.dfs.core.windows.net"
        code = f"""
            mssparkutils.fs.put("{lake}/in/a b.txt", "é")
            mssparkutils.fs.append("{lake}/in/a b.txt", "2")
            mssparkutils.fs.append("{lake}/in/deep/new.txt", "3", true)
            dbutils.fs.cp("{lake}/in", "dbfs:/{language}/copy", true)
            dbutils.fs.mkdirs("dbfs:/{language}/out")
            mssparkutils.fs.mv("{lake}/copy", "{lake}/out")
            dbutils.fs.mv("{lake}/in/a b.txt", "{lake}/out")
            dbutils.fs.rm("{lake}/in", true)
            display(dbutils.fs.ls("{lake}/out"))
            dbutils.fs.head("{lake}/out/a b.txt", 2)"""
        cell = notebook.run(in_language(language, textwrap.dedent(code)))
        root = home / "workspace" / language
        files = {
            path.relative_to(root).as_posix(): path.read_text(encoding="utf-8")
            for path in root.rglob("*")
            if path.is_file()
        }
        assert files == {
            "out/a b.txt": "é2",
            "out/copy/a b.txt": "é2",
            "out/copy/deep/new.txt": "3",
        }
        assert cell.result.strip("'") == "é"
        assert f"{lake}/out/copy/<" in cell.tables[0]["text/html"]
        names = f'mssparkutils.fs.ls("{lake}/out")'
        if language == "scala":
            folders = f"%scala\n{names}.filter(_.isDir).map(_.name).head"
        else:
            folders = f"[file.name for file in {names} if file.isDir][0]"
        assert notebook.run(folders).result.strip("'") == "copy"

    def test_a_plain_path_is_the_lakes_even_for_root(self, notebook, home):
        notebook.run("mssparkutils.fs.put('/cosmos-plain/a.txt', 'x')")
        assert (home / "workspace" / "cosmos-plain" / "a.txt").read_text() == "x"
        assert notebook.value("spark.read.text('/cosmos-plain').first().value") == "x"
        assert "cosmos-plain/" in notebook.value("[file.name for file in dbutils.fs.ls('/')]")
        notebook.run("dbutils.fs.rm('/cosmos-plain', True)")
        assert not (home / "workspace" / "cosmos-plain").exists()

    def test_of_the_machine_are_removed_only_by_name(self, notebook):
        # Not in the temporary folder, which notebooks may clean.
        with tempfile.TemporaryDirectory(dir="/var/tmp") as folder:
            own = Path(folder, "own")
            own.touch()
            assert f"write file:{own}" in notebook.fail(f"dbutils.fs.rm('{own}')")
            assert own.exists()
            notebook.run(f"dbutils.fs.rm('file:{own}')")
            assert not own.exists()

    @pytest.mark.parametrize(
        ("call", "words"),
        [
            ("put('dbfs:/kept/a', 'new')", "Pass overwrite"),
            ("rm('dbfs:/kept')", "Pass recurse"),
            ("cp('dbfs:/kept/a', 'abfss://kept@lake/a')", "onto or into itself"),
            ("mv('dbfs:/kept', 'dbfs:/kept/inner', True)", "onto or into itself"),
            ("rm('.', True)", "may not remove"),
            ("head('dbfs:/kept/none')", "does not exist"),
        ],
    )
    def test_are_not_lost_by_mistake(self, notebook, call, words):
        notebook.run("dbutils.fs.put('dbfs:/kept/a', 'old', True)")
        error = notebook.fail(f"dbutils.fs.{call}")
        assert words in error and len(error.splitlines()) <= 3
        assert notebook.run("%fs head dbfs:/kept/a").result == "'old'"


def test_widgets_are_shared_by_every_language(notebook):
    notebook.run('%scala\ndbutils.widgets.dropdown("city", "Oslo", Seq("Oslo", "Rome"))')
    assert notebook.value("[dbutils.widgets.get('city'), getArgument('no', '1')]") == ["Oslo", "1"]
    [table] = notebook.run("%sql SELECT '${city}' AS a, :city AS b").tables
    assert "Oslo  Oslo" in table["text/plain"]
    error = notebook.fail("dbutils.widgets.removeAll(); dbutils.widgets.get('city')")
    assert 'no widget "city"' in error


class TestMagics:
    def test_of_databricks(self, notebook):
        assert notebook.run("%python\n6 * 7").result == "42"
        assert notebook.run("%md # A {b}\n$c").displays[0]["text/markdown"] == "# A {b}\n$c"
        assert notebook.run("%sh x=1\necho $x; false").stdout == "1\n"
        assert "status 3" in notebook.fail("%sh -e\nexit 3")
        assert "%fs has ls" in notebook.fail("%fs mounts")

    def test_a_language_can_be_in_the_metadata_alone(self, notebook):
        client, content = notebook.client, {"code": "CREATE TEMP VIEW meta AS SELECT 1"}
        metadata = {"microsoft": {"language": "sparksql"}}
        request = client.session.msg(
            "execute_request", {**content, "silent": False}, metadata=metadata
        )
        client.shell_channel.send(request)
        assert notebook.reply(request["header"]["msg_id"])["status"] == "ok"
        assert notebook.value("spark.catalog.dropTempView('meta')")

    @pytest.mark.parametrize("language", LANGUAGES)
    def test_displays(self, notebook, language):
        code = (
            'displayHTML("<b>a</b>")\nsqlContext.range(2).display()\ndisplay(spark.range(2), true)'
        )
        cell = notebook.run(in_language(language, code))
        assert cell.displays[0]["text/html"] == "<b>a</b>"
        assert ["stddev" in table["text/plain"] for table in cell.tables] == [False, True]


class TestOtherNotebooks:
    def test_run_shares_variables_and_takes_synapses_parameters(self, notebook):
        path = notebook.folder / "My Setup.json"
        write_notebook(path, "size = 1", "doubled = size * 2", parameters=0)
        notebook.run('%run /folder/My Setup {\n  "size": 4\n}')
        assert notebook.value("doubled") == 8
        notebook.run('%run "My Setup"')
        assert notebook.value("doubled") == 2

    def test_run_takes_databricks_widgets_and_exports(self, notebook):
        write_notebook(notebook.folder / "lib" / "first.ipynb", "%run ./second")
        (notebook.folder / "lib" / "second.py").write_text(
            "# Databricks notebook source\nprint(dbutils.widgets.get('x'))\n\n"
            "# COMMAND ----------\n\n# MAGIC %sql\n# MAGIC SELECT 1\n"
        )
        cell = notebook.run('%run\n./lib/first.ipynb $x="a b"')
        assert (cell.stdout, len(cell.tables)) == ("a b\n", 1)

    def test_run_leaves_scripts_to_ipython(self, notebook):
        (notebook.folder / "tool.py").write_text("import sys; print(sys.argv[1:])")
        cell = notebook.run("word = 'b'\n%run tool.py a $word\n%run -i tool\n%run tool {word}")
        assert cell.stdout == "['a', 'b']\n[]\n['b']\n"

    def test_a_failure_says_where(self, notebook):
        write_notebook(notebook.folder / "broken.ipynb", "", "1\nspark.table('nowhere')")
        assert "broken.ipynb, cell 2, line 2: spark.table" in notebook.fail("%run broken")
        write_notebook(notebook.folder / "loop.ipynb", "%run loop")
        assert len(notebook.fail("%run loop").splitlines()) == 2
        assert notebook.fail("%run ./absent").startswith("NotebookError: There is no notebook")

    def test_notebook_run_has_variables_of_its_own_in_each_thread(self, notebook):
        leave = "mssparkutils.notebook.exit(f'{own}{dbutils.widgets.get(\"own\")}')"
        write_notebook(notebook.folder / "child.ipynb", "own = 0", leave, "1 / 0", parameters=0)
        cell = notebook.run(
            "from concurrent.futures import ThreadPoolExecutor\nown = 'mine'\n"
            "run = lambda n: mssparkutils.notebook.run('child', 90, {'own': n})\n"
            "[*ThreadPoolExecutor().map(run, [1, 2]), own]"
        )
        assert cell.result == "['11', '22', 'mine']"

    @pytest.mark.long
    def test_scala_runs_scala(self, notebook):
        write_notebook(
            notebook.folder / "sum.ipynb",
            "val step = 0",
            "val total = sc.parallelize(1 to 2).map(_ + step).reduce(_ + _)",
            "mssparkutils.notebook.exit(total.toString)",
            language="scala",
            parameters=0,
        )
        cell = notebook.run(
            "%scala\nval step = 100\n"
            'val got = mssparkutils.notebook.run("sum", 90, Map("step" -> 10))\n'
            "(got, sc.parallelize(1 to 2).map(_ + step).reduce(_ + _))"
        )
        assert cell.result == "(23,203)"
        assert notebook.fail('%run sum {"step": 1}') == "Notebook exited: 5"
        assert notebook.run("%scala\ntotal").result == "5"

    @pytest.mark.parametrize("language", ["python", "scala"])
    def test_exit_ends_the_cell_with_its_value(self, notebook, language):
        error = error_output(notebook, in_language(language, 'dbutils.notebook.exit(" a\\nb")'))
        assert (error["ename"], error["evalue"]) == ("NotebookExit", " a\nb")
        assert error["traceback"] == ["Notebook exited:  a b"]


def scala(code, name):
    return pytest.param(f"%%spark\n{code}", name, marks=pytest.mark.long)


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("%%csharp\nvar a = 1;", "C#"),
        ("%%sparkr\na <- 1", "R"),
        ("dbutils.fs.mount('a', 'b')", "dbutils.fs.mount"),
        ("mssparkutils.env.getUserName()", "mssparkutils.env.getUserName"),
        ("f'{notebookutils.nbResPath}/a'", "notebookutils.nbResPath"),
        ("TokenLibrary.getSecret('a', 'b')", "TokenLibrary.getSecret"),
        ("spark.read.synapsesql('a.b.c')", "synapsesql"),
        ("import com.microsoft.spark.sqlanalytics", "com.microsoft.spark.sqlanalytics"),
        ("from synapse.ml.cognitive import *", "synapse.ml"),
        (
            "spark.read.format('com.microsoft.kusto.spark.datasource').load()",
            "com.microsoft.kusto.spark",
        ),
        ("spark.readStream.format('cloudFiles').load()", "cloudFiles"),
        (
            "spark.udf.registerJavaFunction('f', 'com.azure.cosmos.spark.udf.Get')",
            "com.azure.cosmos.spark.udf",
        ),
        scala('dbutils.fs.mount(source = "a", mountPoint = "b")', "dbutils.fs.mount"),
        scala("dbutils.notebook.getContext.tags", "dbutils.notebook.getContext"),
        scala("val a: String = mssparkutils.env.getUserName()", "mssparkutils.env.getUserName"),
        scala('TokenLibrary.getSecret("a", "b")', "TokenLibrary.getSecret"),
        scala("import com.microsoft.azure.cosmosdb.spark._", "com.microsoft.azure.cosmosdb.spark"),
    ],
)
def test_what_cannot_run_is_one_short_error(notebook, source, name):
    error = notebook.fail(source)
    assert error.startswith(f"UnsupportedError: {name} is not available on the local runtime.")
    assert len(error.splitlines()) <= 2


class TestTraces:
    FAILING = "selectExpr(\"raise_error('boom')\")"

    @pytest.mark.parametrize(
        "source",
        [
            f"spark.range(1).{FAILING}.collect()",
            "%%sql\nSELECT raise_error('boom')",
            f"spark.readStream.format('rate').load().{FAILING}"
            ".writeStream.format('noop').start().awaitTermination()",
            pytest.param(f"%%spark\nspark.range(1).{FAILING}.collect()", marks=pytest.mark.long),
        ],
        ids=["job", "sql", "stream", "scala"],
    )
    def test_a_failure_shows_its_cause_and_tb_the_rest(self, notebook, source):
        error = notebook.fail(source).splitlines()
        assert re.match(r"\w*RuntimeException: .*boom", error[0]) and len(error) <= 3
        whole = notebook.start("%tb")
        notebook.wait_until(lambda: whole.idle)
        assert "\tat org.apache.spark" in whole.error

    @pytest.mark.long
    def test_a_failed_batch_function_shows_its_own_lines(self, notebook):
        cell = notebook.attempt(
            "spark.readStream.format('rate').load()"
            ".writeStream.foreachBatch(lambda *_: 1 / 0).start().awaitTermination()"
        )
        notebook.wait_until(lambda: cell.streams[0]["state"] == "failed")
        for shown in [cell.error, cell.streams[0]["error"]]:
            assert "ZeroDivisionError" in shown and "clientserver.py" not in shown

    def test_a_python_function_shows_its_own_lines(self, notebook):
        error = notebook.fail("sc.parallelize([0], 1).map(lambda n: 1 / n).collect()")
        assert "ZeroDivisionError" in error and len(error.splitlines()) <= 7

    @pytest.mark.parametrize("language", LANGUAGES)
    def test_a_wrong_query_shows_no_plan_and_a_missing_file_its_place(self, notebook, language):
        error = notebook.fail(in_language(language, 'spark.range(1).select("nope")'))
        assert "`nope`" in error and "Range" not in error
        read = 'spark.read.csv("abfss://none@lake/a.csv")'
        assert "Put it at" in notebook.fail(in_language(language, read))
