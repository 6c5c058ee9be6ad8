"""The process that Spark's driver runs in. PySpark can start one, but never ends it."""

from __future__ import annotations

import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

from py4j.protocol import Py4JError, Py4JJavaError
from pyspark.errors import PySparkException

from . import internals
from .classarchive import using_archive
from .home import home_folder
from .internals import CapturedException, cause_of, message_of
from .java import as_java_home
from .launchfiles import launching_with
from .starterror import SparkStartError

_LOG_LIFETIME_SECONDS = 7 * 24 * 60 * 60
_EXIT_SECONDS = 20


def is_spark_running() -> bool:
    return bool(internals.active_context()) or "PYSPARK_GATEWAY_PORT" in os.environ


class Jvm:
    def __init__(self, settings: Mapping[str, str], folder: Path, *, quiet: bool) -> None:
        """Launch a JVM, and make it the one that PySpark uses. `folder` must outlast it."""
        os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
        self._log = _new_log() if quiet else None
        with contextlib.ExitStack() as stack:
            stack.enter_context(self.explaining_failure())
            stack.enter_context(using_archive())
            stack.enter_context(as_java_home(folder / "java"))
            stack.enter_context(launching_with(settings, internals.spark_home()))
            log = stack.enter_context(self._log.open("ab")) if self._log else None
            if self._log:
                stack.callback(_hide_credentials, self._log)
            self._gateway = internals.launch_jvm(stderr=log)

    @property
    def is_alive(self) -> bool:
        return self._gateway.proc.poll() is None

    def ends_within(self, seconds: float) -> bool:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._gateway.proc.wait(seconds)
        return not self.is_alive

    @contextlib.contextmanager
    def explaining_failure(self) -> Iterator[None]:
        """Surround a step of the start, so that a failure gives its cause and no Java trace."""
        handler = signal.getsignal(signal.SIGINT)
        try:
            yield
        except (Py4JError, PySparkException) as error:
            if isinstance(error, Py4JJavaError):
                cause = error.java_exception.getMessage()
            elif isinstance(error, CapturedException):
                cause = " ".join(map(message_of, filter(None, [error, cause_of(error)])))
            elif self._log and "JAVA_GATEWAY_EXITED" in str(error):
                cause = _last_words(self._log) or "Java refused its options or its memory size."
            else:
                cause = str(error)
            log = f"\nIts log is {self._log}" if self._log else ""
            raise SparkStartError(f"Spark could not start: {cause}{log}") from None
        finally:
            # PySpark's handler cancels the jobs of streams too, and breaks the call it interrupts.
            if self._log and handler and threading.current_thread() is threading.main_thread():
                signal.signal(signal.SIGINT, handler)

    @staticmethod
    def end_current() -> None:
        """End PySpark's JVM if it has one, and make PySpark forget it."""
        gateway, context = internals.current_gateway(), internals.active_context()
        if gateway is None:
            return
        process = gateway.proc
        if context and process and process.poll() is None:
            with contextlib.suppress(Py4JError, OSError):
                context.stop()
        gateway.shutdown()
        if process:
            # The JVM ends when its input does.
            process.stdin.close()
            try:
                process.wait(_EXIT_SECONDS)
            except subprocess.TimeoutExpired:
                process.kill()
        internals.forget_jvm()


def _new_log() -> Path:
    folder = home_folder() / "logs"
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("spark-*.log"):
        with contextlib.suppress(OSError):
            if old.stat().st_mtime < time.time() - _LOG_LIFETIME_SECONDS:
                old.unlink()
    descriptor, name = tempfile.mkstemp(".log", time.strftime("spark-%Y%m%d-%H%M%S-"), folder)
    os.close(descriptor)
    return Path(name)


def _hide_credentials(log: Path) -> None:
    """`spark-submit` prints the URLs of repositories and jars, with any password or SAS token."""
    log.write_bytes(
        re.sub(rb"(?<=://)[^/:@\s]*:[^/\s]*(?=@)|(?<=[?&]sig=)[^&\s]+", b"***", log.read_bytes())
    )


def _last_words(log: Path) -> str:
    lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
    said = [line for line in lines if line.strip() and not re.match(r"\s+(at |\.\.\. )", line)]
    return "\n".join(said[-3:])
