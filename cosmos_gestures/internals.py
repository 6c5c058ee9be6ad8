"""Every use of PySpark's private parts, for all the versions that we run on."""

from __future__ import annotations

import functools
import json
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from py4j.clientserver import ClientServerConnection
from py4j.java_gateway import JavaGateway, JavaObject, JavaPackage
from pyspark import SparkContext
from pyspark.errors.exceptions import captured
from pyspark.errors.exceptions.captured import CapturedException as CapturedException
from pyspark.errors.exceptions.captured import UnknownException as UnknownException
from pyspark.find_spark_home import _find_spark_home
from pyspark.java_gateway import launch_gateway
from pyspark.sql import Column, DataFrame, SparkSession, SQLContext, functions, utils
from pyspark.sql.types import StructType

from .lines import installed_line, pyspark_version
from .starterror import SparkStartError

_IS_SPARK_3 = pyspark_version().startswith("3.")

# The JVM

#: What a session or a context has beside the members of its class.
INSTANCE_MEMBERS = {
    *("appName", "environment", "master", "pythonExec", "pythonVer", "serializer", "sparkHome"),
    *("_conf", "_gateway", "_jsc", "_jsparkSession", "_jvm", "_sc", "sparkSession"),
}
_JVM_GLOBALS: list[tuple[type, str]] = [
    *((SparkContext, name) for name in ("_gateway", "_jvm", "_active_spark_context")),
    *((SparkSession, name) for name in ("_instantiatedSession", "_activeSession")),
    (SQLContext, "_instantiatedContext"),
]


def spark_home() -> Path:
    home = Path(_find_spark_home())
    for jar in home.glob("jars/spark-core_*.jar"):
        version = jar.stem.split("-")[2]
        if not version.startswith(f"{installed_line().name}."):
            raise SparkStartError(
                f"SPARK_HOME is {home}, which holds Spark {version}, but PySpark is "
                f"{pyspark_version()}. Unset SPARK_HOME to use PySpark's own."
            )
    return home


def launch_jvm(stderr: IO[bytes] | None) -> JavaGateway:
    """Start a JVM, and make it the one that PySpark uses."""
    gateway = launch_gateway(popen_kwargs={"stderr": stderr})
    SparkContext._ensure_initialized(gateway=gateway)
    return gateway


def current_gateway() -> JavaGateway | None:
    return SparkContext._gateway


def forget_jvm() -> None:
    if context := active_context():
        context._jsc = None
    hide_jvm()


def hide_jvm() -> Callable[[], None]:
    """Make PySpark act as if it had no JVM, and return what undoes that."""
    hidden = [(owner, name, getattr(owner, name)) for owner, name in _JVM_GLOBALS]
    for owner, name in _JVM_GLOBALS:
        setattr(owner, name, None)

    def show() -> None:
        for owner, name, value in hidden:
            setattr(owner, name, value)

    return show


def keep_interrupts_local() -> None:
    """On an interrupt, Py4J asks the JVM to drop the call. Spark 4's then drops every connection.

    It does so a moment later, and so cuts off the very calls that cancel the cell.
    """
    ClientServerConnection.shutdown_socket = lambda connection, *_ports: connection.close()


def scala() -> JavaPackage:
    """The package of our Scala code."""
    if SparkContext._jvm is None:
        raise ConnectionError("Spark's JVM has ended.")
    return SparkContext._jvm.cosmosgestures


def in_java(value: SparkSession | DataFrame) -> JavaObject:
    return value._jsparkSession if isinstance(value, SparkSession) else value._jdf


# Sessions

#: PySpark's own, from before `start_on_demand`.
get_or_create = SparkSession.Builder.getOrCreate
_CONTEXT_HOLDERS = (SparkSession, SQLContext, DataFrame)
_get_active_context = utils.get_active_spark_context
_functions = sys.modules[functions.col.__module__]
_invoke_function = _functions._invoke_function


def active_context() -> SparkContext | None:
    return SparkContext._active_spark_context


def current_session() -> SparkSession | None:
    """The session that runs, whoever started it. This asks nothing of the JVM."""
    spark = SparkSession._instantiatedSession
    return None if is_stopped(spark) else spark


