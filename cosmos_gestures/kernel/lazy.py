"""Starts Spark when a cell first needs it, whichever way the cell asks."""

from __future__ import annotations

from collections.abc import Callable

from IPython.core.interactiveshell import InteractiveShell
from pyspark import SparkContext
from pyspark.sql import SparkSession, SQLContext

from ..internals import INSTANCE_MEMBERS, is_stopped
from ..session import launcher

_KINDS = (SparkSession, SparkContext, SQLContext)


class _StandIn:
    """Passes for an object of `kind`, and makes the real one when one of its members is used."""

    def __init__(self, kind: type, make: Callable[[], object]) -> None:
        vars(self).update(_kind=kind, _make=make)

    def __getattribute__(self, name: str) -> object:
        return super().__getattribute__("_kind" if name == "__class__" else name)

    def __getattr__(self, name: str) -> object:
        kind, make = vars(self)["_kind"], vars(self)["_make"]
        # Inspectors probe for all sorts of names, and `builder` must get to choose the settings.
        if name == "builder" and hasattr(kind, name):
            return SparkSession.builder
        if hasattr(kind, name) or name in INSTANCE_MEMBERS:
            return getattr(make(), name)
        raise AttributeError(f"{kind.__name__!r} object has no attribute {name!r}")

    def __dir__(self) -> list[str]:
        return dir(vars(self)["_kind"])

    def __repr__(self) -> str:
        return f"<{vars(self)['_kind'].__name__}, which starts on first use>"


class SparkVariables:
    """Keeps `spark`, `sc` and `sqlContext` on the running Spark, unless the user has set them."""

    def __init__(self, shell: InteractiveShell) -> None:
        self._shell = shell
        self._stand_ins = {
            "spark": _StandIn(SparkSession, launcher().session),
            "sc": _StandIn(SparkContext, lambda: launcher().session().sparkContext),
            "sqlContext": _StandIn(SQLContext, _sql_context),
        }
        self.refresh()

    def refresh(self) -> None:
        launcher().forget_if_dead()
        running = launcher().running
        for name, stand_in in self._stand_ins.items():
            value = self._shell.user_ns.get(name, stand_in)
            if value is stand_in or (isinstance(value, _KINDS) and is_stopped(value)):
                current = vars(stand_in)["_make"]() if running else stand_in
                self._shell.push({name: current}, interactive=False)


def _sql_context() -> SQLContext:
    spark = launcher().session()
    return SQLContext(spark.sparkContext, spark)


def our_session(options: dict[str, str]) -> SparkSession | None:
    """For `SparkSession.builder`, which would otherwise start a Spark without our formats."""
    is_remote = "spark.remote" in options or options.get("spark.api.mode") == "connect"
    return None if is_remote or launcher().has_rival else launcher().session(options)
