"""The Spark session that has the Cosmos DB formats and the workspace's tables."""

from __future__ import annotations

import os
import re
import tempfile
import threading
from collections.abc import Callable, Mapping

from py4j.protocol import Py4JError
from pyspark.sql import SparkSession

from . import failures
from .home import home_folder, workspace_folder
from .jvm import Jvm, SparkStartError, is_spark_running
from .node import BUILT
from .service import Service

_JAR = BUILT / "cosmos-gestures.jar"
_LOOPBACK = "127.0.0.1"
_REDACTION = "spark.redaction.regex"
# Spark's own pattern misses the connector's names for a key and a certificate.
_SECRETS = "(?i)secret|password|token|access[.]?key|accountKey|CertPem|connection[.]uri"
# Kept from before a kernel sends builders here.
_get_or_create = SparkSession.Builder.getOrCreate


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
        self._classes: tempfile.TemporaryDirectory[str] | None = None
        self._session: SparkSession | None = None

    @property
    def running(self) -> SparkSession | None:
        jvm, session = self._jvm, self._session
        return session if jvm and session and jvm.is_alive and session._sc._jsc else None

    @property
    def has_rival(self) -> bool:
        """Whether something else has started a Spark in this process."""
        ours = self._session and self._session._sc._jsc
        return is_spark_running() and not ours

    def is_ending(self) -> bool:
        """Whether the JVM has ended, or does so in a moment."""
        return self._jvm is None or self._jvm.ends_within(seconds=5)

    def forget_if_dead(self) -> None:
        """Let a Spark count as stopped if its JVM was killed, or if Scala stopped it."""
        session = self.running
        try:
            has_ended = session is None or session._jsc.sc().isStopped()
        except (Py4JError, ConnectionError):
            has_ended = True
        if has_ended and self._session and not self.has_rival:
            self.stop()

    def session(self, conf: Mapping[str, str] | None = None) -> SparkSession:
        with self._lock:
            if session := self.running:
                if conf and _REDACTION in conf:
                    conf = {**conf, **_redaction(conf)}
                return _build(conf) if conf else session
            if self.has_rival:
                raise SparkStartError(
                    "This process already has a Spark without the Cosmos DB formats. Stop it with "
                    "its stop(), or use Cosmos Gestures before anything else starts Spark."
                )
            self.stop()
            try:
                return self._start({**self.settings, **(conf or {})})
            except BaseException:
                self.stop()
                raise

    def stop(self) -> None:
        """End Spark and its JVM, whoever started them."""
        with self._lock:
            self._session = self._jvm = None
            Jvm.end_current()
            if self._classes:
                self._classes.cleanup()

    def _start(self, chosen: Mapping[str, str]) -> SparkSession:
        self.service.connect()
        workspace_folder().mkdir(parents=True, exist_ok=True)
        self._classes = tempfile.TemporaryDirectory(
            prefix="cosmos-gestures-", ignore_cleanup_errors=True
        )
        settings = {**_with_defaults(chosen), "spark.repl.class.outputDir": self._classes.name}
        if settings.get("spark.driver.host") == _LOOPBACK:
            os.environ.setdefault("SPARK_LOCAL_IP", _LOOPBACK)
        # Any user of the machine can read a command line, so secrets follow once the JVM is up.
        secrets = {name: value for name, value in settings.items() if re.search(_SECRETS, name)}
        public = {name: value for name, value in settings.items() if name not in secrets}
        self._jvm = Jvm(public, quiet=self.quiet)
        failures.install()
        with self._jvm.explaining_failure():
            session = _build(secrets)
            self._jvm.view.cosmosgestures.catalog.WorkspaceCatalog.install(
                session._jsparkSession, str(workspace_folder() / "catalog.json")
            )
            # Spark checks its SQL settings only when it first reads one.
            session.conf.get("spark.sql.shuffle.partitions")
        self._session = session
        if self.on_start:
            self.on_start(session)
        return session


def _build(settings: Mapping[str, str]) -> SparkSession:
    return _get_or_create(SparkSession.builder.config(map=dict(settings)))


def _redaction(chosen: Mapping[str, str]) -> dict[str, str]:
    """A caller's pattern hides more than ours, and never takes its place."""
    return {_REDACTION: "|".join(filter(None, [_SECRETS, chosen.get(_REDACTION)]))}


def _with_defaults(chosen: Mapping[str, str]) -> dict[str, str]:
    master = chosen.get("spark.master", "local[*]")
    is_local = re.match(r"local|spark://(localhost|127\.0\.0\.1):", master)
    defaults = {
        "spark.master": master,
        "spark.app.name": "Cosmos Gestures",
        **({"spark.driver.host": _LOOPBACK} if is_local else {}),
        # Spark's 4 MB suits a data lake. Here it would spread a store's files over needless tasks.
        "spark.sql.files.openCostInBytes": "512k",
        "spark.sql.legacy.createHiveTableByDefault": "false",
        # Spark's 200 would make each micro-batch of a stream with state take many seconds.
        "spark.sql.shuffle.partitions": str(max(os.cpu_count() or 1, 4)),
        "spark.sql.streaming.checkpointFileManagerClass": "cosmosgestures.WorkspaceCheckpoints",
        "spark.sql.warehouse.dir": str(workspace_folder() / "warehouse"),
        "spark.ui.showConsoleProgress": "false",
        "spark.cosmosGestures.home": str(home_folder()),
        "spark.cosmosGestures.workspace": str(workspace_folder()),
    }

    def adding(name: str, ours: str, separator: str) -> tuple[str, str]:
        return name, separator.join(filter(None, [ours, chosen.get(name)]))

    lists = [
        adding("spark.driver.extraClassPath", str(_JAR), os.pathsep),
        adding("spark.executor.extraClassPath", str(_JAR), os.pathsep),
        adding("spark.sql.extensions", "cosmosgestures.Extensions", ","),
        *_redaction(chosen).items(),
    ]
    # Hive's catalog would put Derby beside the notebook. Ours takes the in-memory one's place.
    return {**defaults, **chosen, **dict(lists), "spark.sql.catalogImplementation": "in-memory"}


_launcher: Launcher | None = None


def launcher() -> Launcher:
    global _launcher
    if _launcher is None:
        _launcher = Launcher()
    return _launcher


def service() -> Service:
    """This process's hold on the service, which Spark's tasks need to stay up."""
    return launcher().service