def activate(spark: SparkSession) -> None:
    """Make it the active session of this thread, as if this thread had started it."""
    in_java(spark).setActiveSession(in_java(spark))


def is_stopped(value: object) -> bool:
    """Whether it is a session, a context or a DataFrame of a Spark that Python has stopped."""
    # A DataFrame of Spark Connect has no context.
    context = vars(value).get("_sc") if isinstance(value, _CONTEXT_HOLDERS) else value
    return isinstance(context, SparkContext) and context._jsc is None


def temporary_views(spark: SparkSession) -> Iterator[tuple[str, bool, StructType]]:
    """The name of each, whether it streams, and its columns."""
    catalog = in_java(spark).sessionState().catalog()
    names = catalog.getTempViewNames()
    for name in map(names.apply, range(names.size())):
        # As stored, since looking a view up would analyse it again, and that can cost RU.
        view = catalog.getRawTempView(name).get()
        streaming = view.plan().isDefined() and view.plan().get().isStreaming()
        yield name, streaming, StructType.fromJson(json.loads(view.tableMeta().schema().json()))


def start_on_demand(start: Callable[[dict[str, str]], SparkSession | None]) -> None:
    """Call `start` for a builder, and when a function such as `col` finds no Spark.

    A builder for which it returns None goes on as PySpark's own.
    """

    def build(builder: SparkSession.Builder) -> SparkSession:
        options = {name: str(value) for name, value in builder._options.items()}
        return start(options) or get_or_create(builder)

    def get_active_spark_context() -> SparkContext:
        if active_context() is None:
            start({})
        return _get_active_context()

    def invoke_function(name: str, *args: object) -> Column:
        get_active_spark_context()
        column: Column = _invoke_function(name, *args)
        return column

    SparkSession.Builder.getOrCreate = build  # type: ignore[method-assign, assignment]
    vars(_functions)["_invoke_function"] = invoke_function
    for name, module in list(sys.modules.items()):
        if name.startswith("pyspark.sql."):
            for alias in vars(module).keys() & {
                "get_active_spark_context",
                "_get_active_spark_context",
            }:
                vars(module)[alias] = get_active_spark_context


# Errors

#: The classes that PySpark raises. Those in `pyspark.errors` are their abstract bases.
IllegalArgumentException = captured.IllegalArgumentException
StreamingQueryException = captured.StreamingQueryException
AnalysisException = captured.AnalysisException

Converter = Callable[[JavaObject], CapturedException]


def wrap_conversion(wrapper: Callable[[Converter, JavaObject], CapturedException]) -> None:
    """Have a say in how Java's exceptions become Python's. Importing `delta` does the same."""
    captured.convert_exception = functools.partial(wrapper, captured.convert_exception)
    # Since 4.1 each error is made into text at once, which asks the JVM for a setting. If a bad
    # setting caused the error, that fails in the same way, without end.
    if recover := getattr(captured, "recover_python_exception", None):
        vars(captured)["recover_python_exception"] = lambda error: (
            recover(error) if "Traceback (most recent call last)" in message_of(error) else error
        )


def message_of(error: CapturedException) -> str:
    return str(vars(error)[_field("desc")])


def set_message(error: CapturedException, message: str) -> None:
    vars(error)[_field("desc")] = message


def trace_of(error: CapturedException) -> str:
    return str(vars(error)[_field("stackTrace")])


def cause_of(error: CapturedException) -> CapturedException | None:
    cause: CapturedException | None = vars(error)[_field("cause")]
    return cause


def origin_of(error: CapturedException) -> JavaObject | None:
    return error._origin


def _field(name: str) -> str:
    return name if _IS_SPARK_3 else f"_{name}"


def stop_logging_errors() -> None:
    """Spark 4 prints an error in a query as JSON, with Java's whole trace, before it raises it."""
    if not _IS_SPARK_3:
        loggers: Any = sys.modules["pyspark.logger"].PySparkLogger
        for name in ("DataFrameQueryContextLogger", "SQLQueryContextLogger"):
            loggers.getLogger(name).disabled = True
