"""The progress bar and the RU line of a read, where a shell can show them."""

from __future__ import annotations

import contextlib
import sys
import time
from http.client import HTTPException
from typing import TYPE_CHECKING, cast

from ..service import Service, ServiceError

if TYPE_CHECKING:
    from ..kernel.outputs import ProgressBar, Spending

TICK_SECONDS = 0.25


class Progress:
    def __init__(self, service: Service, application: str) -> None:
        self._service = service
        self._application = application
        self._bar = _new_bar()
        self._due = 0.0

    def update(self, done: int, total: int) -> None:
        if self._bar and time.monotonic() >= self._due:
            self._due = time.monotonic() + TICK_SECONDS
            self._note_spending(self._bar)
            self._bar.update(done, total, "ranges")

    def close(self) -> None:
        if self._bar:
            self._note_spending(self._bar)
            self._bar.finish()

    def _note_spending(self, bar: ProgressBar) -> None:
        with contextlib.suppress(OSError, HTTPException, ServiceError):
            request = {"application": self._application}
            bar.add(cast("Spending", self._service.call("spark/spending", request)))


def _new_bar() -> ProgressBar | None:
    # A script would pay for importing IPython, only to learn that it has no shell.
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is None:
        return None
    from ..kernel.outputs import ProgressBar

    return ProgressBar(shell, label="Cosmos DB")
