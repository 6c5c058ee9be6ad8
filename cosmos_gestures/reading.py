"""A container or its analytical store as a table, with no Spark."""

from __future__ import annotations

import gc
import inspect
import itertools
import traceback
import warnings

import pandas as pd
import pyarrow as pa

from .live.reader import read_live

# pandas would turn a column of integers that has a null into floats, and lose digits.
_NULLABLE = {pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}


def read_table(link: str, container: str, live: bool, query: str | None) -> pa.Table:
    if live:
        return pa.concat_tables(read_live(link, container, query, _warn, lambda rows: rows))
    if query is not None:
        raise ValueError("A store takes no query. Add live=True to query the container, for RU.")
    # Delta takes a while to import, and a live read does without it.
    from .store.reader import read_store

    return read_store(link, container, _warn)


def read_frame(link: str, container: str, live: bool, query: str | None) -> pd.DataFrame:
    if live:
        return pd.concat(read_live(link, container, query, _warn, _to_pandas), ignore_index=True)
    return _to_pandas(read_table(link, container, live, query))


def _to_pandas(table: pa.Table) -> pd.DataFrame:
    # Nested values become millions of objects, none of them garbage.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return table.to_pandas(
            types_mapper=_NULLABLE.get, integer_object_nulls=True, maps_as_pydicts="lossy"
        )
    finally:
        if was_collecting:
            gc.enable()


def _warn(message: str) -> None:
    """Blame the line that called this package."""
    frames = (frame for frame, _ in traceback.walk_stack(inspect.currentframe()))
    ours = itertools.takewhile(
        lambda frame: str(frame.f_globals.get("__name__")).split(".")[0] == __package__, frames
    )
    warnings.warn(message, stacklevel=len(list(ours)) + 1)
