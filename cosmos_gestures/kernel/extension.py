"""Connects the parts of the extension to a shell."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import ClassVar

from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import no_var_expand
from pyspark.sql import SparkSession

from ..connectors import CellPreparer
from ..session import launcher
from .configure import configure
from .lazy import SparkVariables, start_on_demand
from .scala import Scala
from .sql import run_sql
from .tables import display
from .watcher import Watcher

_RUN_SCALA = f"__import__('importlib').import_module({__name__!r}).Extension.current.scala.run"


class Extension:
    current: ClassVar[Extension | None] = None

    def __init__(self, shell: InteractiveShell, *, scala: bool) -> None:
        self.shell = shell
        self.scala = Scala()
        self.remarks: list[str] = []
        self._is_scala_kernel = scala
        self._watcher = Watcher(shell)
        self._preparer = CellPreparer()

        launcher().quiet = True
        launcher().on_start = self._on_start
        if running := launcher().running:
            self._watcher.attach(running)
        start_on_demand()
        shell.push({"display": display}, interactive=False)
        variables = SparkVariables(shell)
        shell.events.register("pre_execute", variables.refresh)
        shell.events.register("pre_run_cell", self._watcher.begin_cell)
        shell.events.register("pre_run_cell", self._preparer.begin_cell)
        shell.events.register("post_run_cell", self._watcher.end_cell)

        self._add_magic("spark", self._spark)
        self._add_magic("sql", self._sql)
        self._add_magic("configure", self._configure)
        self._owns_pyspark = self._add_magic("pyspark", self._pyspark)
        shell.input_transformers_cleanup.insert(0, self._choose_language)

    def _on_start(self, spark: SparkSession) -> None:
        self._watcher.attach(spark)
        self._preparer.prepare(spark)

    def _add_magic(self, name: str, magic: Callable[[str, str], object]) -> bool:
        manager = self.shell.magics_manager
        assert manager
        if name in manager.magics["cell"] or name in manager.lazy_magics:
            self.remarks.append(
                f"%%{name} belongs to another extension, so Cosmos Gestures left it as it is. "
                f"Cells that start with %%{name} will not use this Spark session."
            )
            return False
        manager.register_function(magic, "cell", name)
        return True

    # Code on a magic's own line counts as its first line, so that line numbers are the cell's.

    @no_var_expand
    def _spark(self, line: str, cell: str) -> object:
        """Run the cell as Scala, in the same Spark session."""
        return self.scala.run(f"{line}\n{cell}")

    @no_var_expand
    def _sql(self, line: str, cell: str) -> None:
        """Run Spark SQL statements, separated by semicolons, and show their results."""
        run_sql(f"{line}\n{cell}")

    @no_var_expand
    def _pyspark(self, line: str, cell: str) -> None:
        """Run the cell as Python."""
        self.shell.ex(self.shell.transform_cell(f"%%pyspark {line}\n{cell}"))

    @no_var_expand
    def _configure(self, line: str, cell: str) -> None:
        """Start Spark with the settings in the cell's JSON. With -f, restart it if it runs."""
        configure(f"{line}\n{cell}", before_restart=self._watcher.detach)

    def _choose_language(self, lines: list[str]) -> list[str]:
        """Leave Python to IPython itself, with its results, tracebacks and `await`."""
        code = "".join(lines).lstrip()
        if self._owns_pyspark and (magic := re.match(r"%%pyspark(?:\s*?\n|\s+|$)", code)):
            python = code[magic.end() :]
            # A comment keeps the line numbers, but a further magic has to come first.
            return (python if python.startswith("%%") else f"#\n{python}").splitlines(True)
        if self._is_scala_kernel and code and not code.startswith("%"):
            return [f"{_RUN_SCALA}({''.join(lines)!r})\n"]
        return lines
