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
    try:
        yield
    except ConnectionError:
        raise CellError(
            "SparkError",
            "Spark's JVM has ended, because it was told to exit, was killed or ran out of memory. "
            "The next cell starts a new one.",
        ) from None
