"""The two kernels."""

from __future__ import annotations

import contextlib
import sys
from typing import Any

from ipykernel.ipkernel import IPythonKernel
from ipykernel.kernelapp import IPKernelApp

from ..lines import installed_line
from ..starterror import SparkStartError
from . import load

_SCALA: dict[str, object] = {
    "name": "scala",
    "mimetype": "text/x-scala",
    "codemirror_mode": "text/x-scala",
    "pygments_lexer": "scala",
    "file_extension": ".scala",
}
with contextlib.suppress(SparkStartError):
    _SCALA["version"] = installed_line().scala


class ScalaKernel(IPythonKernel):
    """Still IPython, so magics work and JupyterLab can ask it about DataFrames."""

    language_info = _SCALA

    def do_complete(self, code: str, cursor_pos: int) -> Any:
        if code.startswith("%") or "cosmos_gestures.kernel.extension" not in sys.modules:
            return IPythonKernel.do_complete(self, code, cursor_pos)
        from .extension import Extension

        assert Extension.current
        start, matches = Extension.current.scala.complete(code[:cursor_pos])
        place = {"cursor_start": start, "cursor_end": cursor_pos}
        return {"status": "ok", "matches": matches, "metadata": {}, **place}


class KernelApp(IPKernelApp):
    def init_extensions(self) -> None:
        # The user's own come first, so that their magics stay.
        IPKernelApp.init_extensions(self)
        shell = self.shell
        assert shell
        unsaid = list(load(shell, scala=isinstance(self.kernel, ScalaKernel)))

        def say_in_first_cell(_info: object) -> None:
            while unsaid:
                print(f"Warning: {unsaid.pop(0)}", file=sys.stderr)

        shell.events.register("pre_run_cell", say_in_first_cell)
