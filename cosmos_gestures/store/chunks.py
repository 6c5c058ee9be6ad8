"""Which files a change rewrites, so that they stay few and none grows large."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import pyarrow as pa
import pyarrow.compute as pc

from .files import CHUNK, KEY, DataFile, conform, group_of, hashes_of, key_hashes

_FULL_ROWS = 25_000
_FULL_BYTES = 4 * 2**20
#: A file with fewer rows than this is always worth merging into the next.
_TINY_ROWS = 500

Group = tuple[object, ...]


class Rewrite:
    """The chunks that one commit replaces, and the rows that it writes in their place."""

    def __init__(
        self,
        files: Sequence[DataFile],
        incoming: pa.Table,
        deleted: Sequence[str],
        keys: tuple[str, ...],
        everything: bool,
    ) -> None:
        self._keys = keys
        self._schema = incoming.schema
        self._outdated = pa.chunked_array([*incoming[KEY].chunks, pa.array(deleted, pa.string())])
        self._outdated_hashes = hashes_of(self._outdated)
        self._incoming = dict(split_by(incoming, keys))
        self.first_new_chunk = max((file.chunk for file in files), default=-1) + 1
        changed = files if everything else [*filter(self._is_outdated, files), *self._small(files)]
        chunks = {file.chunk for file in changed}
        self.replaced_chunks = sorted(chunks)
        self.replaced = [file for file in files if file.chunk in chunks]

    def rows(self) -> pa.RecordBatchReader:
        schema = self._schema.append(pa.field(CHUNK, pa.int64()))
        return pa.RecordBatchReader.from_batches(schema, self._batches())

    def _batches(self) -> Iterator[pa.RecordBatch]:
        numbers = itertools.count(self.first_new_chunk)
        filling: dict[Group, tuple[int, int, int]] = {}
        for group, rows in itertools.chain(self._survivors(), self._incoming.items()):
            chunk, count, size = filling.get(group) or (next(numbers), 0, 0)
            # Parquet takes about a quarter of what the rows take in memory.
            if count >= _FULL_ROWS // 2 or size >= _FULL_BYTES * 4:
                chunk, count, size = next(numbers), 0, 0
            filling[group] = (chunk, count + rows.num_rows, size + rows.nbytes)
            label = pa.repeat(pa.scalar(chunk, pa.int64()), rows.num_rows)
            yield from rows.append_column(CHUNK, label).to_batches()

    def _survivors(self) -> Iterator[tuple[Group, pa.Table]]:
        for file in self.replaced:
            rows = file.read()
            kept = rows.filter(pc.invert(pc.is_in(rows[KEY], self._outdated)))
            yield from split_by(conform(kept, self._schema), self._keys)

    def _is_outdated(self, file: DataFile) -> bool:
        if file.rows == 0:
            return False
        # Two keys with one hash only cost a rewrite that was not needed.
        stored = key_hashes(file)
        nearest = stored.take(stored.searchsorted(self._outdated_hashes), mode="clip")
        return bool((nearest == self._outdated_hashes).any())

    def _small(self, files: Iterable[DataFile]) -> Iterator[DataFile]:
        """Files to merge with the new rows. Like a binary counter, this rewrites a row seldom."""
        by_group: dict[Group, list[DataFile]] = defaultdict(list)
        for file in files:
            if file.rows < _FULL_ROWS // 2 and file.size < _FULL_BYTES // 2:
                by_group[group_of(file, self._keys)].append(file)
        for group, rows in self._incoming.items():
            gathered = rows.num_rows
            for file in sorted(by_group[group], key=lambda file: file.rows):
                if file.rows > max(2 * gathered, _TINY_ROWS) or gathered >= _FULL_ROWS:
                    break
                gathered += file.rows
                yield file


def split_by(rows: pa.Table, keys: tuple[str, ...]) -> Iterator[tuple[Group, pa.Table]]:
    if rows.num_rows == 0:
        return
    if not keys:
        yield (), rows
        return
    numbered = rows.select(keys).append_column(CHUNK, pa.array(range(rows.num_rows)))
    for group in numbered.group_by(keys).aggregate([(CHUNK, "list")]).to_pylist():
        yield tuple(group[key] for key in keys), rows.take(group[f"{CHUNK}_list"])
