"""Connectors that Spark gets when a cell first needs them. The service knows which, and how."""

from __future__ import annotations

import re
import sys

from pyspark.sql import SparkSession

from .failures import CosmosError
from .internals import in_java, scala
from .patterns import CONNECTOR_MENTION
from .session import launcher


class _HiddenOptions(dict[str, str]):
    """Options with a secret among them, which a notebook must not show."""

    def __init__(self, link: str, options: dict[str, str]) -> None:
        super().__init__(options)
        self._link = link

    def __repr__(self) -> str:
        return f"<connected to {self._link}>"


def connect(link: str) -> dict[str, str]:
    spark = launcher().session()
    return _HiddenOptions(link, dict(scala().Links.connectForPython(in_java(spark), link)))


class CellPreparer:
    """Gives Spark what the running cell mentions, even if that cell is the one to start Spark."""

    def __init__(self) -> None:
        self._source = ""

    def begin_cell(self, info: object) -> None:
        self._source = getattr(info, "raw_cell", None) or ""
        if spark := launcher().running:
            self.prepare(spark)

    def prepare(self, spark: SparkSession) -> None:
        if not re.search(CONNECTOR_MENTION, self._source):
            return
        try:
            scala().Links.prepareFor(in_java(spark), self._source)
        except CosmosError as error:
            print(f"Warning: {error}", file=sys.stderr)
