"""Azure Cosmos DB for Spark notebooks.

Each entry point imports what it needs when it is called, so the Jupyter server never loads
IPython's or Spark's side of the package, and a kernel never loads the server's.
"""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator, Mapping

    import pandas
    import pyarrow
    from IPython.core.interactiveshell import InteractiveShell
    from pyspark.sql import SparkSession

__all__ = ["connect", "load_ipython_extension", "read_arrow", "read_pandas", "spark_session"]


def spark_session(conf: Mapping[str, str] | None = None) -> SparkSession:
    """Return the Spark session that has the Cosmos DB formats, and start it if needed."""
    from .lines import installed_line

    installed_line()  # Its refusal says more than an import that fails.
    from .session import launcher

    return launcher().session(conf)


def connect(link: str) -> dict[str, str]:
    """Prepare Spark for a Cassandra or MongoDB linked service, and return its sign-in options.

    The connector is fetched on first use. Printing the options shows none of them.
    """
    from . import connectors

    return connectors.connect(link)


def read_arrow(
    link: str, container: str, live: bool = False, query: str | None = None
) -> pyarrow.Table:
    """Return a container's analytical store as it is now. It needs no Spark and costs no RU.

    With `live`, read the container itself as `cosmos.oltp` does, for RU. A Cosmos DB `query`
    then picks the items, and runs once for each feed range.
    """
    with _reading():
        from .reading import read_table

        return read_table(link, container, live, query)


def read_pandas(
    link: str, container: str, live: bool = False, query: str | None = None
) -> pandas.DataFrame:
    """Return the rows of `read_arrow`: the analytical store, or with `live` the container."""
    with _reading():
        from .reading import read_frame

        return read_frame(link, container, live, query)


@contextlib.contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        advice = 'Run: pip install "cosmos-gestures[store]"'
        raise ModuleNotFoundError(f"Reading without Spark needs {error.name}. {advice}") from None
    except KeyboardInterrupt:
        raise KeyboardInterrupt("The read was interrupted.") from None


def load_ipython_extension(shell: InteractiveShell) -> None:
    """Run by `%load_ext cosmos_gestures`."""
    from .kernel import load_ipython_extension

    load_ipython_extension(shell)


def _jupyter_server_extension_points() -> list[dict[str, object]]:
    from .server import GesturesApp

    return [{"module": "cosmos_gestures.server", "app": GesturesApp}]
