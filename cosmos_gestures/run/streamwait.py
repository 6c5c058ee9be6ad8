"""Ends a cell that waits for a stream, as the user would with the stop button."""

from __future__ import annotations

import _thread
import contextlib
import re
import signal
import sys
import threading
import time

from py4j.protocol import Py4JError

from ..internals import in_java, scala
from ..session import launcher
from . import CUT_NOTE

_POLL_SECONDS = 0.5
_OWN_LOOP = re.compile(r"\bwhile\b.*\b(isActive|streams\.active)\b")


class StreamWait:
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._ended = threading.Event()
        self._abandoned: set[str] = set()
        """The JVM's threads of earlier cells, which Python's interrupt leaves waiting."""

    def begin_cell(self, info: object) -> None:
        has_loop = bool(_OWN_LOOP.search(getattr(info, "raw_cell", None) or ""))
        self._ended.set()
        self._ended = threading.Event()
        threading.Thread(target=self._watch, args=[self._ended, has_loop], daemon=True).start()

    def end_cell(self, _result: object) -> None:
        self._ended.set()

    def _watch(self, ended: threading.Event, has_loop: bool) -> None:
        since = time.monotonic()
        while not ended.wait(_POLL_SECONDS):
            spark = launcher().running
            if spark is None:
                since = time.monotonic()
                continue
            with contextlib.suppress(Py4JError, ConnectionError):
                waits = scala().kernel.StreamWaits
                threads = set(waits.threads().split()) - self._abandoned
                if not (threads or (has_loop and spark.streams.active)):
                    since = time.monotonic()
                elif time.monotonic() - since >= self._seconds and not (
                    waits.isInFirstBatch(in_java(spark)) or ended.is_set()
                ):
                    self._abandoned |= threads
                    print(f"Note: {CUT_NOTE}", file=sys.stderr, flush=True)
                    _interrupt()
                    return


def _interrupt() -> None:
    if sys.platform == "win32":
        _thread.interrupt_main()
    else:
        # Only a real signal wakes a thread that waits for the JVM.
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
