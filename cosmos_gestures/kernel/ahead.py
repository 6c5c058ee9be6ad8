"""Starts Spark while the user reads the cell that a gesture has inserted."""

from __future__ import annotations

import contextlib
import os
import threading
from collections.abc import Callable

from pyspark.sql import SparkSession

from ..deltajars import present_jars
from ..failures import CosmosError
from ..internals import in_java, scala
from ..lines import installed_line
from ..session import launcher
from ..sparkjars import present_jar

_TYPES = "string(id) AS text", "id / 2 AS number", "array(struct(id)) AS nested"


class HeadStart:
    def __init__(self, prepare_scala: Callable[[SparkSession], None]) -> None:
        self._prepare_scala = prepare_scala
        self._threads: list[threading.Thread] = []
        self._is_awaited = threading.Event()

    def begin(self, language: str) -> None:
        """Returns at once. Nothing is sent to any account."""
        steps = [self._prepare_scala] if language == "scala" else []
        if spark := launcher().running:
            for step in steps:
                step(spark)
        elif _starts_silently():
            self._is_awaited.clear()
            steps += [_reach_service, _show_rows]
            thread = threading.Thread(target=self._run, args=[steps], daemon=True)
            self._threads.append(thread)
            thread.start()

    def begin_cell(self, _info: object) -> None:
        """A cell must not meet a Spark that is half started, or change what it starts from."""
        self._is_awaited.set()
        while self._threads:
            self._threads[-1].join()
            self._threads.pop()

    def _run(self, steps: list[Callable[[SparkSession], None]]) -> None:
        def prepare(spark: SparkSession) -> None:
            for step in steps:
                if not self._is_awaited.is_set():
                    step(spark)

        launcher().start_ahead(prepare)


def _starts_silently() -> bool:
    """No cell is there to show progress or a warning, and only a cell may reach a cluster."""
    is_plain = not launcher().settings and "PYSPARK_SUBMIT_ARGS" not in os.environ
    return is_plain and bool(present_jar() and installed_line().delta and present_jars())


def _reach_service(spark: SparkSession) -> None:
    """The service refuses this option, whatever account Spark's own settings may name."""
    with contextlib.suppress(CosmosError):
        spark.read.format("cosmos.oltp").option("spark.cosmos.read.maxItemCount", 0).load()


def _show_rows(spark: SparkSession) -> None:
    """Spark's first query loads and compiles most of what the next one needs."""
    scala().kernel.Tables.sampleJson(in_java(spark.range(2).selectExpr(*_TYPES).limit(1)), 1)
