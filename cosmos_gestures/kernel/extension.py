"""Connects the parts of the extension to a shell."""

from __future__ import annotations

import re
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, ClassVar, Literal

from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import no_var_expand
from IPython.display import Markdown
from pyspark.sql import DataFrame, SparkSession

from ..classarchive import make_in_background
from ..connectors import CellPreparer
from ..internals import keep_interrupts_local, start_on_demand, stop_logging_errors
from ..session import launcher
from .ahead import HeadStart
from .configure import configure
from .errors import UnsupportedError
from .languages import MAGICS, cell_language, with_our_magic
from .lazy import SparkVariables, our_session
from .notebooks import Notebooks
from .redaction import redact_outputs
from .runmagic import on_one_line, run_notebook
from .scala import Scala
from .shellcell import run_shell
from .sql import run_sql
from .tables import display, display_html
from .tracebacks import shorten_tracebacks
from .utilities import Utilities
from .utilities.files import run_fs
from .watcher import Watcher

_RUN_SCALA = f"__import__('importlib').import_module({__name__!r}).Extension.current.scala.run"


class Extension:
    current: ClassVar[Extension | None] = None

    def __init__(self, shell: InteractiveShell, *, scala: bool) -> None:
        self.shell = shell
        self.remarks: list[str] = []
        self._is_scala_kernel = scala
        self._watcher = Watcher(shell)
        self._preparer = CellPreparer()
        self._notebooks: Notebooks = Notebooks(
            shell,
            new_scala=lambda: Scala(lambda name: self._utilities.find(name)),
            before_cell=lambda source: self._preparer.begin_cell(SimpleNamespace(raw_cell=source)),
        )
        self._utilities = Utilities(self._notebooks)
        self.head_start = HeadStart(lambda spark: self.scala.prepare(spark))

        launcher().quiet = True
        launcher().on_start = self._on_start
        if running := launcher().running:
            self._watcher.attach(running)
        start_on_demand(our_session)
        stop_logging_errors()
        keep_interrupts_local()
        shell.push({"display": display}, interactive=False)
        names = {**self._utilities.names, "displayHTML": display_html}
        shell.push({name: names[name] for name in names.keys() - shell.user_ns}, interactive=False)
        self._utilities.make_importable()
        DataFrame.display = _display_method  # type: ignore[attr-defined]
        redact_outputs(shell)
        shorten_tracebacks(shell)
        variables = SparkVariables(shell)
        shell.events.register("pre_execute", variables.refresh)
        shell.events.register("pre_run_cell", self.head_start.begin_cell)
        shell.events.register("pre_run_cell", self._watcher.begin_cell)
        shell.events.register("pre_run_cell", self._preparer.begin_cell)
        shell.events.register("post_run_cell", self._watcher.end_cell)

        self._add_magic("spark", self._spark)
        self._add_magic("sql", self._sql)
        self._add_magic("configure", self._configure)
        self._owns_pyspark = self._add_magic("pyspark", self._pyspark)
        self._add_platform_magics()
        shell.input_transformers_cleanup.insert(0, self._choose_language)

    @property
    def scala(self) -> Scala:
        return self._notebooks.current.scala

    def _on_start(self, spark: SparkSession) -> None:
        self._watcher.attach(spark)
        self._preparer.prepare(spark)
        make_in_background()

    def _add_magic(self, name: str, magic: Callable[[str, str], object]) -> bool:
        if self._has_magic(f"%%{name}"):
            self.remarks.append(
                f"%%{name} belongs to another extension, so Cosmos Gestures left it as it is. "
                f"Cells that start with %%{name} will not use this Spark session."
            )
            return False
        self._register(magic, "cell", name)
        return True

    def _register(
        self, magic: Callable[..., object], kind: Literal["line", "cell"], name: str
    ) -> None:
        assert self.shell.magics_manager
        self.shell.magics_manager.register_function(magic, kind, name)

    def _has_magic(self, magic: str) -> bool:
        manager, name = self.shell.magics_manager, magic.lstrip("%")
        assert manager
        if magic.startswith("%%"):
            return name in manager.magics["cell"] or name in manager.lazy_magics
        # IPython's own %%python and %%sh may be lazy too, and have no form for one line.
        return self.shell.find_line_magic(name) is not None

    def _add_platform_magics(self) -> None:
        magics: dict[str, Callable[[str], object]] = {
            "databricks_md": lambda text: display(Markdown(text.strip())),
            "databricks_sh": run_shell,
            "databricks_fs": run_fs,
            "csharp": lambda _: _refuse("C#"),
            "sparkr": lambda _: _refuse("R"),
        }
        for name, action in magics.items():
            if not self._has_magic(f"%%{name}"):
                self._add_magic(name, _taking_whole_cell(action))
        run_script = self.shell.find_line_magic("run")
        assert run_script

        @no_var_expand
        def run(line: str) -> object:
            if run_notebook(line, self._notebooks):
                return None
            return run_script(self.shell.var_expand(line, depth=2))

        run.__doc__ = f"Run another notebook, or else a script.\n\n{run_script.__doc__}"
        self._register(run, "line", "run")

    # Code on a magic's own line counts as its first line, so that line numbers are the cell's.

    @no_var_expand
    def _spark(self, line: str, cell: str) -> object:
        """Run the cell as Scala, in the same Spark session."""
        return self.scala.run(f"{line}\n{cell}")

    @no_var_expand
    def _sql(self, line: str, cell: str) -> None:
        """Run Spark SQL statements, separated by semicolons, and show their results."""
        run_sql(f"{line}\n{cell}", self._notebooks.current.widgets.all)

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
        source = "".join(lines)
        code = source.lstrip()
        if not code.startswith("%"):
            language = self._requested_language() or ("scala" if self._is_scala_kernel else None)
            if not code or language in (None, "python"):
                return lines
            if language == "scala":
                return [f"{_RUN_SCALA}({source!r})\n"]
            return f"{MAGICS[language]} {source}\n".splitlines(True)
        code = on_one_line(with_our_magic(code, self._has_magic))
        if self._owns_pyspark and (magic := re.match(r"%%pyspark(?:\s*?\n|\s+|$)", code)):
            python = code[magic.end() :]
            # A comment keeps the line numbers, but a further magic has to come first.
            return (python if python.startswith("%%") else f"#\n{python}").splitlines(True)
        return lines if code == source.lstrip() else code.splitlines(True)

    def _requested_language(self) -> str | None:
        if language := self._notebooks.current.language:
            return language
        # JupyterLab sends a cell's metadata along with its code.
        kernel = getattr(self.shell, "kernel", None)
        return cell_language(kernel.get_parent().get("metadata")) if kernel else None


def _taking_whole_cell(action: Callable[[str], object]) -> Callable[[str, str], object]:
    @no_var_expand
    def magic(line: str, cell: str) -> object:
        return action(f"{line}\n{cell}")

    return magic


def _refuse(language: str) -> None:
    raise UnsupportedError(language, "Cells can be in Python, Scala or SQL.")


def _display_method(frame: DataFrame, *args: object, **options: Any) -> None:
    display(frame, *args, **options)
