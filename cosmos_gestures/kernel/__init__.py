"""The kernel extension: `spark`, `display`, the cell languages and the outputs of streams."""

from __future__ import annotations

import sys

from IPython.core.interactiveshell import InteractiveShell

from ..lines import installed_line
from ..starterror import SparkStartError
from .errors import CellError


def load_ipython_extension(shell: InteractiveShell) -> None:
    for remark in load(shell):
        print(f"Warning: {remark}", file=sys.stderr)


def load(shell: InteractiveShell, *, scala: bool = False) -> list[str]:
    """Load the extension unless it is loaded, and return what the user should be told."""
    try:
        installed_line()
    except SparkStartError as error:
        shell.push({"spark": _MissingSpark(str(error))}, interactive=False)
        return [str(error)]
    from .extension import Extension

    if Extension.current is None or Extension.current.shell is not shell:
        Extension.current = Extension(shell, scala=scala)
    return Extension.current.remarks


class _MissingSpark:
    def __init__(self, why: str) -> None:
        self._why = why

    def __getattr__(self, name: str) -> object:
        raise AttributeError(name) if name.startswith("_") else CellError("SparkError", self._why)
