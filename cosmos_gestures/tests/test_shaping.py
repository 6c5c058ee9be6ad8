"""Cells with a pinned schema, a view, picked fields or times are run, in ANSI mode."""

import uuid

import pytest
from livekernel import FRAMES

ODD = """a.b `c` 'd' "é"; --"""
TEXT = """O'Fallon "\\ ${x} %_;\n東京"""
BIG = 2**53 + 1

ITEMS = [
    {"id": "1", "pk": "a", "code": 7, "n": BIG, "ship to": {ODD: TEXT, "zip": 1}, "lines": []},
    {"id": "2", "pk": "a", "code": "seven", "n": BIG - 1, "ship to": {ODD: "Bern", "zip": 3}},
    {"id": "3", "pk": "b", "code": {"k": 9}, "lines": [{ODD: "x", "q": 1}, {ODD: "y", "q": 2}]},
]

LANGUAGES = ["python", pytest.param("scala", marks=pytest.mark.long), "sql"]


@pytest.fixture(scope="module")
def container(new_container):
    return new_container(ITEMS)


@pytest.fixture
def load(notebook, generate, service, container):
    """Runs a load with these parts of a request, and returns its rows."""
    address = {"link": "sandbox", "container": container.name}

    def run(language, **parts):
        name = unique_name()
        source = "cosmos.olap" if "store" in parts else "cosmos.oltp"
        sample = service("items/columns", {**address, "format": source})
        request = {"language": language, "dataFrame": name, **sample, **parts}
        notebook.run(*generate("sandbox", container.name, request))
        return rows_of(notebook, name, language)

    return run


@pytest.fixture(autouse=True)
def ansi(notebook):
    before = notebook.value("spark.conf.get('spark.sql.ansi.enabled')")
    notebook.run("spark.conf.set('spark.sql.ansi.enabled', 'true')")
    yield
    notebook.run(f"spark.conf.set('spark.sql.ansi.enabled', {before!r})")


def unique_name():
    return f"df_{uuid.uuid4().hex[:8]}"


def say(notebook, language, code):
    notebook.run(f"%%spark\n{code}" if language == "scala" else code)


def rows_of(notebook, name, language):
    if language != "sql":
        say(notebook, language, f'{name}.createTempView("{name}")')
    return notebook.value(f"[row.asDict(True) for row in spark.table({name!r}).collect()]")


def where(path, operator, value=None):
    return {"path": path, "operator": operator, "value": value}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_view_becomes_code(load, language):
    view = {
        "columns": [["ship to", ODD], ["id"], ["unsampled"]],
        "filters": [where(["ship to", ODD], "!=", f"{TEXT}!"), where(["code"], "!=", 8)],
        "sort": [{"path": ["ship to", "zip"], "descending": True}],
    }
    assert load(language, view=view) == [
        {f"ship to_{ODD}": "Bern", "id": "2", "unsampled": None},
        {f"ship to_{ODD}": TEXT, "id": "1", "unsampled": None},
    ]


@pytest.mark.parametrize("language", LANGUAGES)
def test_fields_are_exploded_and_flattened(load, language):
    view = {"columns": [["id"], ["lines"]], "sort": [{"path": ["n"], "descending": False}]}
    rows = load(language, view=view, flatten=True, explode=["lines"])
    assert list(rows[0]) == ["id", f"lines_{ODD}", "lines_q"]
    values = [tuple(row.values()) for row in rows]
    assert values == [("3", "x", 1), ("3", "y", 2), ("2", None, None), ("1", None, None)]


