"""`spark`, `display`, progress, interrupts, errors and streams, in a real kernel."""

import subprocess
import sys

import pytest
from containers import numbered
from livekernel import FRAMES, STREAM

SLEEP = "reflect('java.lang.Thread', 'sleep', id * 600000)"
SLEEPING_JOB = f'spark.range(0, 2, 1, 2).selectExpr("{SLEEP}")'
RATE_STREAM = 'spark.readStream.format("rate").option("rowsPerSecond", 50).load()'


def in_language(language, code):
    return f"%%spark\n{code}" if language == "scala" else code


def shows_progress(cell, text):
    return any(text in shown["text/plain"] for shown in cell.history)


def test_plain_ipython_loads_the_extension_and_starts_spark_on_first_use(
    tmp_path, tmp_path_factory
):
    profiles, script = tmp_path_factory.mktemp("ipython"), tmp_path / "script.ipy"
    script.write_text(
        """
get_ipython().register_magic_function(lambda line, cell: print("theirs"), "cell", "sql")
%load_ext cosmos_gestures
get_ipython().run_cell("%%sql\\nSELECT 1")

import cosmos_gestures.frames
from pyspark import SparkContext
from pyspark.sql import SparkSession, functions
print(isinstance(spark, SparkSession), "read" in dir(spark), cosmos_gestures.frames.describe().data)
print("started:", SparkContext._gateway is not None)

answer = functions.lit(42).alias("answer")
display(spark.range(1).select(answer))
print(SparkSession.builder.enableHiveSupport().getOrCreate() is cosmos_gestures.spark_session())
"""
    )
    result = subprocess.run(
        [sys.executable, "-m", "IPython", f"--ipython-dir={profiles}", script],
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert result.stdout.splitlines() == [
        *("theirs", "True True {'frames': []}", "started: False"),
        *("answer", "------", "    42", "(1 row)", "True"),
    ]
    [remark] = result.stderr.splitlines()
    assert remark.startswith("Warning: %%sql belongs to another extension")
    assert list(tmp_path.iterdir()) == [script]


def test_loading_the_extension_in_our_kernel_changes_nothing(notebook):
    # IPython itself would answer if an earlier cell had loaded it.
    notebook.run(
        "before = spark; get_ipython().extension_manager.loaded.discard('cosmos_gestures')"
    )
    assert notebook.run("%load_ext cosmos_gestures").order == []
    assert notebook.value("[spark is before, sc is spark.sparkContext]") == [True, True]


def test_pyspark_cells_are_python_with_its_results_and_line_numbers(notebook):
    assert notebook.run("%%pyspark\nsix = 6\nsix * 7").result == "42"
    assert "line 3" in notebook.fail("%%pyspark\nsix\n1 / 0")


class TestDisplay:
    @pytest.mark.parametrize("language", ["python", "scala"])
    def test_is_bounded(self, notebook, language):
        code = 'display(spark.range(1000000000000L).selectExpr("id", "repeat(\'x\', 99999)"))'
        code = code if language == "scala" else code.replace("0L", "0")
        [table] = notebook.run(in_language(language, code)).tables
        assert table["text/html"].count("<tr>") == 101
        assert len(table["text/html"]) < 100_000
        assert table["text/plain"].endswith("(First 100 rows; there are more)")

    def test_keeps_text_as_text_and_null_apart(self, notebook):
        [table] = notebook.run(
            r"display(spark.createDataFrame([('<img src=x>\x1b[2J', 'null', None, 2**53 + 1,"
            " [{'k': None}])],"
            " '`<b>` string, a string, a string, `b.c` long, d array<struct<k: int>>'))"
        ).tables
        assert "<img" not in table["text/html"] and "<b>" not in table["text/html"]
        assert table["text/html"].count(">null</i>") == 1
        header, _, row, _ = table["text/plain"].splitlines()
        assert header.split() == ["<b>", "a", "a", "b.c", "d"]
        assert row == r'<img src=x>\x1b[2J  null  NULL  9007199254740993  [{"k":null}]'

    def test_gives_the_grid_every_row_and_digit_and_other_viewers_a_small_table(self, notebook):
        [table] = notebook.run(
            "display(spark.range(9000).selectExpr('id + 9007199254740993 AS big',"
            " 'CAST(0 AS DECIMAL(20, 9)) AS d', 'unhex(\"0AFF\") AS b', 'array(id) AS a',"
            " 'DATE \"2026-01-02\" AS day', 'NULL AS n'), rows=9000)"
        ).tables
        grid = table["application/vnd.cosmos-gestures.table+json"]
        assert (grid["version"], len(grid["rows"]), grid["more"]) == (1, 9000, False)
        assert grid["columns"][3] == {"name": "a", "type": "array<bigint>", "numeric": False}
        first = ["9007199254740993", "0.000000000", "[0A FF]", "[0]", "2026-01-02", None]
        assert grid["rows"][0] == first
        for fallback in (table["text/html"], table["text/plain"]):
            assert len(fallback) < 120_000 and "rows; there are more" in fallback

    def test_shows_a_frame_with_no_rows_or_columns(self, notebook):
        [table] = notebook.run("display(spark.range(0).drop('id'))").tables
        assert table["text/plain"].endswith("(0 rows)")

    def test_takes_a_row_count_and_summary(self, notebook):
        few, summary = notebook.run(
            "display(spark.range(9), rows=2); display(spark.range(9), summary=True)"
        ).tables
        assert "First 2 rows" in few["text/plain"]
        assert "mean     4.0" in summary["text/plain"]

    def test_passes_other_objects_to_ipython(self, notebook):
        cell = notebook.run(
            "display(1, {'text/plain': 'x'}); display({'text/plain': 'raw'}, raw=True)"
        )
        assert cell.order == ["1", "{'text/plain': 'x'}", "raw"]


@pytest.mark.parametrize(
    "source",
    [
        f"{SLEEPING_JOB}.collect()",
        pytest.param(f"%%spark\n{SLEEPING_JOB}.collect()", marks=pytest.mark.long),
        pytest.param(
            f"%%sql\nSELECT {SLEEP} FROM range(0, 2, 1, 2) ORDER BY id DESC", marks=pytest.mark.long
        ),
    ],
    ids=["python", "scala", "sql"],
)
def test_a_job_shows_progress_and_an_interrupt_cancels_it_but_no_stream(notebook, source):
    notebook.run(f"stream = {RATE_STREAM}.writeStream.format('noop').start()")
    cell = notebook.start(source)
    notebook.wait_until(lambda: shows_progress(cell, "1 of 2 tasks"))
    assert "KeyboardInterrupt" in notebook.interrupt(cell).error
    assert cell.stderr == ""
    assert [shown["text/plain"] for shown in cell.displays] == [""]
    # Both cores are free again only if the sleeping task has ended.
    both = "sc.parallelize([1, 2], 2).barrier().mapPartitions(lambda part: part).sum()"
    assert notebook.value(f"[stream.isActive, stream.stop(), {both}]") == [True, None, 3]


@pytest.mark.parametrize("language", ["python", "scala", "sql"])
class TestFromTheFormats:
    def cell(self, language, container, options, then):
        pairs = container.options(options).items()
        if language == "sql":
            listed = ", ".join(f"{name} '{value}'" for name, value in pairs)
            return (
                f"%%sql\nCREATE OR REPLACE TEMP VIEW v USING cosmos.oltp OPTIONS ({listed}); {then}"
            )
        calls = "".join(f'.option("{name}", "{value}")' for name, value in pairs)
        view = f'spark.read.format("cosmos.oltp"){calls}.load().createOrReplaceTempView("v")'
        return in_language(language, f'{view}\nspark.sql("{then}").collect()')

    def test_a_wrong_option_shows_its_message_alone(self, notebook, new_container, language):
        source = self.cell(language, new_container(), {"read.maxItemCount": "many"}, "SELECT 1")
        message, *place = notebook.fail(source).splitlines()
        assert message.startswith("CosmosError: ") and "maxItemCount" in message
        assert len(place) == (language == "scala")

    def test_a_failed_task_shows_its_message_alone(self, notebook, new_container, language):
        container = new_container([{"id": "1", "pk": "a"}])
        error = notebook.fail(
            self.cell(language, container, {}, "INSERT INTO v SELECT 'a/b' AS id, 'a' AS pk")
        )
        assert error.startswith("CosmosError: ") and "a/b" in error
        assert "org.apache" not in error

    def test_a_warning_is_shown_in_its_cell(self, notebook, new_container, language):
        name = {
            "python": "read.maxitemcount",
            "scala": "read.MaxItemCount",
            "sql": "READ.maxItemCount",
        }[language]
        cell = notebook.run(
            self.cell(language, new_container(numbered(1)), {name: "5"}, "SELECT * FROM v")
        )
        [warning] = cell.stderr.splitlines()
        assert warning.startswith("Warning: ") and "spark.cosmos.read.maxItemCount" in warning


class TestStreams:
    def test_status_is_live_and_stop_reaches_a_busy_kernel(self, notebook, service):
        cell = notebook.run(
            f"q = {RATE_STREAM}.writeStream.format('noop').queryName('ticks').start()"
        )
        assert [(s["label"], s["state"]) for s in cell.streams] == [("ticks", "running")]
        busy = notebook.start("print('busy', flush=True)\nwhile True: pass")
        notebook.wait_until(lambda: busy.stdout and cell.streams[0]["rowsPerSecond"] > 0)
        notebook.stop_stream(cell, service)
        notebook.wait_until(lambda: service("streams/list", {})["streams"] == [])
        assert notebook.interrupt(busy).displays == []
        [shown] = (shown for shown in cell.displays if STREAM in shown)
        assert shown["text/plain"] == f"Stream ticks: stopped, {shown[STREAM]['rows']:,} rows"

    def test_one_that_ends_within_its_cell_is_shown(self, notebook, new_container):
        source = new_container(numbered(7))
        cell = notebook.run(
            f"spark.readStream.load(format='cosmos.oltp.changeFeed', **{source.options()})"
            ".writeStream.format('noop').trigger(availableNow=True).start().awaitTermination()"
        )
        notebook.wait_until(lambda: cell.streams[0]["state"] == "stopped")
        assert cell.streams[0]["rows"] == 7

    def test_a_failure_shows_its_cause(self, notebook, new_container):
        options = {**new_container().options(), "checkpointLocation": "/failing"}
        cell = notebook.attempt(
            f"{RATE_STREAM}.selectExpr(\"'a/b' AS id\", \"'k' AS pk\")"
            f".writeStream.start(format='cosmos.oltp', **{options}).awaitTermination()"
        )
        notebook.wait_until(lambda: cell.streams[0]["state"] == "failed")
        assert "a/b" in cell.streams[0]["error"]
        assert cell.error == f"CosmosStreamError: {cell.streams[0]['error']}"

    @pytest.mark.parametrize("language", ["python", "scala"])
    @pytest.mark.parametrize(
        "wait",
        [
            ".awaitTermination()",
            pytest.param(
                "\nspark.streams.resetTerminated()\nspark.streams.awaitAnyTermination()",
                marks=pytest.mark.long,
            ),
        ],
        ids=["one", "any"],
    )
    def test_waiting_can_be_interrupted(self, notebook, language, wait):
        code = f'{RATE_STREAM}.writeStream.format("noop").start(){wait}'
        cell = notebook.start(in_language(language, code))
        notebook.wait_until(lambda: cell.streams and cell.streams[0]["rows"])
        assert not cell.idle
        [line] = notebook.interrupt(cell).error.splitlines()
        assert line.startswith("KeyboardInterrupt: ")
        assert notebook.run(in_language(language, "spark.range(3).count()")).result == "3"
        assert notebook.value("len(spark.streams.active)") == 1


def test_frames_of_every_language_are_described(notebook):
    notebook.run(
        f"seen_python = spark.range(1)\n{RATE_STREAM}.select('value').createTempView('seen_view')"
    )
    notebook.run(
        '%%spark\nval seen_scala = 1\nval seen_scala = Seq(1).toDF("n")\n'
        "lazy val seen_lazy: DataFrame = ???\ndef seen_method: DataFrame = ???"
    )
    frames = notebook.bundle(FRAMES)["application/json"]["frames"]
    assert [list(frame.values()) for frame in frames if frame["name"].startswith("seen")] == [
        ["seen_python", "python", False, [{"name": "id", "type": "bigint"}]],
        ["seen_scala", "scala", False, [{"name": "n", "type": "int"}]],
        ["seen_view", "sql", True, [{"name": "value", "type": "bigint"}]],
    ]
