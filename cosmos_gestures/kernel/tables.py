"""`display`, and the table that it makes of a DataFrame."""

from __future__ import annotations

import html
import json
import re
from typing import Any, TypedDict

from IPython import display as ipython
from pyspark.sql import DataFrame

DEFAULT_ROWS = 100
_PADDING_LIMIT = 40


class Column(TypedDict):
    name: str
    type: str
    numeric: bool


class Table(TypedDict):
    """As `Tables.scala` sends it."""

    columns: list[Column]
    rows: list[list[str | None]]
    more: bool


def display(
    *objects: object, summary: bool = False, rows: int = DEFAULT_ROWS, **options: Any
) -> ipython.DisplayHandle | None:
    """Show the first `rows` rows of a Spark DataFrame, or with `summary` its statistics.

    Any other object, and any other option, goes to IPython's `display`.
    """
    match objects:
        case [DataFrame() as frame, bool() as flag]:  # Synapse takes `summary` by position too.
            objects, summary = (frame,), flag
    shown = [
        TableView(_sample(value, summary, rows)) if isinstance(value, DataFrame) else value
        for value in objects
    ]
    handle: ipython.DisplayHandle | None = ipython.display(*shown, **options)
    return handle


def display_html(markup: object) -> None:
    ipython.display({"text/html": str(markup), "text/plain": "<HTML>"}, raw=True)


class Listing(list[Any]):
    """The files of a folder, which show as a table."""

    def _repr_html_(self) -> str:
        columns: list[Column] = [
            {"name": "path", "type": "string", "numeric": False},
            {"name": "name", "type": "string", "numeric": False},
            {"name": "size", "type": "bigint", "numeric": True},
        ]
        rows: list[list[str | None]] = [
            [file.path, file.name, str(file.size)] for file in self[:DEFAULT_ROWS]
        ]
        more = len(self) > DEFAULT_ROWS
        return TableView({"columns": columns, "rows": rows, "more": more})._repr_html_()


def _sample(frame: DataFrame, summary: bool, rows: int) -> Table:
    shown = frame.summary() if summary and not frame.isStreaming else frame
    jvm = frame.sparkSession._jvm
    assert jvm
    table: Table = json.loads(jvm.cosmosgestures.kernel.Tables.sampleJson(shown._jdf, rows))
    return table


class TableView:
    def __init__(self, table: Table) -> None:
        self._columns, self._rows = table["columns"], table["rows"]
        count = f"{len(self._rows):,} row{'' if len(self._rows) == 1 else 's'}"
        self._caption = f"First {count}; there are more" if table["more"] else count

    def __repr__(self) -> str:
        names = [_printable(column["name"]) for column in self._columns]
        rows = [
            ["NULL" if cell is None else _printable(cell) for cell in row] for row in self._rows
        ]
        widths = [
            min(max(map(len, cells)), _PADDING_LIMIT) for cells in zip(names, *rows, strict=True)
        ]
        lines = [
            "  ".join(
                cell.rjust(width) if column["numeric"] else cell.ljust(width)
                for cell, width, column in zip(cells, widths, self._columns, strict=True)
            ).rstrip()
            for cells in [names, ["-" * width for width in widths], *rows]
        ]
        return "\n".join([*lines, f"({self._caption})"])

    def _repr_html_(self) -> str:
        head = "".join(
            f'<th scope="col" title="{html.escape(column["type"])}" style="{_style(column)}">'
            f"{html.escape(column['name'])}</th>"
            for column in self._columns
        )
        body = "".join(f"<tr>{''.join(map(_cell, self._columns, row))}</tr>" for row in self._rows)
        # The classes keep MathJax from typesetting what lies between two dollar signs.
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="max-height:30em;overflow:auto">'
            f'<table style="margin:0"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
            f"</div><small>{self._caption}</small>"
        )


def _cell(column: Column, text: str | None) -> str:
    content = '<i style="opacity:.6">null</i>' if text is None else html.escape(text)
    return f'<td style="{_style(column)}">{content}</td>'


def _style(column: Column) -> str:
    return f"text-align:{'right' if column['numeric'] else 'left'};white-space:pre"


def _printable(text: str) -> str:
    """Spell out the characters that a terminal would act on."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)
