"""The Spark session that has the Cosmos DB formats and the workspace's tables."""

from __future__ import annotations

import os
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping
from pathlib import Path

from py4j.protocol import Py4JError
from pyspark.sql import SparkSession

from . import failures
from .defaults import LOOPBACK, REDACTION, is_on_this_machine, joined, with_defaults
from .environment import restore_environment
from .home import workspace_folder
from .internals import get_or_create, in_java, is_stopped, scala
from .jvm import Jvm, is_spark_running
from .launchfiles import altered_by_launch, for_executors
from .lines import installed_line, untested_note
from .provided import without_provided
from .service import Service
from .spare import Spare
from .starterror import SparkStartError


class Launcher:
    """Starts this process's one Spark, each time in a new JVM so that every setting applies."""

    def __init__(self) -> None:
        self.service = Service()
        self.settings: Mapping[str, str] = {}
        """Settings for every start, below those that the caller gives."""
        self.quiet = False
        """Whether Spark's log goes to a file, and not to standard error."""
        self.on_start: Callable[[SparkSession], None] | None = None
        self._lock = threading.RLock()
        self._jvm: Jvm | None = None
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._session: SparkSession | None = None
        self._spare: Spare | None = None

    @property
    def running(self) -> SparkSession | None:
        jvm, session = self._jvm, self._session
        return session if jvm and session and jvm.is_alive and not is_stopped(session) else None

    @property
    def has_rival(self) -> bool:
        """Whether something else has started a Spark in this process."""
        ours = self._session and not is_stopped(self._session)
        return is_spark_running() and not ours

    def is_ending(self) -> bool:
        """Whether the JVM has ended, or does so in a moment."""
        return self._jvm is None or self._jvm.ends_within(seconds=5)

    def forget_if_dead(self) -> None:
        """Let a Spark count as stopped if its JVM was killed, or if Scala stopped it."""
        session = self.running
        try:
            has_ended = session is None or in_java(session).sparkContext().isStopped()
        except (Py4JError, ConnectionError):
            has_ended = True
        if has_ended and self._session and not self.has_rival:
            self.stop()

    def session(self, conf: Mapping[str, str] | None = None) -> SparkSession:
        conf = without_provided(conf or {})
        with self._lock:
            if session := self.running:
                if REDACTION in conf:
                    earlier = session.conf.get(REDACTION, None)
                    conf = {**conf, REDACTION: joined("|", earlier, conf[REDACTION])}
                return _build(conf) if conf else session
            if self.has_rival:
                raise SparkStartError(
                    "This process already has a Spark without the Cosmos DB formats. Stop it with "
                    "its stop(), or use Cosmos Gestures before anything else starts Spark."
                )
            try:
                self._session = (None if conf else self._take_spare()) or self._start(conf)
                if self.on_start:
                    self.on_start(self._session)
            except BaseException:
                self.stop()
                raise
            return self._session

    def start_ahead(self, prepare: Callable[[SparkSession], None]) -> None:
        """Start a Spark that nothing sees, unless `session` is then asked for just such a one."""
        with self._lock:
            if is_spark_running():
                return
            environment = dict(os.environ)
            try:
                session = self._take_spare() or self._start({})
                prepare(session)
            except Exception:
                self.stop()  # The cell that needs Spark will meet the error, and show it.
                restore_environment(environment)
            else:
                self._spare = Spare(session, environment)

    def stop(self) -> None:
        """End Spark and its JVM, whoever started them."""
        with self._lock:
            self._session = self._jvm = None
            Jvm.end_current()
            if self._spare:
                self._spare.show_to_pyspark()
                self._spare = None
                Jvm.end_current()
            if self._folder:
                self._folder.cleanup()

    def _take_spare(self) -> SparkSession | None:
        spare = self._spare
        if not (spare and spare.is_as_new and self._jvm and self._jvm.is_alive):
            return None
        self._spare = None
        return spare.take()

    def _start(self, conf: Mapping[str, str]) -> SparkSession:
        self.stop()
        pattern = joined("|", self.settings.get(REDACTION), conf.get(REDACTION))
        chosen = {**self.settings, **conf, REDACTION: pattern}
        if note := untested_note(installed_line()):
            print(f"Warning: {note}", file=sys.stderr)
        self.service.connect()
        workspace_folder().mkdir(parents=True, exist_ok=True)
        self._folder = tempfile.TemporaryDirectory(
            prefix="cosmos-gestures-", ignore_cleanup_errors=True
        )
        folder = Path(self._folder.name)
        (folder / "classes").mkdir()
        # PySpark takes numbers and booleans too.
        settings = with_defaults({name: str(value) for name, value in chosen.items()})
        settings["spark.repl.class.outputDir"] = str(folder / "classes")
        if settings.get("spark.driver.host") == LOOPBACK:
            os.environ.setdefault("SPARK_LOCAL_IP", LOOPBACK)
        is_shared = is_on_this_machine(settings["spark.master"])
        executors = for_executors(settings, folder if is_shared else None)
        self._jvm = Jvm(settings, folder, quiet=self.quiet)
        failures.install()
        with self._jvm.explaining_failure():
            if is_shared:
                scala().lake.Lake.standIn()
            session = _build(altered_by_launch(settings) | executors)
            scala().internals.WorkspaceCatalog.install(
                in_java(session), str(workspace_folder() / "catalog.json")
            )
            # Spark checks its SQL settings only when it first reads one.
            session.conf.get("spark.sql.shuffle.partitions")
        return session


def _build(settings: Mapping[str, str]) -> SparkSession:
    return get_or_create(SparkSession.builder.config(map=dict(settings)))


_launcher: Launcher | None = None


def launcher() -> Launcher:
    global _launcher
    if _launcher is None:
        _launcher = Launcher()
    return _launcher


def service() -> Service:
    """This process's hold on the service, which Spark's tasks need to stay up."""
    return launcher().service
