"""Outputs that change after they are shown: the progress bar, and the status of each stream."""

from __future__ import annotations

import sys
import time
import uuid
from typing import TypedDict

from IPython.core.interactiveshell import InteractiveShell

STREAM_MIME_TYPE = "application/vnd.cosmos-gestures.stream+json"

_PROGRESS_DELAY_SECONDS = 0.5
_BAR_WIDTH = 20


class _Status(TypedDict):
    id: str
    label: str
    state: str
    rows: int
    rowsPerSecond: float


class StreamStatus(_Status, total=False):
    """`streamStatus` in src/core/contract/kernel.ts."""

    error: str


class Spending(TypedDict):
    """What Spark's jobs have drawn from their accounts since the service was last asked."""

    requestCharge: float
    throttled: bool


class LiveOutput:
    """One output, which appears at the first `show` and is replaced by each later one."""

    def __init__(self, shell: InteractiveShell) -> None:
        self._shell = shell
        self._id = uuid.uuid4().hex
        self.shown: dict[str, object] | None = None

    def show(self, bundle: dict[str, object]) -> None:
        if bundle != self.shown:
            self._shell.display_pub.publish(
                bundle, transient={"display_id": self._id}, update=self.shown is not None
            )
            self.shown = bundle


def can_update(shell: InteractiveShell) -> bool:
    """A terminal prints an update as one more output."""
    return hasattr(shell, "kernel")


class ProgressBar:
    """The tasks of one cell's jobs. Quick cells show none. At the end only their RU stay."""

    def __init__(self, shell: InteractiveShell, label: str = "Spark") -> None:
        self._output = LiveOutput(shell) if can_update(shell) else None
        self._label = label
        self._due: float | None = None
        self._line = ""
        self._charge = 0.0
        self._throttled = False

    def add(self, spending: Spending) -> None:
        self._charge += spending["requestCharge"]
        self._throttled = spending["throttled"]

    def update(self, done: int, total: int, unit: str = "tasks") -> None:
        if total == 0:
            return
        self._due = self._due or time.monotonic() + _PROGRESS_DELAY_SECONDS
        if time.monotonic() < self._due:
            return
        count = f"{done:,} of {total:,} {unit}"
        count += f", {self._charge:,.0f} RU" if self._charge else ""
        count += ", throttled by the account" if self._throttled else ""
        text = f"[{'#' * (_BAR_WIDTH * done // total):{_BAR_WIDTH}}] {count}"
        label = f"{self._label} {unit}"
        bar = f'<progress aria-label="{label}" value="{done}" max="{total}"></progress>'
        self._draw(text, f"{bar} <small>{count}</small>")

    def finish(self) -> None:
        spent = f"Spent {self._charge:,.1f} RU" if self._charge else ""
        if spent and self._output:
            self._draw(spent, f"<small>{spent}</small>")
        elif self._line:
            self._draw("", "")
        if spent and not self._output:
            print(spent, file=sys.stderr)

    def _draw(self, text: str, markup: str) -> None:
        if self._output:
            self._output.show({"text/plain": text, "text/html": markup})
        elif sys.stderr.isatty():
            print(f"\r{text:{len(self._line)}}", end="\r", file=sys.stderr, flush=True)
        self._line = text


class StreamOutput:
    def __init__(self, shell: InteractiveShell) -> None:
        self._output = LiveOutput(shell)
        self._can_update = can_update(shell)
        self._state: str | None = None

    def update(self, status: StreamStatus) -> None:
        if self._can_update or status["state"] != self._state:
            self._output.show({STREAM_MIME_TYPE: status, "text/plain": _describe(status)})
        self._state = status["state"]


def _describe(status: StreamStatus) -> str:
    text = f"Stream {status['label']}: {status['state']}, {status['rows']:,} rows"
    if status["state"] == "running":
        return f"{text}, {status['rowsPerSecond']:,.1f} rows/s"
    return f"{text}\n{status['error']}" if "error" in status else text
