from __future__ import annotations

import contextlib
from collections.abc import Iterator


class CellError(Exception):
    """Fails a cell with a message alone, since a Python traceback would say nothing about it."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(f"{kind}: {message}")

    def _render_traceback_(self) -> list[str]:
        return str(self).splitlines()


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
