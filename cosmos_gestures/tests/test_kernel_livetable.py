"""`display` of a stream, in a real kernel."""

import pytest
from containers import numbered

TABLE = "application/vnd.cosmos-gestures.table+json"
RATE = 'spark.readStream.format("rate").option("rowsPerSecond", 50).load()'


def feed_of(container):
    return f"spark.readStream.load(format='cosmos.oltp.changeFeed', **{container.options()})"


def table_of(cell):
    [shown] = cell.tables
    return shown[TABLE]


def test_the_latest_rows_replace_the_others_until_stop(notebook, new_container, service):
    source = new_container(numbered(30))
    cell = notebook.run(f"display({feed_of(source)}.select('n'), rows=3)")
    assert len(table_of(cell)["rows"]) == 3
    assert cell.streams[0]["label"] == f"{source.name} → display"

    for n in (100, 101):
        source.upsert(numbered(1, start=n))
        notebook.wait_until(lambda n=n: table_of(cell)["rows"][0] == [str(n)])
    notebook.stop_stream(cell, service)
    rows = table_of(cell)["rows"]
    assert (rows[:2], len(rows), cell.streams[0]["rows"]) == ([["101"], ["100"]], 3, 32)
    assert cell.tables[0]["text/plain"].endswith("(Latest 3 rows)")


@pytest.mark.long
def test_an_aggregate_shows_its_current_result(notebook, new_container):
    source = new_container(numbered(9))
    notebook.run(f"{feed_of(source)}.createOrReplaceTempView('live_feed')")
    cell = notebook.run("%%sql\nSELECT n % 2 AS odd, count(*) FROM live_feed GROUP BY 1 ORDER BY 1")
    assert table_of(cell)["rows"] == [["0", "5"], ["1", "4"]]
    source.upsert(numbered(3, start=9))
    notebook.wait_until(lambda: table_of(cell)["rows"] == [["0", "6"], ["1", "6"]])
    assert not table_of(cell)["latest"]


@pytest.mark.long
def test_scala_shows_windows_before_they_close(notebook):
    windows = '.withWatermark("timestamp", "1 hour").groupBy(window($"timestamp", "1 day")).count()'
    cell = notebook.run(f"%%spark\ndisplay({RATE}{windows}, rows = 2)")
    notebook.wait_until(lambda: len(table_of(cell)["rows"]) == 2)
    assert table_of(cell)["latest"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (f"display({RATE}, summary=True)", "A stream has no summary"),
        (f"display({RATE}, rows=0)", "ask for at least one"),
        (f"display({RATE}.orderBy('value'))", "Sorting is not supported on streaming"),
    ],
    ids=["summary", "rows", "sort"],
)
def test_what_cannot_be_shown_starts_nothing(notebook, call, cause):
    assert cause in notebook.fail(call)
    assert notebook.value("len(spark.streams.active)") == 0


@pytest.mark.long
def test_a_failure_in_the_first_batch_fails_the_cell(notebook, new_container):
    stream = feed_of(new_container(numbered(1)))
    assert "no luck" in notebook.fail(f"display({stream}.selectExpr(\"raise_error('no luck')\"))")
