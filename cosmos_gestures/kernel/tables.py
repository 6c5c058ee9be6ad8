"""`display`, and the table that it makes of a DataFrame."""

from __future__ import annotations

import html
import json
import re
from collections.abc import Iterable
from typing import Any, TypedDict

from IPython import display as ipython
from IPython.core.getipython import get_ipython
from pyspark.sql import DataFrame

from ..internals import in_java, scala
from .outputs import can_update

TABLE_MIME_TYPE = "application/vnd.cosmos-gestures.table+json"

DEFAULT_ROWS = 100
_PADDING_LIMIT = 40
# The HTML and the text are for viewers without the grid. Each keeps the rows that fit in this.
_FALLBACK_CHARACTERS = 90_000


class Column(TypedDict):
    name: str
    type: str
    numeric: bool


class _Table(TypedDict):
    columns: list[Column]
    rows: list[list[str | None]]
    more: bool


class Table(_Table, total=False):
    """As `Tables.scala` sends it, and `tableOutput` in src/core/contract/kernel.ts reads it."""

    latest: bool


def display(
    *objects: object, summary: bool = False, rows: int = DEFAULT_ROWS, **options: Any
) -> ipython.DisplayHandle | None:
    """Show the first `rows` rows of a Spark DataFrame, or with `summary` its statistics.

    Of a stream it shows the latest rows, until the stream is stopped.
    Any other object, and any other option, goes to IPython's `display`.
    """
    match objects:
        case [DataFrame() as frame, bool() as flag]:  # Synapse takes `summary` by position too.
            objects, summary = (frame,), flag
    shown: list[object] = []
    for value in objects:
        if not isinstance(value, DataFrame):
            shown.append(value)
        elif value.isStreaming:
            scala().kernel.LiveTables.start(in_java(value), bool(summary), rows)
        else:
            shown.append(TableView(_sample(value, summary, rows)))
    handle: ipython.DisplayHandle | None = ipython.display(*shown, **options)
    return handle


def display_html(markup: object) -> None:
    ipython.display({"text/html": str(markup), "text/plain": "<HTML>"}, raw=True)


class Listing(list[Any]):
    """The files of a folder, which show as a table."""

    def _repr_mimebundle_(self, **_: object) -> dict[str, object]:
        columns: list[Column] = [
            {"name": "path", "type": "string", "numeric": False},
            {"name": "name", "type": "string", "numeric": False},
            {"name": "size", "type": "bigint", "numeric": True},
        ]
        rows: list[list[str | None]] = [
            [file.path, file.name, str(file.size)] for file in self[:DEFAULT_ROWS]
        ]
        more = len(self) > DEFAULT_ROWS
        bundle = TableView({"columns": columns, "rows": rows, "more": more})._repr_mimebundle_()
        del bundle["text/plain"]  # As text it is a list.
        return bundle


def _sample(frame: DataFrame, summary: bool, rows: int) -> Table:
    shown = frame.summary() if summary else frame
    table: Table = json.loads(scala().kernel.Tables.sampleJson(in_java(shown), rows))
    return table


class TableView:
    """Rows for JupyterLab's grid, with plain HTML and text for every other viewer."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._columns, self._rows = table["columns"], table["rows"]

    def __repr__(self) -> str:
        return self._text(len(self._rows))

    def _repr_mimebundle_(self, **_: object) -> dict[str, object]:
        shell = get_ipython()
        is_saved = shell is not None and can_update(shell)
        lines = ("  ".join(cell or "" for cell in row) for row in self._rows)
        return {
            TABLE_MIME_TYPE: {"version": 1, **self._table},
            "text/html": self._html(),
            "text/plain": self._text(len(_fitting(lines))) if is_saved else repr(self),
        }

    def _caption(self, shown: int) -> str:
        count = f"{shown:,} row{'' if shown == 1 else 's'}"
        if self._table.get("latest"):
            return f"Latest {count}" if shown == len(self._rows) else f"{count} of the latest"
        is_part = self._table["more"] or shown < len(self._rows)
        return f"First {count}; there are more" if is_part else count

    def _text(self, shown: int) -> str:
        names = [_printable(column["name"]) for column in self._columns]
        rows = [
            ["NULL" if cell is None else _printable(cell) for cell in row]
            for row in self._rows[:shown]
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
        return "\n".join([*lines, f"({self._caption(shown)})"])

    def _html(self) -> str:
        head = "".join(
            f'<th scope="col" title="{html.escape(column["type"])}"{_alignment(column)}>'
            f"{html.escape(column['name'])}</th>"
            for column in self._columns
        )
        body = _fitting(f"<tr>{''.join(map(_cell, self._columns, row))}</tr>" for row in self._rows)
        # The classes keep MathJax from typesetting what lies between two dollar signs.
        return (
            '<div class="tex2jax_ignore mathjax_ignore" style="max-height:30em;overflow:auto">'
            '<table style="margin:0;text-align:right;white-space:pre">'
            f"<thead><tr>{head}</tr></thead><tbody>{''.join(body)}</tbody></table>"
            f"</div><small>{self._caption(len(body))}</small>"
        )


def _fitting(rows: Iterable[str]) -> list[str]:
    """The first row, and as many more as a fallback has room for."""
    kept: list[str] = []
    size = 0
    for row in rows:
        size += len(row)
        if kept and size > _FALLBACK_CHARACTERS:
            break
        kept.append(row)
    return kept


def _cell(column: Column, text: str | None) -> str:
    content = '<i style="opacity:.6">null</i>' if text is None else html.escape(text)
    return f"<td{_alignment(column)}>{content}</td>"


def _alignment(column: Column) -> str:
    return "" if column["numeric"] else ' style="text-align:left"'


def _printable(text: str) -> str:
    """Spell out the characters that a terminal would act on."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)
