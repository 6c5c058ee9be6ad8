"""One store's Delta table. Each commit carries the service's state beside the rows."""

from __future__ import annotations

import bisect
import json
import math
from collections.abc import Mapping, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.json
from deltalake import (
    ColumnProperties,
    CommitProperties,
    DeltaTable,
    Schema,
    WriterProperties,
    write_deltalake,
)
from deltalake.exceptions import DeltaError

from .binary import as_text, decoded
from .chunks import Rewrite
from .files import CHUNK, KEY, LOST, DataFile, conform, data_files, forget, group_of, losses_of

_STATE = "cosmosGestures"
_KEYS = "cosmosGestures.partitionKeys"
#: Above the largest item, since no JSON line may span two blocks.
_BLOCK_BYTES = 16 * 2**20
_CONFIGURATION = {
    "delta.checkpointInterval": "20",
    # The log is cleaned when the service says, after the retention that the user has set.
    "delta.enableExpiredLogCleanup": "false",
}


class StoreTable:
    """Each public method answers one request of the service, with what JSON can hold."""

    def __init__(self, folder: str) -> None:
        self._folder = Path(folder)
        self._table: DeltaTable | None = None

    def snapshot(self, as_of: float | None = None) -> dict[str, object] | None:
        """The files, state and losses of the newest version, or of the one at a time."""
        table = self._newest()
        if table is None:
            return None
        if as_of is not None:
            table = self._as_of(as_of)
            if table is None:
                return None
        commit = self._commit_info(table.version())
        keys = tuple(json.loads(commit[_KEYS]))
        files = data_files(table, self._folder)
        if as_of is not None and not all(file.path.exists() for file in files):
            return None
        return {
            "version": table.version(),
            "committedAt": commit["timestamp"],
            "state": commit[_STATE],
            "partitionKeys": keys,
            "files": [self._describe(file, keys) for file in files],
            "losses": [loss for file in files for loss in losses_of(file)],
        }

    def commit(
        self,
        rows: str,
        after: int,
        columns: object,
        state: str,
        deleted: Sequence[str],
        partition_keys: Sequence[str],
        rewrite_all: bool,
    ) -> dict[str, object] | None:
        """Upsert the JSON Lines in the file `rows` and delete keys, on top of version `after`."""
        table = self._newest()
        if (table.version() if table else -1) != after:
            raise RuntimeError("another process has written to the table")
        files = data_files(table, self._folder) if table else []
        keys = tuple(partition_keys)
        schema = _schema(columns)
        rewrite = Rewrite(files, _parse(rows, schema), deleted, keys, rewrite_all)
        replaced = ", ".join(map(str, [-1, *rewrite.replaced_chunks]))
        partial = f"{CHUNK} IN ({replaced}) OR {CHUNK} >= {rewrite.first_new_chunk}"
        write_deltalake(
            table or self._folder,
            rewrite.rows(),
            mode="overwrite",
            partition_by=[CHUNK],
            predicate=partial if table and not rewrite_all else None,
            schema_mode="merge" if table and not rewrite_all else "overwrite",
            configuration=None if table else _CONFIGURATION,
            writer_properties=_encoding(schema),
            commit_properties=_properties({_STATE: state, _KEYS: json.dumps(keys)}),
        )
        forget(rewrite.replaced)
        return self.snapshot()

    def absent_keys(self, listing: str) -> list[str]:
        """The table's keys that are not in a file of JSON Lines `{"key": …}`."""
        stored = [file.read([KEY]) for file in self._files()]
        if not stored:
            return []
        keys = pa.concat_tables(stored)[KEY]
        live = _parse(listing, pa.schema([("key", pa.string())]))["key"]
        absent: list[str] = keys.filter(pc.invert(pc.is_in(keys, live))).to_pylist()
        return absent

    def count_groups(self, columns: object, keys: Sequence[str]) -> int:
        """How many combinations of values these columns have."""
        schema = pa.schema([_schema(columns).field(key) for key in keys])
        parts = [conform(file.read([KEY, *keys]), schema) for file in self._files()]
        return len(pa.concat_tables([schema.empty_table(), *parts]).group_by(keys).aggregate([]))

    def rows(self, path: str, offset: int, limit: int) -> list[object]:
        rows = DataFile(self._folder / path, 0, 0, 0).read().drop_columns([KEY, LOST])
        page: list[object] = rows.slice(offset, limit).to_pylist()
        return page

    def clean(self, retention_hours: float) -> dict[str, object] | None:
        """Delete the files and log entries that no version within the retention needs."""
        table = self._newest()
        if table is None:
            return None
        hours = math.ceil(retention_hours)
        commit = self._commit_info(table.version())
        # Every commit carries the state, so the newest alone is enough to resume from.
        properties = _properties({name: commit[name] for name in (_STATE, _KEYS)})
        wanted = dict.fromkeys(
            ["delta.logRetentionDuration", "delta.deletedFileRetentionDuration"],
            f"interval {hours} hours",
        )
        if not wanted.items() <= table.metadata().configuration.items():
            table.alter.set_table_properties(wanted, commit_properties=properties)
        table.vacuum(hours, dry_run=False, full=True, commit_properties=properties)
        table.cleanup_metadata()
        for chunk in self._folder.glob(f"{CHUNK}=*"):
            if not any(chunk.iterdir()):
                chunk.rmdir()
        return self.snapshot()

    def _newest(self) -> DeltaTable | None:
        if self._table is not None:
            self._table.update_incremental()
        elif any(self._folder.glob("_delta_log/*.json")):
            self._table = DeltaTable(self._folder)
        return self._table

    def _as_of(self, time: float) -> DeltaTable | None:
        """By the commits' own times: Delta goes by the files', which copying them changes."""
        versions = sorted(int(log.stem) for log in self._folder.glob("_delta_log/*[0-9].json"))
        count = bisect.bisect(versions, time, key=lambda v: int(self._commit_info(v)["timestamp"]))
        try:
            return DeltaTable(self._folder, version=versions[count - 1]) if count else None
        except DeltaError:
            return None  # The log that leads up to it has been cleaned.

    def _files(self) -> list[DataFile]:
        table = self._newest()
        return data_files(table, self._folder) if table else []

    def _commit_info(self, version: int) -> dict[str, str]:
        """Read from the log itself: `history` lists the whole log, and only from the newest."""
        log = self._folder / "_delta_log" / f"{version:020}.json"
        actions = map(json.loads, log.read_bytes().splitlines())
        info: dict[str, str] = next(a["commitInfo"] for a in actions if "commitInfo" in a)
        if _STATE not in info:
            raise RuntimeError(f"another program wrote version {version} of the table")
        return info

    def _describe(self, file: DataFile, keys: tuple[str, ...]) -> dict[str, object]:
        path = file.path.relative_to(self._folder).as_posix()
        return {"path": path, "size": file.size, "rows": file.rows, "values": group_of(file, keys)}


