"""Follows Spark from its own thread, so that it is heard while a cell keeps the kernel busy."""

from __future__ import annotations

import contextlib
import contextvars
import json
import logging
import re
import sys
import threading
import time
import uuid
from collections.abc import Callable
from http.client import HTTPException
from typing import cast

from IPython.core.interactiveshell import ExecutionResult, InteractiveShell
from py4j.java_gateway import JavaObject
from py4j.protocol import Py4JError
from pyspark.sql import SparkSession

from ..internals import in_java, scala
from ..service import ServiceError
from ..session import launcher
from .livetable import LiveTable
from .outputs import ProgressBar, Spending, StreamOutput, StreamStatus
from .tracebacks import trimmed

_TICK_SECONDS = 0.25
_REPORT_SECONDS = 1


class _Probes:
    """The JVM's side of the watcher, for one Spark."""

    def __init__(self, spark: SparkSession) -> None:
        package = scala()
        self.spark = spark
        self.jobs: JavaObject = package.kernel.Jobs(in_java(spark))
        self.streams: JavaObject = package.kernel.Streams(in_java(spark))
        self.live_tables: JavaObject = package.kernel.LiveTables
        self.tables: dict[str, LiveTable] = {}
        self.ended: set[str] = set()
        self.notices: JavaObject = package.Notices
        self.notices.collect()
        self.application = spark.sparkContext.applicationId
        self.caller: JavaObject = self.jobs.enter()


class Watcher:
    """Shows progress, warnings and streams, reports the streams, and makes interrupts count."""

    def __init__(self, shell: InteractiveShell) -> None:
        self._shell = shell
        self._id = uuid.uuid4().hex
        self._lock = threading.RLock()
        self._probes: _Probes | None = None
        # ipykernel finds the cell that an output belongs to in context variables.
        self._cell_context = contextvars.copy_context()
        self._cell_id: str | None = None
        self._progress: ProgressBar | None = ProgressBar(shell)
        self._streams: dict[str, tuple[StreamOutput, StreamStatus]] = {}
        self._due = 0.0
        self._has_reported = False
        for logger in (logging.getLogger(), logging.getLogger("py4j.clientserver")):
            logger.addFilter(_is_not_py4j_noise)
        for action, seconds in [(self._tick, _TICK_SECONDS), (self._report, _REPORT_SECONDS)]:
            threading.Thread(
                target=_repeat, args=[action, seconds], name="cosmos-gestures", daemon=True
            ).start()

    def attach(self, spark: SparkSession) -> None:
        self.detach()
        self._probes = _Probes(spark)

    def detach(self) -> None:
        """Let go of a Spark that ends, and its streams with it."""
        with self._lock:
            self._probes = None
            for _, status in list(self._streams.values()):
                self._show({**status, "state": "stopped", "rowsPerSecond": 0})

    def begin_cell(self, info: object) -> None:
        with self._lock, contextlib.suppress(Py4JError, ConnectionError):
            self._cell_context = contextvars.copy_context()
            self._cell_id = getattr(info, "cell_id", None)
            self._progress = self._progress or ProgressBar(self._shell)
            if probes := self._live_probes():
                probes.caller = probes.jobs.enter()
                self._stop_replaced(probes)

    def end_cell(self, result: ExecutionResult | None) -> None:
        with self._lock, contextlib.suppress(Py4JError, ConnectionError):
            progress, self._progress = self._progress, None
            if progress:
                self._note_spending(progress)
                progress.finish()
            if probes := self._live_probes():
                is_interrupted = result and isinstance(result.error_in_exec, KeyboardInterrupt)
                # A cell that catches the interrupt still leaves its call to the JVM behind.
                if is_interrupted or probes.jobs.isAbandoned(probes.caller):
                    probes.jobs.interrupt(probes.caller)
                self._show_news(probes)

    def _stop_replaced(self, probes: _Probes) -> None:
        """A cell that runs again loses its outputs, and its displayed streams would run unseen."""
        for run_id, table in probes.tables.items():
            if self._cell_id and table.cell_id == self._cell_id:
                probes.streams.stop(run_id)

    def _live_probes(self) -> _Probes | None:
        if self._probes and self._probes.spark is not launcher().running:
            self.detach()
        return self._probes

    def _tick(self) -> None:
        with self._lock:
            probes = self._live_probes()
            if probes and self._progress:
                progress = json.loads(probes.jobs.progressJson())
                if progress["total"]:
                    self._note_spending(self._progress)
                self._cell_context.run(self._progress.update, **progress)
            if probes and time.monotonic() >= self._due:
                self._cell_context.run(self._show_news, probes)

    def _note_spending(self, progress: ProgressBar) -> None:
        with contextlib.suppress(OSError, HTTPException, ServiceError):
            if probes := self._probes:
                request = {"application": probes.application}
                spending = cast(Spending, launcher().service.call("spark/spending", request))
                progress.add(spending)

    def _show_news(self, probes: _Probes) -> None:
        self._due = time.monotonic() + _REPORT_SECONDS
        for notice in probes.notices.drain():
            # JupyterLab knows a warning's further lines by their indent.
            print("Warning:", notice.replace("\n", "\n  "), file=sys.stderr, flush=True)
        for status in json.loads(probes.streams.statusJson()):
            if "error" in status:
                status["error"] = trimmed(status["error"])
            if status["id"] not in probes.ended:
                self._show_with_rows(status, probes)
            if status["state"] != "running":
                probes.tables.pop(status["id"], None)
                probes.live_tables.forget(status["id"])
                probes.ended.add(status["id"])
                probes.streams.forget(status["id"])

    def _show_with_rows(self, status: StreamStatus, probes: _Probes) -> None:
        run_id = status["id"]
        news = probes.live_tables.takeJson(run_id)
        if news and run_id not in probes.tables:
            probes.tables[run_id] = LiveTable(self._shell, self._cell_id)
        if run_id in probes.tables:
            status["label"] = f"{status['label'].rpartition(' → ')[0]} → display"
        self._show(status)
        if news:
            probes.tables[run_id].update(news)

    def _show(self, status: StreamStatus) -> None:
        known = self._streams.get(status["id"])
        output = known[0] if known else StreamOutput(self._shell)
        output.update(status)
        self._streams[status["id"]] = output, status
        if status["state"] != "running":
            del self._streams[status["id"]]

    def _report(self) -> None:
        """Without the lock, so that a slow service never holds up a cell."""
        with self._lock:
            probes, statuses = self._probes, [status for _, status in self._streams.values()]
        if statuses or self._has_reported:
            request = {"kernel": self._id, "streams": statuses}
            reply = cast(dict[str, list[str]], launcher().service.call("streams/report", request))
            self._has_reported = bool(statuses)
            for run_id in reply["stop"]:
                if probes:
                    probes.streams.stop(run_id)


def _is_not_py4j_noise(record: logging.LogRecord) -> bool:
    """Py4J logs each interrupt and each connection that it drops, with a traceback."""
    return not re.search("while (sending command|shutting down connection)", str(record.msg))


def _repeat(action: Callable[[], None], seconds: float) -> None:
    while True:
        time.sleep(seconds)
        try:
            action()
        except Exception:
            # Spark or the service may be restarting, and on an interrupt Py4J closes the
            # connections of every thread. The next round tries again.
            logging.getLogger(__name__).debug("A round failed.", exc_info=True)
