"""SQL cells, and the tables that the workspace keeps."""

import json
import os
import re
import stat

import pytest
from containers import numbered


def texts(cell):
    return [table["text/plain"].splitlines()[2].strip() for table in cell.tables]


def test_statements_end_at_semicolons_outside_literals_and_comments(notebook):
    cell = notebook.run(
        r"""%%sql
-- It's a comment; no statement.
CREATE OR REPLACE TEMP VIEW `a;b` AS SELECT '😀;\';' AS text;;
/* outer /* inner; */ ; */ SELECT * FROM `a;b`;
SELECT r'\' AS raw; SELECT "$HOME {x};" -- the end;
"""
    )
    assert texts(cell) == ["😀;';", "\\", "$HOME {x};"]


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("SELECT nope", r"AnalysisException: .*`nope`.* line 4 pos 7$"),
        ("SELEC 2", r"ParseException: .*'SELEC'.*line 4, pos 0"),
        ("SELECT raise_error('no luck') FROM range(1)", r"^\w*RuntimeException: .*no luck[^\n]*$"),
    ],
)
def test_a_failure_ends_the_cell_with_no_trace(notebook, statement, expected):
    cell = notebook.attempt(f"%%sql\nSELECT 1;\n\n{statement};\nSELECT 3")
    assert re.search(expected, cell.error)
    assert texts(cell) == ["1"]


def test_an_open_comment_is_an_error(notebook):
    assert "UNCLOSED_BRACKETED_COMMENT" in notebook.fail("%%sql\nSELECT 1 /* ; SELECT 2")


def test_a_key_in_a_table_is_kept_from_others(notebook, new_container, home):
    container = new_container(numbered(2))
    cell = notebook.run(
        f"""%%sql
CREATE TABLE keyed USING cosmos.oltp OPTIONS (
  spark.cosmos.accountEndpoint '{container.endpoint}', spark.cosmos.accountKey '{container.key}',
  spark.cosmos.database 'samples', spark.cosmos.container '{container.name}');
INSERT INTO keyed SELECT 'new' AS id, 'k' AS pk;
SELECT count(*) FROM keyed;
DESCRIBE EXTENDED keyed; SHOW CREATE TABLE keyed; SHOW TABLE EXTENDED LIKE 'keyed';
EXPLAIN EXTENDED SELECT * FROM keyed"""
    )
    assert texts(cell)[0] == "3"
    assert all(container.name in table["text/plain"] for table in cell.tables[1:4])
    assert container.key not in str(cell)
    catalog = home / "workspace" / "catalog.json"
    assert os.name == "nt" or stat.S_IMODE(catalog.stat().st_mode) == 0o600
    assert not any(container.key in log.read_text("utf-8") for log in home.glob("logs/spark-*"))

    notebook.run("%%sql\nDROP TABLE keyed")
    assert container.key not in catalog.read_text("utf-8")
    assert len(container.items()) == 3


def test_a_script_and_a_kernel_share_definitions_while_both_run(notebook, spark, new_container):
    beside = set(notebook.folder.iterdir())
    first, second = new_container(numbered(1)), new_container(numbered(2))

    def create(container):
        options = ", ".join(f"{name} '{value}'" for name, value in container.options().items())
        return f"CREATE TABLE shop.orders USING cosmos.oltp OPTIONS ({options})"

    notebook.run(
        f"""%%sql
CREATE DATABASE shop; {create(first)};
CREATE TABLE shop.sales (n INT, day STRING) PARTITIONED BY (day) COMMENT 'By day';
INSERT INTO shop.sales VALUES (1, 'mon'), (2, 'tue');
CREATE VIEW shop.total AS SELECT sum(n) AS n FROM shop.sales"""
    )
    assert spark.table("shop.orders").count() == 1
    assert spark.table("shop.total").first()[0] == 3
    assert spark.catalog.getTable("shop.sales").description == "By day"

    notebook.run(f'%%spark\nspark.sql("DROP TABLE shop.orders")\nspark.sql("{create(second)}")')
    assert spark.table("shop.orders").count() == 2

    cell = notebook.start(
        "for n in range(15): spark.sql(f'CREATE VIEW shop.kernel{n} AS SELECT 1')"
    )
    for n in range(15):
        spark.sql(f"CREATE VIEW shop.script{n} AS SELECT 1")
    assert notebook.finish(cell).error is None
    assert spark.sql("SHOW TABLES IN shop").where("NOT isTemporary").count() == 33

    spark.sql("DROP DATABASE shop CASCADE")
    assert "TABLE_OR_VIEW_NOT_FOUND" in notebook.fail("%%sql\nSELECT * FROM shop.orders")
    assert set(notebook.folder.iterdir()) == beside


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (json.dumps({"version": 2}), "are from a newer Cosmos Gestures"),
        (json.dumps({"version": 1}), "are damaged"),
        ('{"version": 1, "datab', "are damaged"),
        ("", "are damaged"),
    ],
)
def test_definitions_that_cannot_be_read_are_left_alone(notebook, home, content, expected):
    notebook.run("%%sql\nCREATE DATABASE IF NOT EXISTS default")
    catalog = home / "workspace" / "catalog.json"
    saved = catalog.read_bytes()
    catalog.write_text(content)
    try:
        assert f"{catalog} {expected}" in notebook.fail("%%sql\nCREATE DATABASE other")
        assert catalog.read_text() == content
    finally:
        catalog.write_bytes(saved)
