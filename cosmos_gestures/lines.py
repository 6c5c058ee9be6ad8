"""The lines of Spark that we run on, such as 3.5 and 4.1, and which of them is installed."""

from __future__ import annotations

import functools
from dataclasses import dataclass, replace
from importlib.util import find_spec

from .starterror import SparkStartError

_ADVICE = 'Install its extra "spark" (Spark 3.5) or "spark4" (Spark 4.1) in this Python.'


@dataclass(frozen=True)
class Line:
    name: str
    scala: str
    javas: tuple[int, ...]
    #: Its folder in spark/lines, beside that of its Scala.
    folder: str
    #: The version of Delta Lake, if there is one for it.
    delta: str | None


LINES = [
    Line("3.5", scala="2.12", javas=(11, 17), folder="3.5", delta="3.3.3"),
    Line("4.0", scala="2.13", javas=(17, 21), folder="4.0", delta="4.4.1"),
    Line("4.1", scala="2.13", javas=(17, 21), folder="4.1", delta="4.4.1"),
]


@functools.cache
def pyspark_version() -> str:
    if find_spec("pyspark") is None:
        raise SparkStartError(f"Cosmos Gestures needs PySpark to run cells. {_ADVICE}")
    from pyspark.version import __version__

    return __version__


def installed_line() -> Line:
    return line_of(pyspark_version())


def line_of(version: str) -> Line:
    """A later 4.x is tried as the newest that we know. Any other unknown version is refused."""
    name = ".".join(version.split(".")[:2])
    if known := next((line for line in LINES if line.name == name), None):
        return known
    if name.startswith("4."):
        return replace(LINES[-1], name=name, delta=None)
    raise SparkStartError(f"Cosmos Gestures does not run on PySpark {version}. {_ADVICE}")


def untested_note(line: Line) -> str | None:
    if line in LINES:
        return None
    tested = ", ".join(known.name for known in LINES)
    return (
        f"Cosmos Gestures is untested on Spark {line.name}, and has no Delta Lake for it. "
        f"It is tested on {tested}. {_ADVICE}"
    )
