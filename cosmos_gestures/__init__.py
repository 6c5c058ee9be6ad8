"""Azure Cosmos DB for Spark notebooks.

Each entry point imports what it needs when it is called, so the Jupyter server never loads
IPython's or Spark's side of the package, and a kernel never loads the server's.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Mapping

    import pandas
    from IPython.core.interactiveshell import InteractiveShell
    from pyspark.sql import SparkSession

__all__ = ["connect", "load_ipython_extension", "read_pandas", "spark_session"]


def spark_session(conf: Mapping[str, str] | None = None) -> SparkSession:
    """Return the Spark session that has the Cosmos DB formats, and start it if needed."""
    from .session import launcher

    return launcher().session(conf)


def connect(link: str) -> dict[str, str]:
    """Prepare Spark for a Cassandra or MongoDB linked service, and return its sign-in options.

    The connector is fetched on first use. Printing the options shows none of them.
    """
    from . import connectors

    return connectors.connect(link)


def read_pandas(link: str, container: str) -> pandas.DataFrame:
    """Return a container's analytical store as it is now. It needs no Spark and costs no RU."""
    try:
        from .store import reader
    except ModuleNotFoundError as error:
        advice = 'Run: pip install "cosmos-gestures[store]"'
        raise ModuleNotFoundError(f"read_pandas needs {error.name}. {advice}") from None

    return reader.read_pandas(link, container)


def load_ipython_extension(shell: InteractiveShell) -> None:
    """Run by `%load_ext cosmos_gestures`."""
    from .kernel import load_ipython_extension

    load_ipython_extension(shell)


def _jupyter_server_extension_points() -> list[dict[str, object]]:
    from .server import GesturesApp

    return [{"module": "cosmos_gestures.server", "app": GesturesApp}]
