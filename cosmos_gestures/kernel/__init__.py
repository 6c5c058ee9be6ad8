"""The kernel extension: `spark`, `display`, the cell languages and the outputs of streams."""

from __future__ import annotations

import sys
from importlib.util import find_spec

from IPython.core.interactiveshell import InteractiveShell

from .errors import CellError

_NO_SPARK = 'Cosmos Gestures needs PySpark to run cells. Install its extra "spark" in this Python.'


def load_ipython_extension(shell: InteractiveShell) -> None:
    for remark in load(shell):
        print(f"Warning: {remark}", file=sys.stderr)


def load(shell: InteractiveShell, *, scala: bool = False) -> list[str]:
    """Load the extension unless it is loaded, and return what the user should be told."""
    if find_spec("pyspark") is None:
        shell.push({"spark": _MissingSpark()}, interactive=False)
        return [_NO_SPARK]
    from .extension import Extension

    if Extension.current is None or Extension.current.shell is not shell:
        Extension.current = Extension(shell, scala=scala)
    return Extension.current.remarks


class _MissingSpark:
    def __getattr__(self, name: str) -> object:
        raise AttributeError(name) if name.startswith("_") else CellError("SparkError", _NO_SPARK)