def _properties(metadata: Mapping[str, str]) -> CommitProperties:
    # No retry: a commit that another has overtaken was planned on rows that are gone.
    return CommitProperties(custom_metadata=dict(metadata), max_commit_retries=0)


def _encoding(schema: pa.Schema) -> WriterProperties:
    """Doubles seldom repeat within a file, and Spark is slow to read them through a dictionary."""
    plain = ColumnProperties(dictionary_enabled=False)
    doubles = {field.name: plain for field in schema if pa.types.is_floating(field.type)}
    return WriterProperties(compression="SNAPPY", column_properties=doubles)


def _schema(columns: object) -> pa.Schema:
    schema = pa.schema(Schema.from_json(json.dumps(columns)).to_arrow())
    return schema.append(pa.field(KEY, pa.string())).append(pa.field(LOST, pa.list_(pa.string())))


def _parse(file: str, schema: pa.Schema) -> pa.Table:
    lines = Path(file).read_bytes()
    if not lines:
        return schema.empty_table()
    textual = pa.schema(as_text(pa.struct(schema)))
    rows = pyarrow.json.read_json(
        pa.BufferReader(lines),
        pyarrow.json.ReadOptions(block_size=_BLOCK_BYTES),
        pyarrow.json.ParseOptions(explicit_schema=textual, unexpected_field_behavior="ignore"),
    )
    return decoded(conform(rows, textual), schema)
