"""The settings that our Spark starts with, around those that the user chooses."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path

from .deltajars import delta_jars
from .home import service_folder, workspace_folder
from .patterns import SECRETS
from .sparkjars import our_jar

LOOPBACK = "127.0.0.1"
_DELTA_EXTENSION = "io.delta.sql.DeltaSparkSessionExtension"
_DELTA_DEFAULTS = {
    "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
    # Delta's 50 would add seconds to each commit.
    "spark.databricks.delta.snapshotPartitions": "2",
    # Since Spark 4.1, a query's parameters otherwise get lost in Delta's parser.
    "spark.sql.legacy.parameterSubstitution.constantsOnly": "true",
}
_CHECKPOINT_FILES = "cosmosgestures.internals.CheckpointFiles"
REDACTION = "spark.redaction.regex"


def joined(separator: str, earlier: str | None, added: str | None) -> str:
    """A list with more at its end, unless it has that already, as when a cell is run again."""
    if earlier and f"{separator}{added}{separator}" in f"{separator}{earlier}{separator}":
        return earlier
    return separator.join(filter(None, [earlier, added]))


def is_on_this_machine(master: str) -> bool:
    return bool(re.match(r"local|spark://(localhost|127\.0\.0\.1):", master))


def _for_this_machine() -> dict[str, str]:
    """Executors on other machines could reach neither loopback nor the workspace."""
    return {
        "spark.driver.host": LOOPBACK,
        "spark.hadoop.fs.file.impl": "cosmosgestures.lake.LakeFileSystem",
        "spark.hadoop.fs.AbstractFileSystem.file.impl": "cosmosgestures.lake.LakeFs",
        "spark.hadoop.cosmosGestures.workspace": str(workspace_folder()),
        "spark.hadoop.cosmosGestures.workingFolder": str(Path.cwd()),
    }


def with_defaults(chosen: Mapping[str, str]) -> dict[str, str]:
    master = chosen.get("spark.master", "local[*]")
    jars = [our_jar(), *delta_jars()]
    defaults = {
        "spark.master": master,
        "spark.app.name": "Cosmos Gestures",
        **(_for_this_machine() if is_on_this_machine(master) else {}),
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
        return name, joined(separator, ours, chosen.get(name))

    class_path = os.pathsep.join(map(str, jars))
    extensions = ["cosmosgestures.Extensions"]
    if delta_jars() and _DELTA_EXTENSION not in chosen.get("spark.sql.extensions", ""):
        extensions.append(_DELTA_EXTENSION)
    lists = [
        adding("spark.driver.extraClassPath", class_path, os.pathsep),
        adding("spark.executor.extraClassPath", class_path, os.pathsep),
        adding("spark.sql.extensions", ",".join(extensions), ","),
        adding(REDACTION, SECRETS, "|"),
    ]
    # Hive's catalog would put Derby beside the notebook. Ours takes the in-memory one's place.
    return {**defaults, **chosen, **dict(lists), "spark.sql.catalogImplementation": "in-memory"}
