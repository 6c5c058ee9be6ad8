"""Scala cells, which run in Spark's JVM."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from IPython.display import display
from py4j.java_gateway import JavaObject
from pyspark.sql import SparkSession

from ..internals import in_java, scala
from ..session import launcher
from .errors import CellError, NotebookExit, explaining_lost_jvm
from .tables import TableView, display_html
from .tracebacks import describe


@dataclass(frozen=True, repr=False)
class ScalaValue:
    """The text of a cell's last expression."""

    text: str

    def __repr__(self) -> str:
        return self.text


class Scala:
    def __init__(self, find_utility: Callable[[str], Callable[..., object]]) -> None:
        self._find_utility = find_utility
        self._owner: SparkSession | None = None
        self._interpreter: JavaObject = None

    def prepare(self, spark: SparkSession) -> None:
        """Have the compiler start in the background."""
        if self._adopt(spark):
            self._interpreter.warmUp()

    @explaining_lost_jvm()
    def run(self, code: str) -> ScalaValue | None:
        self._adopt(launcher().session())
        try:
            self._interpreter.start(code)
            end = self._show_outputs()
        except KeyboardInterrupt:
            self._interpreter.cancel()
            raise
        if failure := end.get("failure"):
            if failure["name"] == NotebookExit.__name__:
                raise NotebookExit(failure["message"])
            raise CellError(failure["name"], failure["message"], failure["trace"])
        return ScalaValue(end["value"]) if "value" in end else None

    def frames(self) -> list[JavaObject]:
        return list(self._interpreter.frames()) if self._can_answer else []

    def complete(self, code: str) -> tuple[int, list[str]]:
        """Return where the last word of `code` starts, and the names that it could become."""
        if not self._can_answer:
            return len(code), []
        found = json.loads(self._interpreter.completionsJson(code))
        return found["start"], found["matches"]

    def _adopt(self, spark: SparkSession) -> bool:
        """Whether this Spark needed a new interpreter."""
        is_new = self._owner is not spark
        if is_new:
            self._interpreter = scala().repl.Interpreter(in_java(spark))
            self._owner = spark
        return is_new

    @property
    def _can_answer(self) -> bool:
        is_started = self._owner is not None and self._owner is launcher().running
        return is_started and not self._interpreter.isStuck()

    def _show_outputs(self) -> dict[str, Any]:
        """Pass on what the cell prints and displays, and return how it ended."""
        while True:
            outputs: list[dict[str, Any]] = json.loads(self._interpreter.takeJson())
            for output in outputs:
                if output["done"]:
                    return output
                if "table" in output:
                    display(TableView(output["table"]))
                elif "html" in output:
                    display_html(output["html"])
                elif "call" in output:
                    self._answer(**output["call"])
                elif "stdout" in output:
                    sys.stdout.write(output["stdout"])
                else:
                    sys.stderr.write(output["stderr"])

    def _answer(self, id: int, name: str, arguments: list[object]) -> None:
        """Make a call such as `dbutils.widgets.get` for the cell, which waits for the result."""
        try:
            reply = {"value": self._find_utility(name)(*arguments)}
        except Exception as error:
            kind, message = describe(error)
            reply = {"kind": kind, "message": message}
        self._interpreter.answer(id, json.dumps(reply))
