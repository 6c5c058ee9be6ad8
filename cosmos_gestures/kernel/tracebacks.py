"""Shows a failure of Spark as its cause and the cell's line. `%tb` then shows the whole trace."""

from __future__ import annotations

import contextlib
import linecache
import re
import sys
import traceback
from types import FrameType, TracebackType
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from py4j.protocol import Py4JError, Py4JJavaError

from ..failures import CosmosError
from ..internals import CapturedException, message_of, origin_of, scala, trace_of
from .errors import CellError
from .unavailable import explain

_MAX_LINES = 12
_HINT = "Run %tb for the whole trace."


def shorten_tracebacks(shell: InteractiveShell) -> None:
    show_whole = shell.showtraceback

    def show(*args: Any, **options: Any) -> None:
        # There is no exception under way when %tb asks for the last one.
        kind, error, trace = sys.exc_info()
        is_given = (args and args[0]) or options.get("exc_tuple")
        short = None
        if error is not None and not is_given:
            # Even `str` can fail on a user's exception, and IPython copes with that.
            with contextlib.suppress(Exception):
                short = _shortened(error, trace)
        if short is None:
            show_whole(*args, **options)
        else:
            sys.last_type, sys.last_value, sys.last_traceback = kind, error, trace
            shell._showtraceback(kind, *short)

    shell.showtraceback = show  # type: ignore[method-assign]


def _shortened(error: BaseException, trace: TracebackType | None) -> tuple[str, list[str]] | None:
    """The error's value and the lines to show, unless IPython's own will do."""
    frames = list(traceback.walk_tb(trace))
    if isinstance(error, KeyboardInterrupt):
        modules = [str(frame.f_globals.get("__name__")) for frame, _ in frames]
        if any(name.startswith(("py4j.", "pyspark.", f"{__package__}.scala")) for name in modules):
            return "", ["KeyboardInterrupt: The cell was interrupted. Any stream keeps running."]
        return None
    if isinstance(error, CosmosError):
        return None
    places = [_place(frame, line) for frame, line in frames if _is_in_cell(frame)][-3:]
    is_from_spark = isinstance(error, CapturedException | Py4JJavaError)
    kind, message = describe(error)
    if lack := explain(kind, message, places[-1] if places else ""):
        return str(lack), [str(lack), *places[-1:]]
    if isinstance(error, CellError):
        return str(error), str(error).splitlines()
    if not is_from_spark:
        return None
    if isinstance(error, CapturedException):
        # PySpark leaves Java's trace out of this error's text, so %tb would not show it.
        vars(error)["__notes__"] = [trace_of(error)]
    value = message if kind == type(error).__name__ else f"{kind}: {message}"
    return value, [*f"{kind}: {message}".splitlines(), *places, _HINT]


def _is_in_cell(frame: FrameType) -> bool:
    """Whether the user wrote its code, and we did not for a magic."""
    line = linecache.getline(frame.f_code.co_filename, frame.f_lineno)
    is_ours = line.lstrip().startswith(("get_ipython().run_", "__import__('importlib')"))
    return frame.f_globals.get("__name__") == "__main__" and not is_ours


def _place(frame: FrameType, line: int) -> str:
    file = frame.f_code.co_filename
    notebook = f"{file}, " if re.search(r", cell \d+$", file) else ""
    return f"{notebook}line {line}: {linecache.getline(file, line).strip()}"


def describe(error: BaseException) -> tuple[str, str]:
    """The name and the message of what caused an error, in a few lines."""
    if isinstance(error, CellError):
        return error.kind, str(error).removeprefix(f"{error.kind}: ")
    kind = type(error).__name__
    if isinstance(error, Py4JJavaError):
        message, wrapper = error.errmsg, error.java_exception
    elif isinstance(error, CapturedException):
        message = message_of(error)
        wrapper = origin_of(error) if kind == "StreamingQueryException" else None
    else:
        return kind, str(error)
    with contextlib.suppress(Py4JError, ConnectionError):
        if wrapper:
            failure = scala().kernel.Failures.describe(wrapper)
            kind, message = failure.name(), failure.message()
    return kind, trimmed(message)


def java_trace(error: CapturedException | Py4JJavaError) -> str:
    return trace_of(error) if isinstance(error, CapturedException) else str(error)


def trimmed(message: str) -> str:
    """A message of Spark's, in a few lines."""
    # Spark appends its query plan, and quotes the blank lines that place a statement.
    message = re.sub(r";\n'?[A-Z].*", "", message, flags=re.DOTALL)
    message = re.sub(r"(?<=== SQL ==)\n+", "\n", message)
    # Of a Python worker's traceback, only the user's own frames say anything.
    message = re.sub(r'(?m)^  File ".*[/\\](pyspark|py4j)[/\\].*\n(    .*\n)*', "", message)
    lines = re.sub(r"(?m)^\t(at |\.\.\. \d+ more).*\n?", "", message).strip().splitlines()
    half = _MAX_LINES // 2
    return "\n".join(lines if len(lines) <= _MAX_LINES else [*lines[:half], "…", *lines[-half:]])
