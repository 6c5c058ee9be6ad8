from __future__ import annotations

import contextlib
from collections.abc import Iterator


class CellError(Exception):
    """Fails a cell with a message alone, since a Python traceback would say nothing about it."""

    def __init__(self, kind: str, message: str, trace: str = "") -> None:
        super().__init__(f"{kind}: {message}")
        self.kind = kind
        #: Java's trace, which only `%tb` shows.
        self.trace = trace

    def _render_traceback_(self) -> list[str]:
        return [*str(self).splitlines(), *self.trace.splitlines()]


class UnsupportedError(CellError, AttributeError):
    """Something of a platform's that we lack. As an AttributeError, it lets `hasattr` say no."""

    def __init__(self, what: str, advice: str = "") -> None:
        message = f"{what} is not available on the local runtime. {advice}"
        super().__init__("UnsupportedError", message.strip())


class NotebookExit(Exception):
    """Ends a notebook with a value. The command `run` knows it by its name."""

    def _render_traceback_(self) -> list[str]:
        return [
            " ".join(["Notebook exited:", *str(self).splitlines()])
            if str(self)
            else "Notebook exited."
        ]


@contextlib.contextmanager
def explaining_lost_jvm() -> Iterator[None]:
    # Not at the top: a kernel without Spark raises CellError too.
    from py4j.protocol import Py4JError, Py4JJavaError

    from ..session import launcher

    try:
        yield
    except Py4JJavaError:
        raise
    except (ConnectionError, Py4JError) as error:
        # Which of these Py4J raises depends on the moment at which the JVM went.
        if isinstance(error, Py4JError) and not launcher().is_ending():
            raise
        raise CellError(
            "SparkError",
            "Spark's JVM has ended, because it was told to exit, was killed or ran out of memory. "
            "The next cell starts a new one.",
        ) from None
