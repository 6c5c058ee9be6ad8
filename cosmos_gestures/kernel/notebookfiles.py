"""Finds and reads the notebook that a cell names."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .errors import CellError
from .languages import cell_language, notebook_language

_SCRIPTS = {".py": "python", ".scala": "scala", ".sql": "sql"}
_EXPORT_HEADER = re.compile(rb"(\xef\xbb\xbf)?(#|//|--) Databricks notebook source")
_COMMENT = "(?m)^(?:#|//|--) "


class Cell(NamedTuple):
    number: int
    source: str
    language: str
    holds_parameters: bool = False


def find_notebook(name: str, folder: Path) -> Path:
    for stem in _places(name, folder):
        for suffix in ["", ".ipynb", ".json", *_SCRIPTS]:
            if is_notebook(path := Path(f"{stem}{suffix}")):
                return path.resolve()
    raise CellError(
        "NotebookError",
        f'There is no notebook "{name}". Put {Path(name).name.removesuffix(".ipynb")}.ipynb '
        f"in {(folder / name).parent.resolve() if name[:1] != '/' else folder}",
    )


def _places(name: str, folder: Path) -> Iterator[Path]:
    """A platform's root folder may be any above this one, and an export may have no folders."""
    yield folder / name
    parts = [part for part in name.split("/") if part]
    if not name.startswith("."):
        yield from (root.joinpath(*parts) for root in [folder, *folder.parents])
        yield from (folder.joinpath(*parts[start:]) for start in range(1, len(parts)))


def is_notebook(path: Path) -> bool:
    if not path.is_file():
        return False
    if path.suffix in _SCRIPTS:
        with path.open("rb") as file:
            return bool(_EXPORT_HEADER.match(file.readline()))
    return path.suffix in (".ipynb", ".json")


def read_cells(path: Path) -> list[Cell]:
    """The code cells of an .ipynb, of Synapse's JSON or of a script that Databricks exported."""
    try:
        if path.suffix in _SCRIPTS:
            return _exported_cells(path.read_text(encoding="utf-8-sig"), _SCRIPTS[path.suffix])
        document = json.loads(path.read_bytes())
        notebook = document if "cells" in document else document["properties"]
        language = notebook_language(notebook.get("metadata") or {})
        return [
            Cell(
                number,
                "".join(cell["source"]),
                cell_language(metadata) or language,
                "parameters" in (metadata.get("tags") or []),
            )
            for number, cell in enumerate(notebook["cells"], 1)
            for metadata in [cell.get("metadata") or {}]
            if cell["cell_type"] == "code"
        ]
    except (AttributeError, KeyError, TypeError, ValueError):
        raise CellError("NotebookError", f"{path} is not a notebook, or is damaged.") from None


def _exported_cells(text: str, language: str) -> list[Cell]:
    sections = re.split(f"{_COMMENT}COMMAND -{{10}}$", text.partition("\n")[2])
    marks = f"{_COMMENT}(?:MAGIC(?: |$)|DBTITLE .*)"
    return [
        Cell(number, re.sub(marks, "", section).strip(), language)
        for number, section in enumerate(sections, 1)
    ]
