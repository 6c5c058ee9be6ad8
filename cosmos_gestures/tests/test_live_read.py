"""`read_arrow` and `read_pandas` on the live container."""

import json
import re
import socket
import subprocess
import sys
import warnings
from decimal import Decimal

import psutil
import pytest
from containers import numbered
from livekernel import TIMEOUT

from cosmos_gestures import read_arrow, read_pandas
from cosmos_gestures.service import ServiceError

BIG = 9007199254740993
AWKWARD = [
    {
        "id": "a",
        "long": BIG,
        "huge": 10**30 + 1,
        "x": 0.1,
        "ok": True,
        "mixed": [1, {"k": BIG}],
        "City": "Oslo",
        "city": "Rome",
        "to": {"n": -BIG, "legs": [{"ns": [BIG, None], "tags": {}}, None]},
        "empty": {},
        "none": None,
        "at": "2026-03-01T10:00:00Z",
        'say "hi"\n': 'é😀\n\\"',
        "__proto__": 1,
    },
    {"id": "b", "long": None, "x": 3, "mixed": 4, "to": {"legs": []}, "list": []},
    {"id": "c", "x": 1e300, "mixed": "4", "to": None, "wide": "w" * 1_500_000},
]


def read_both(spark, notices, container, query=None):
    """The table, after checking that Spark has the same columns, rows and warnings."""
    frame = container.load(spark, query and {"read.customQuery": query})
    expected = [row.asDict(recursive=True) for row in frame.collect()]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        table = read_arrow("sandbox", container.name, live=True, query=query)
    # As text, so that the columns' order counts, 3 is not 3.0, and NaN equals itself.
    assert repr(table.to_pylist(maps_as_pydicts="strict")) == repr(expected)
    assert table.column_names == frame.columns
    assert sorted(str(warning.message) for warning in caught) == sorted(notices())
    assert {warning.filename for warning in caught} <= {__file__}
    table.validate(full=True)
    return table, len(caught)


@pytest.mark.parametrize(
    ("items", "query", "count"),
    [
        (AWKWARD, None, 3),
        (AWKWARD, "SELECT VALUE c.to.legs FROM c", 2),
        (AWKWARD[1:2], "SELECT c.id, c.x FROM c WHERE c.x < 0", 0),
        (AWKWARD[1:2], "SELECT VALUE {} FROM c", 1),
        ([], None, 0),
    ],
)
def test_gives_what_spark_gives(spark, new_container, notices, items, query, count):
    table, _ = read_both(spark, notices, new_container(items, key="/id"), query)
    assert table.num_rows == count


def test_treats_what_the_sample_missed_as_spark_does(spark, new_container, notices):
    container = new_container()
    usual = (
        "string(id) id",
        "'one' pk",
        "id n",
        "id / 2 x",
        "map_filter(map('k', 1), (k, v) -> false) m",
    )
    container.save(spark.range(1200).selectExpr(*usual))
    odd = [{"n": "many", "x": "NaN", "m": {"k": [1]}}, {"x": "-Infinity", "late": 1}]
    container.upsert({"id": f"z{at}", "pk": "one", **item} for at, item in enumerate(odd))
    table, warned = read_both(spark, notices, container)
    assert (table.num_rows, warned) == (1202, 3)


def test_reads_more_ranges_than_it_asks_at_once(new_container):
    container = new_container(numbered(60))
    for _ in range(8):
        container.split()
    table = read_arrow("sandbox", container.name, live=True)
    assert table.sort_by("id").to_pylist() == numbered(60)


def test_pandas_keeps_every_digit(new_container):
    container = new_container(AWKWARD, key="/id")
    with pytest.warns(UserWarning, match="city is read as city_2"):
        frame = read_pandas("sandbox", container.name, live=True).set_index("id")
    first = frame.loc["a"]
    assert (first["long"], first["huge"], first["empty"]) == (BIG, Decimal(10**30 + 1), {})
    assert (first["to"]["n"], list(first["to"]["legs"][0]["ns"])) == (-BIG, [BIG, None])
    assert frame[["long", "ok"]].dtypes.astype(str).tolist() == ["Int64", "boolean"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("count", [0, 12])
def test_pandas_joins_pages_that_lack_values(new_container, count):
    values = {"n": BIG, "ok": True, "text": "a", "to": {"n": BIG}}
    container = new_container([{"id": str(at)} for at in range(count)], key="/id")
    container.upsert([{"id": "0", **values}][:count])
    for _ in range(4):
        container.split()
    frame = read_pandas("sandbox", container.name, live=True)
    assert list(frame.index) == list(range(count))
    assert frame.to_dict("records") == read_arrow("sandbox", container.name, live=True).to_pylist()


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"container": "prodcts", "live": True}, ServiceError, 'Did you mean "products"'),
        ({"live": True, "query": "SELECT * FORM c"}, ServiceError, "FORM"),
        ({"query": "SELECT * FROM c"}, ValueError, "Add live=True"),
        ({}, ServiceError, "has no analytical store"),
    ],
)
def test_a_wrong_call_names_its_cause(new_container, arguments, error, message):
    with pytest.raises(error, match=message):
        read_pandas(**{"link": "sandbox", "container": new_container().name, **arguments})


def test_the_cell_needs_neither_spark_nor_ipython(cli, new_container):
    query = "spark.cosmos.read.customQuery=SELECT * FROM c\nWHERE c.pk != \"k1\" -- it's '''"
    cell = cli("generate", "pandas", "sandbox", new_container(numbered(4)).name, "--option", query)
    script = f"{cell}\nimport sys; print(df.n.sum(), {{'pyspark', 'IPython'}} & set(sys.modules))"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("5 set()\n", "")


@pytest.mark.long
def test_a_cell_shows_its_ru_and_can_be_interrupted(notebook, new_container, cli):
    cell = notebook.run(cli("generate", "pandas", "sandbox", new_container(numbered(4)).name))
    [shown] = cell.displays
    assert re.fullmatch(r"Spent [\d.]+ RU", shown["text/plain"])
    [failure] = notebook.fail("read_pandas('sandbox', 'prodcts', live=True)").splitlines()
    assert 'Did you mean "products"' in failure

    with socket.create_server(("127.0.0.1", 0)) as silent:
        account = f"AccountEndpoint=http://127.0.0.1:{silent.getsockname()[1]}/;AccountKey=AAAA;"
        arguments = "--database", "d", "--connection-string-env", "ACCOUNT"
        cli("link", "add", "silent", *arguments, env={"ACCOUNT": account})
        try:
            cell = notebook.start("read_pandas('silent', 'c', live=True)")
            silent.settimeout(TIMEOUT)
            with silent.accept()[0]:
                assert notebook.interrupt(cell).error.endswith("The read was interrupted.")
        finally:
            cli("link", "remove", "silent")


@pytest.mark.long
def test_a_read_outlives_the_service(new_container, home):
    container = new_container({**item, "N": 1} for item in numbered(30))
    killed = []

    def kill_service(*_):
        killed.append(psutil.Process(json.loads((home / "service.json").read_text())["pid"]))
        killed[0].kill()

    # The warning about `n` and `N` comes between the sample and the first page.
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = kill_service
        assert read_arrow("sandbox", container.name, live=True).num_rows == 30
    assert len(killed) == 1
