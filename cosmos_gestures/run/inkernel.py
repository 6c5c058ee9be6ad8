"""The extension that `run` loads into its kernel."""

from __future__ import annotations

import contextlib
import os

from IPython.core.interactiveshell import InteractiveShell

from ..lines import installed_line
from ..starterror import SparkStartError
from . import STREAM_SECONDS_VARIABLE


def load_ipython_extension(shell: InteractiveShell) -> None:
    if os.environ.get("COSMOS_GESTURES_SANDBOX_RUN"):
        from .sdk import lead_sdk_to_sandbox

        lead_sdk_to_sandbox()
    with contextlib.suppress(SparkStartError):
        installed_line()
        from .streamwait import StreamWait

        wait = StreamWait(float(os.environ[STREAM_SECONDS_VARIABLE]))
        shell.events.register("pre_run_cell", wait.begin_cell)
        shell.events.register("post_run_cell", wait.end_cell)
