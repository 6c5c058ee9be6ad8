"""The analytical store as an Arrow table."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Callable
from typing import TypedDict, cast

import pyarrow as pa
import pyarrow.dataset
from deltalake import Schema

from ..service import Service


class _Snapshot(TypedDict):
    columns: object
    files: list[str]
    warnings: list[str]


def read_store(link: str, container: str, warn: Callable[[str], None]) -> pa.Table:
    with contextlib.closing(Service()) as service:
        address = {"link": link, "container": container}
        snapshot = cast(_Snapshot, service.call("stores/files", address, patient=True))
    for message in snapshot["warnings"]:
        warn(message)
    schema = pa.schema(Schema.from_json(json.dumps(snapshot["columns"])).to_arrow())
    return pyarrow.dataset.dataset(snapshot["files"], schema=schema, format="parquet").to_table()
