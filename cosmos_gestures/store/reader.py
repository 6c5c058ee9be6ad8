"""The analytical store as a pandas DataFrame."""

from __future__ import annotations

import contextlib
import json
import warnings
from typing import TypedDict, cast

import pandas as pd
import pyarrow as pa
import pyarrow.dataset
from deltalake import Schema

from ..service import Service

# pandas would turn a column of integers that has a null into floats, and lose digits.
_NULLABLE = {pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}


class _Snapshot(TypedDict):
    columns: object
    files: list[str]
    warnings: list[str]


def read_pandas(link: str, container: str) -> pd.DataFrame:
    with contextlib.closing(Service()) as service:
        address = {"link": link, "container": container}
        snapshot = cast(_Snapshot, service.call("stores/files", address, patient=True))
    for message in snapshot["warnings"]:
        warnings.warn(message, stacklevel=3)
    schema = pa.schema(Schema.from_json(json.dumps(snapshot["columns"])).to_arrow())
    rows = pyarrow.dataset.dataset(snapshot["files"], schema=schema, format="parquet").to_table()
    frame: pd.DataFrame = rows.to_pandas(types_mapper=_NULLABLE.get, integer_object_nulls=True)
    return frame
