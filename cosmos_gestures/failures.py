"""Makes a failure of our data sources reach Python as its message, wherever Spark wrapped it."""

from __future__ import annotations

import functools
from collections.abc import Callable

from py4j.protocol import Py4JJavaError
from pyspark import SparkContext
from pyspark.errors.exceptions import captured

_Converter = Callable[[Py4JJavaError], captured.CapturedException]


class CosmosError(captured.IllegalArgumentException):
    """A wrong option, a refused request or a failed row."""

    def __str__(self) -> str:
        return str(self.desc)

    def _render_traceback_(self) -> list[str]:
        return [f"{type(self).__name__}: {self}"]


class CosmosStreamError(CosmosError, captured.StreamingQueryException):
    """The same, where it ended a stream."""


@functools.cache
def install() -> None:
    # Importing `delta` wraps this function too, earlier or later.
    captured.convert_exception = functools.partial(_convert_ours_first, captured.convert_exception)


def _convert_ours_first(convert: _Converter, e: Py4JJavaError) -> captured.CapturedException:
    jvm = SparkContext._jvm
    message = jvm and jvm.cosmosgestures.kernel.Failures.cosmosMessage(e)
    if not message:
        return _with_advice(convert(e), e)
    ended_stream = e.getClass().getSimpleName() == "StreamingQueryException"
    return (CosmosStreamError if ended_stream else CosmosError)(desc=message, stackTrace="")


def _with_advice(error: captured.CapturedException, e: Py4JJavaError) -> captured.CapturedException:
    """Say where to put a file that is missing."""
    jvm, message = SparkContext._jvm, e.getMessage()
    explained = jvm and message and jvm.cosmosgestures.lake.Lake.explained(message)
    if not explained or explained == message:
        return error
    if isinstance(error, captured.UnknownException):  # From an RDD.
        return captured.AnalysisException(desc=explained, stackTrace="")
    error.desc = explained
    return error
