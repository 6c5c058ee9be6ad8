"""Runs one notebook from another, in the same kernel and the same Spark."""

from __future__ import annotations

import json
import linecache
import os
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NoReturn

from IPython.core.interactiveshell import InteractiveShell

from ..session import launcher
from .errors import CellError, NotebookExit
from .languages import language_of
from .notebookfiles import find_notebook, read_cells
from .scala import Scala

_PARAMETERS = "COSMOS_GESTURES_PARAMETERS"
_MAX_DEPTH = 10


@dataclass(frozen=True)
class WidgetValues:
    given: Mapping[str, str]
    defaults: dict[str, str] = field(default_factory=dict)

    @property
    def all(self) -> dict[str, str]:
        return {**self.defaults, **self.given}


@dataclass(frozen=True)
class Scope:
    """What a running notebook has of its own."""

    variables: dict[str, object]
    scala: Scala
    widgets: WidgetValues
    #: The notebooks that led here, outermost first. The one that the user has open is not known.
    paths: tuple[Path, ...] = ()
    #: That of the cell that runs, unless it is a cell of the open notebook.
    language: str | None = None

    @property
    def folder(self) -> Path:
        return self.paths[-1].parent if self.paths else Path.cwd()


def exit_notebook(value: object = "") -> NoReturn:
    raise NotebookExit(str(value))


class Notebooks:
    def __init__(
        self,
        shell: InteractiveShell,
        new_scala: Callable[[], Scala],
        before_cell: Callable[[str], None],
    ) -> None:
        self._shell, self._new_scala, self._before_cell = shell, new_scala, before_cell
        widgets = WidgetValues(_as_text(json.loads(os.environ.get(_PARAMETERS) or "{}")))
        self.top = Scope(shell.user_ns, new_scala(), widgets)
        # Notebooks often run others from a pool of threads.
        self._scope = ContextVar("scope", default=self.top)

    @property
    def current(self) -> Scope:
        return self._scope.get()

    def include(
        self, name: str, variables: Mapping[str, object], widgets: Mapping[str, str]
    ) -> None:
        """`%run`: the other notebook shares this one's variables."""
        outer = self.current
        values = replace(outer.widgets, given={**outer.widgets.given, **widgets})
        self._run_in(replace(outer, widgets=values), name, variables)

    def run(self, name: str, arguments: Mapping[str, object], *, as_variables: bool) -> str | None:
        """`notebook.run`: the other notebook has variables of its own. Return its exit value."""
        variables = {**self._shell.user_ns_hidden, "__name__": "__main__"}
        widgets = WidgetValues(_as_text(arguments))
        scope = Scope(variables, self._new_scala(), widgets, self.current.paths)
        try:
            self._run_in(scope, name, arguments if as_variables else {})
        except NotebookExit as leaving:
            return str(leaving)
        return None

    def _run_in(self, scope: Scope, name: str, parameters: Mapping[str, object]) -> None:
        path = find_notebook(name, scope.folder)
        if len(scope.paths) >= _MAX_DEPTH:
            problem = f"{path.name} is {_MAX_DEPTH} notebooks deep. Does one of them run itself?"
            raise CellError("NotebookError", problem)
        cells = read_cells(path)
        tagged = next((cell for cell in cells if cell.holds_parameters), None)
        scope = replace(scope, paths=(*scope.paths, path))
        if cells and not tagged:
            _assign(parameters, scope, cells[0].language)
        for cell in cells:
            language = language_of(cell.source, cell.language)
            token = self._scope.set(replace(scope, language=language))
            try:
                self._run_cell(cell.source, f"{path.name}, cell {cell.number}")
            finally:
                self._scope.reset(token)
            if cell is tagged:
                _assign(parameters, scope, language)

    def _run_cell(self, source: str, place: str) -> None:
        # A restart would take Spark from under the notebook that waits.
        if source.lstrip().startswith("%%configure") and launcher().running:
            return
        self._before_cell(source)
        python = self._shell.transform_cell(source)
        linecache.cache[place] = (len(python), None, python.splitlines(True), place)
        try:
            exec(compile(python, place, "exec", dont_inherit=True), self.current.variables)
        except CellError as error:
            if not str(error).endswith(f"\nin {place}"):
                error.args = (f"{error}\nin {place}",)
            raise


def _assign(parameters: Mapping[str, object], scope: Scope, language: str) -> None:
    if language != "scala":
        scope.variables.update(parameters)
    elif parameters:
        lines = [f"var `{name}` = {_in_scala(value)}" for name, value in parameters.items()]
        scope.scala.run("\n".join(lines))


def _as_text(values: Mapping[str, object]) -> dict[str, str]:
    return {
        name: value if isinstance(value, str) else json.dumps(value, default=str)
        for name, value in values.items()
    }


def _in_scala(value: object) -> str:
    if value is not None and not isinstance(value, str | int | float):
        value = json.dumps(value, default=str)
    is_long = isinstance(value, int) and not -(2**31) <= value < 2**31
    return json.dumps(value, ensure_ascii=False) + ("L" if is_long else "")
