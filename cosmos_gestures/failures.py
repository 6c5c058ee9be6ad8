"""Makes a failure of our data sources reach Python as its message, wherever Spark wrapped it."""

from __future__ import annotations

import functools

from py4j.java_gateway import JavaObject

from . import internals
from .internals import CapturedException, Converter, scala


class CosmosError(internals.IllegalArgumentException):
    """A wrong option, a refused request or a failed row."""

    def __str__(self) -> str:
        return internals.message_of(self)

    def _render_traceback_(self) -> list[str]:
        return [f"{type(self).__name__}: {self}"]


class CosmosStreamError(CosmosError, internals.StreamingQueryException):
    """The same, where it ended a stream."""


@functools.cache
def install() -> None:
    internals.wrap_conversion(_convert_ours_first)


def _convert_ours_first(convert: Converter, e: JavaObject) -> CapturedException:
    message = scala().kernel.Failures.cosmosMessage(e)
    if not message:
        return _with_advice(convert(e), e)
    ended_stream = e.getClass().getSimpleName() == "StreamingQueryException"
    return (CosmosStreamError if ended_stream else CosmosError)(desc=message, stackTrace="")


def _with_advice(error: CapturedException, e: JavaObject) -> CapturedException:
    """Say where to put a file that is missing."""
    message = e.getMessage()
    explained = message and scala().lake.Lake.explained(message)
    if not explained or explained == message:
        return error
    if isinstance(error, internals.UnknownException):  # From an RDD.
        return internals.AnalysisException(desc=explained, stackTrace="")
    internals.set_message(error, explained)
    return error
