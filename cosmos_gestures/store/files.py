"""A table's Parquet files. They never change, so what is read from one can be remembered."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from deltalake import DeltaTable

#: An item's id and partition key, as a JSON array.
KEY = "_cosmos_key"
#: What the row lost, as a list of texts that only the service reads.
LOST = "_cosmos_lost"
#: The Delta partition, which lets one commit replace just the files that it changes.
CHUNK = "_cosmos_chunk"


@dataclass(frozen=True)
class DataFile:
    path: Path
    size: int
    rows: int
    chunk: int

    def read(self, columns: Sequence[str] | None = None) -> pa.Table:
        with pq.ParquetFile(self.path) as file:
            return file.read(columns=columns)


_key_hashes: dict[DataFile, npt.NDArray[np.int64]] = {}


def data_files(table: DeltaTable, folder: Path) -> list[DataFile]:
    actions = pa.table(table.get_add_actions(flatten=True))
    if actions.num_rows == 0:
        return []
    names = ["path", "size_bytes", "num_records", f"partition.{CHUNK}"]
    columns = (actions[name].to_pylist() for name in names)
    files = [DataFile(folder / path, *facts) for path, *facts in zip(*columns, strict=True)]
    return sorted(files, key=lambda file: (file.chunk, file.path))


@lru_cache(maxsize=10_000)
def group_of(file: DataFile, keys: tuple[str, ...]) -> tuple[object, ...]:
    """The values of the partitioning keys, which all rows of a file share."""
    if not keys:
        return ()
    first = file.read(keys).slice(0, 1).to_pylist()[0]
    return tuple(first.get(key) for key in keys)


@lru_cache(maxsize=10_000)
def losses_of(file: DataFile) -> list[tuple[str, int, str]]:
    """Each loss in a file, with how often it occurs and the key of a row that has it."""
    lost = file.read([LOST])[LOST].combine_chunks()
    if lost.null_count == len(lost):
        return []
    keys = file.read([KEY])[KEY].take(pc.list_parent_indices(lost))
    occurrences = pa.table({"loss": pc.list_flatten(lost), "key": keys})
    counts = occurrences.group_by("loss").aggregate([("key", "count"), ("key", "min")])
    return [(row["loss"], row["key_count"], row["key_min"]) for row in counts.to_pylist()]


def hashes_of(keys: pa.ChunkedArray) -> npt.NDArray[np.int64]:
    """Sorted, and comparable within this process only."""
    return np.sort(np.fromiter(map(hash, keys.to_numpy(zero_copy_only=False)), np.int64))


def key_hashes(file: DataFile) -> npt.NDArray[np.int64]:
    """Eight bytes a row tell which file holds a key, without reading any again."""
    if file not in _key_hashes:
        _key_hashes[file] = hashes_of(file.read([KEY])[KEY])
    return _key_hashes[file]


def forget(files: Iterable[DataFile]) -> None:
    for file in files:
        _key_hashes.pop(file, None)


def conform(rows: pa.Table, schema: pa.Schema) -> pa.Table:
    """Bring rows that were written under an earlier schema up to this one."""
    present = set(rows.column_names)
    columns = [
        # Not a safe cast: an integer column that becomes a double rounds, and that is counted.
        rows[field.name].cast(field.type, safe=False)
        if field.name in present
        else pa.nulls(rows.num_rows, field.type)
        for field in schema
    ]
    return pa.table(columns, schema=schema)
