"""Starts Spark when a cell first needs it, whichever way the cell asks."""

from __future__ import annotations

import sys
from collections.abc import Callable

from IPython.core.interactiveshell import InteractiveShell
from pyspark import SparkContext
from pyspark.sql import Column, SparkSession, SQLContext, functions, utils

from ..session import launcher

_get_or_create = SparkSession.Builder.getOrCreate
_get_active_context = utils.get_active_spark_context
_invoke_function = functions._invoke_function
_INSTANCE_MEMBERS = {
    *("appName", "environment", "master", "pythonExec", "pythonVer", "serializer", "sparkHome"),
    *("_conf", "_gateway", "_jsc", "_jsparkSession", "_jvm", "_sc", "sparkSession"),
}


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
        if hasattr(kind, name) or name in _INSTANCE_MEMBERS:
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
            if value is stand_in or _is_stopped(value):
                current = vars(stand_in)["_make"]() if running else stand_in
                self._shell.push({name: current}, interactive=False)


def _sql_context() -> SQLContext:
    spark = launcher().session()
    return SQLContext(spark.sparkContext, spark)


def _is_stopped(value: object) -> bool:
    context = value._sc if isinstance(value, SparkSession | SQLContext) else value
    return isinstance(context, SparkContext) and context._jsc is None


def start_on_demand() -> None:
    """Make `SparkSession.builder` and functions such as `col` lead to our session too.

    A builder would otherwise start a Spark without our formats, and `col` would fail.
    """

    def get_or_create(builder: SparkSession.Builder) -> SparkSession:
        if "spark.remote" in builder._options or launcher().has_rival:
            return _get_or_create(builder)
        return launcher().session({name: str(value) for name, value in builder._options.items()})

    def get_active_spark_context() -> SparkContext:
        if SparkContext._active_spark_context is None:
            launcher().session()
        return _get_active_context()

    def invoke_function(name: str, *args: object) -> Column:
        get_active_spark_context()
        return _invoke_function(name, *args)

    functions._invoke_function = invoke_function
    SparkSession.Builder.getOrCreate = get_or_create  # type: ignore[method-assign, assignment]
    for name, module in list(sys.modules.items()):
        if name.startswith("pyspark.sql.") and hasattr(module, "get_active_spark_context"):
            vars(module)["get_active_spark_context"] = get_active_spark_context
