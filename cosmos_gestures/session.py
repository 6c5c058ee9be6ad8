"""The Spark session that has the Cosmos DB formats and the workspace's tables."""

from __future__ import annotations

import os
import re
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping
from pathlib import Path

from py4j.protocol import Py4JError
from pyspark.sql import SparkSession

from . import failures
from .deltajars import delta_jars
from .home import service_folder, workspace_folder
from .internals import get_or_create, in_java, is_stopped, scala
from .jvm import Jvm, is_spark_running
from .launchfiles import altered_by_launch, for_executors
from .lines import installed_line, untested_note
from .patterns import SECRETS
from .provided import without_provided
from .service import Service
from .sparkjars import our_jar
from .starterror import SparkStartError

_LOOPBACK = "127.0.0.1"
_DELTA_EXTENSION = "io.delta.sql.DeltaSparkSessionExtension"
_DELTA_DEFAULTS = {
    "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
    # Delta's 50 would add seconds to each commit.
    "spark.databricks.delta.snapshotPartitions": "2",
    # Since Spark 4.1, a query's parameters otherwise get lost in Delta's parser.
    "spark.sql.legacy.parameterSubstitution.constantsOnly": "true",
}
_CHECKPOINT_FILES = "cosmosgestures.internals.CheckpointFiles"
_REDACTION = "spark.redaction.regex"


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
                if _REDACTION in conf:
                    earlier = session.conf.get(_REDACTION, None)
                    conf = {**conf, _REDACTION: _joined("|", earlier, conf[_REDACTION])}
                return _build(conf) if conf else session
            if self.has_rival:
                raise SparkStartError(
                    "This process already has a Spark without the Cosmos DB formats. Stop it with "
                    "its stop(), or use Cosmos Gestures before anything else starts Spark."
                )
            self.stop()
            pattern = _joined("|", self.settings.get(_REDACTION), conf.get(_REDACTION))
            try:
                return self._start({**self.settings, **conf, _REDACTION: pattern})
            except BaseException:
                self.stop()
                raise

    def stop(self) -> None:
        """End Spark and its JVM, whoever started them."""
        with self._lock:
            self._session = self._jvm = None
            Jvm.end_current()
            if self._folder:
                self._folder.cleanup()

    def _start(self, chosen: Mapping[str, str]) -> SparkSession:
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
        settings = _with_defaults({name: str(value) for name, value in chosen.items()})
        settings["spark.repl.class.outputDir"] = str(folder / "classes")
        if settings.get("spark.driver.host") == _LOOPBACK:
            os.environ.setdefault("SPARK_LOCAL_IP", _LOOPBACK)
        is_shared = _is_on_this_machine(settings["spark.master"])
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
        self._session = session
        if self.on_start:
            self.on_start(session)
        return session


def _build(settings: Mapping[str, str]) -> SparkSession:
    return get_or_create(SparkSession.builder.config(map=dict(settings)))


def _joined(separator: str, earlier: str | None, added: str | None) -> str:
    """A list with more at its end, unless it has that already, as when a cell is run again."""
    if earlier and f"{separator}{added}{separator}" in f"{separator}{earlier}{separator}":
        return earlier
    return separator.join(filter(None, [earlier, added]))


def _is_on_this_machine(master: str) -> bool:
    return bool(re.match(r"local|spark://(localhost|127\.0\.0\.1):", master))


def _for_this_machine() -> dict[str, str]:
    """Executors on other machines could reach neither loopback nor the workspace."""
    return {
        "spark.driver.host": _LOOPBACK,
        "spark.hadoop.fs.file.impl": "cosmosgestures.lake.LakeFileSystem",
        "spark.hadoop.fs.AbstractFileSystem.file.impl": "cosmosgestures.lake.LakeFs",
        "spark.hadoop.cosmosGestures.workspace": str(workspace_folder()),
        "spark.hadoop.cosmosGestures.workingFolder": str(Path.cwd()),
    }


def _with_defaults(chosen: Mapping[str, str]) -> dict[str, str]:
    master = chosen.get("spark.master", "local[*]")
    jars = [our_jar(), *delta_jars()]
    defaults = {
        "spark.master": master,
        "spark.app.name": "Cosmos Gestures",
        **(_for_this_machine() if _is_on_this_machine(master) else {}),
        # As in spark-shell. Otherwise Spark 4 hides the classes of Scala cells from its tasks.
        "spark.sql.artifact.isolation.enabled": "false",
        # Spark's 4 MB suits a data lake. Here it would spread a store's files over needless tasks.
        "spark.sql.files.openCostInBytes": "512k",
        "spark.sql.legacy.createHiveTableByDefault": "false",
        # Spark's 200 would make each micro-batch of a stream with state take many seconds.
        "spark.sql.shuffle.partitions": str(max(os.cpu_count() or 1, 4)),
        "spark.sql.streaming.checkpointFileManagerClass": _CHECKPOINT_FILES,
        "spark.sql.warehouse.dir": str(workspace_folder() / "warehouse"),
        "spark.ui.showConsoleProgress": "false",
        **(_DELTA_DEFAULTS if delta_jars() else {}),
        "spark.cosmosGestures.home": str(service_folder()),
        "spark.cosmosGestures.workspace": str(workspace_folder()),
    }

    def adding(name: str, ours: str, separator: str) -> tuple[str, str]:
        return name, _joined(separator, ours, chosen.get(name))

    class_path = os.pathsep.join(map(str, jars))
    extensions = ["cosmosgestures.Extensions"]
    if delta_jars() and _DELTA_EXTENSION not in chosen.get("spark.sql.extensions", ""):
        extensions.append(_DELTA_EXTENSION)
    lists = [
        adding("spark.driver.extraClassPath", class_path, os.pathsep),
        adding("spark.executor.extraClassPath", class_path, os.pathsep),
        adding("spark.sql.extensions", ",".join(extensions), ","),
        adding(_REDACTION, SECRETS, "|"),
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