@pytest.mark.long
def test_no_filter_fails_whatever_its_column_holds(notebook, generate, service, container):
    cases = [
        (where(["code"], ">", 5), "1"),
        (where(["code"], "!=", 7), "23"),
        (where(["code"], "=", True), ""),
        (where(["code", "k"], "=", 9), "3"),
        (where(["n"], "=", BIG), "1"),
        (where(["n"], "<", 10**40), "12"),
        (where(["n"], "=", "many"), ""),
        (where(["n", "deeper"], "is-not-null"), ""),
        (where(["ship to"], "contains", "BERN"), "2"),
        (where(["ship to", ODD], "=", TEXT), "1"),
        (where(["ship to", ODD], "contains", "%_"), "1"),
        (where(["lines"], "is-null"), "2"),
        (where(["absent", "too"], "<", 1.5), ""),
    ]
    sample = service("items/columns", {"link": "sandbox", "container": container.name})
    load = {"dataFrame": "filtered", **sample}
    cells = generate(
        "sandbox", container.name, *({**load, "view": {"filters": [case]}} for case, _ in cases)
    )
    for cell, (_, ids) in zip(cells, cases, strict=True):
        notebook.run(cell)
        assert notebook.value("sorted(row.id for row in filtered.collect())") == list(ids), cell


@pytest.mark.long
def test_a_store_is_shaped_by_its_own_columns(load, cli, container):
    status = cli("store", "enable", "sandbox", container.name, "--json")
    store = {"readOptions": status["readOptions"]}
    filters = [where(["code"], "=", 7), where(["absent"], "is-null")]
    view = {"columns": [["id"], ["absent"]], "filters": filters}
    rows = load("python", store=store, view=view)
    cli("store", "disable", "sandbox", container.name)
    assert rows == [{"id": "1"}]


@pytest.mark.parametrize(
    ("gesture", "language", "target"),
    [
        ("read-stream", "python", "local"),
        pytest.param("table", "sql", "local", marks=pytest.mark.long),
        pytest.param("load", "sql", "spark", marks=pytest.mark.long),
    ],
)
def test_a_pinned_schema_is_not_sampled_again(
    notebook, cli, new_container, gesture, language, target
):
    item = {"id": "1", "pk": "a", ODD: 2}
    container = new_container([item], name=unique_name())
    name = container.name
    flags = ["--dataframe", name, "--language", language, "--target", target, "--pin-schema"]
    cell = cli("generate", gesture, "sandbox", name, *flags)
    container.upsert([{**item, "later": True}])
    notebook.run(cell)
    if gesture == "read-stream":
        sink = f"{name}.writeStream.format('memory').queryName({name!r})"
        notebook.run(f"{sink}.start().processAllAvailable()")
    assert rows_of(notebook, name, "sql") == [item]
    if gesture == "table":
        notebook.run(f"%%sql\nDROP TABLE {name}")


TIMES = """SELECT '1' AS id, 'a' AS pk, timestamp'2026-01-02 03:04:05.678Z' AS at,
  array(date'1970-01-02') AS days, timestamp_ntz'2026-03-29 02:30:00.000001' AS `wall.clock`,
  named_struct('a b', array(map('k', timestamp_ntz'2026-01-02 00:00:00')), 'n', 1) AS deep"""


@pytest.mark.parametrize("language", LANGUAGES)
def test_times_are_written_as_both_runtimes_read_them(notebook, generate, new_container, language):
    name, sink = unique_name(), new_container()
    notebook.run(f"spark.sql({TIMES!r}).createTempView({name!r})")
    if language != "sql":
        say(notebook, language, f'{"val " * (language == "scala")}{name} = spark.table("{name}")')
    frames = notebook.bundle(FRAMES)["application/json"]["frames"]
    [columns] = [f["columns"] for f in frames if (f["name"], f["language"]) == (name, language)]
    request = {"gesture": "write", "language": language, "dataFrame": name, "columns": columns}
    assert notebook.run(*generate("sandbox", sink.name, request)).stderr == ""

    assert sink.items() == [
        {
            "id": "1",
            "pk": "a",
            "at": 1767323045678,
            "days": [86_400_000],
            "wall.clock": "2026-03-29T02:30:00.000001",
            "deep": {"a b": [{"k": "2026-01-02T00:00:00"}], "n": 1},
        }
    ]
    mode = {"spark.cosmos.serialization.dateTimeConversionMode": "AlwaysEpochMilliseconds"}
    written = f"spark.table({name!r})"
    read = f"spark.read.load(None, 'cosmos.oltp', {written}.schema, **{sink.options() | mode})"
    assert notebook.value(f"{read}.collect() == {written}.collect()")
