"""Tells JupyterLab which DataFrames a kernel has, in the form of `kernelFrames` in src/core."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING

from IPython.core.getipython import get_ipython
from IPython.display import JSON

if TYPE_CHECKING:
    from pyspark.sql.types import StructField

Frame = dict[str, object]


def describe() -> JSON:
    """List the DataFrames and temporary views. This never starts Spark or reads a container."""
    return JSON({"frames": list(_frames()) if "pyspark.sql" in sys.modules else []})


def _column(field: StructField) -> dict[str, object]:
    in_full = field.dataType.jsonValue()
    nested = {} if isinstance(in_full, str) else {"dataType": in_full}
    return {"name": field.name, "type": field.dataType.simpleString(), **nested}


def _frames() -> Iterator[Frame]:
    from py4j.protocol import Py4JError
    from pyspark.sql import DataFrame
    from pyspark.sql.types import StructType

    from .internals import current_session, is_stopped, temporary_views
    from .kernel.extension import Extension

    def frame(name: str, language: str, streaming: bool, schema: StructType) -> Frame:
        columns = [_column(field) for field in schema]
        return {"name": name, "language": language, "streaming": streaming, "columns": columns}

    shell, spark = get_ipython(), current_session()
    if shell is None or spark is None:
        return
    try:
        for name, value in list(shell.user_ns.items()):
            # IPython keeps results under names such as _3, and a stopped Spark's frames are dead.
            is_frame = issubclass(type(value), DataFrame) and not is_stopped(value)
            if is_frame and not name.startswith("_"):
                yield frame(name, "python", value.isStreaming, value.schema)
        for found in Extension.current.scala.frames() if Extension.current else []:
            data = found.data()
            schema = StructType.fromJson(json.loads(data.schema().json()))
            yield frame(found.name(), "scala", data.isStreaming(), schema)
        for name, streaming, schema in temporary_views(spark):
            yield frame(name, "sql", streaming, schema)
    except (Py4JError, ConnectionError):
        return  # The JVM has died, and its DataFrames with it.
