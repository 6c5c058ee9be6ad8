"""Parses pages into columns, in the types that inference can give."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pyarrow as pa
import pyarrow.json

_ATOMS = {
    "boolean": pa.bool_(),
    "decimal(38,0)": pa.decimal128(38, 0),
    "double": pa.float64(),
    "long": pa.int64(),
    "string": pa.string(),
}
_PROPERTY_KEY = "cosmos.property"
_SYSTEM_NUMBERS = ("_ts", "_lsn")


class Columns:
    def __init__(self, spark_schema: object) -> None:
        self._row = _arrow_type(spark_schema, has_maps=True)
        self.schema = pa.schema(self._row)
        # Arrow's JSON reader has no maps, but a list of entries has the same layout.
        self._parsed = _arrow_type(spark_schema, has_maps=False)
        self._item = _arrow_type(spark_schema, has_maps=False, by_property=True)
        self.takes_items = self._row == self._parsed
        """Without maps. An item's own list of entries would pass for one."""

    def of_lines(self, lines: str) -> list[pa.RecordBatch]:
        """The rows of src/core/spark/jsonlines.ts."""
        if not lines:
            return []
        table = _read_json(lines.encode(), pa.schema(self._parsed), "error")
        return [self._as_rows(batch.to_struct_array()) for batch in table.to_batches()]

    def of_items(self, page: memoryview, skippable: Sequence[str] | None) -> pa.RecordBatch | None:
        """The account's own page, if each value has exactly its column's JSON type.

        Only the `skippable` properties may lack a column, unless that is None.
        """
        skipped = [
            (name, pa.int64() if name in _SYSTEM_NUMBERS else pa.string())
            for name in skippable or []
            if name not in self._item.names
        ]
        items = pa.list_(pa.struct([*self._item, *skipped]))
        reply = pa.schema([("Documents", items), ("_rid", pa.string()), ("_count", pa.int64())])
        try:
            table = _read_json(page, reply, "ignore" if skippable is None else "error")
            # Half of a surrogate pair is no UTF-8.
            table.validate(full=True)
        except pa.ArrowInvalid:
            return None
        parsed = table["Documents"].combine_chunks().flatten()
        if parsed.null_count or not self._item.names:
            return None
        kept = parsed.flatten()[: self._item.num_fields]
        return self._as_rows(pa.StructArray.from_arrays(kept, fields=list(self._item)))

    def _as_rows(self, values: pa.StructArray) -> pa.RecordBatch:
        return pa.RecordBatch.from_struct_array(values.view(self._row))


def _read_json(text: bytes | memoryview, schema: pa.Schema, unexpected: str) -> pa.Table:
    return pyarrow.json.read_json(
        pa.BufferReader(text),
        # One block, since a row may not be longer than a block.
        pyarrow.json.ReadOptions(use_threads=False, block_size=len(text) + 1),
        pyarrow.json.ParseOptions(explicit_schema=schema, unexpected_field_behavior=unexpected),
    )


def _arrow_type(spark_type: Any, has_maps: bool, by_property: bool = False) -> pa.DataType:
    def inner(part: object) -> pa.DataType:
        return _arrow_type(part, has_maps, by_property)

    def name_of(field: Any) -> str:
        return str((field["metadata"] if by_property else {}).get(_PROPERTY_KEY, field["name"]))

    match spark_type:
        case {"fields": fields}:
            return pa.struct([(name_of(field), inner(field["type"])) for field in fields])
        case {"elementType": element}:
            return pa.list_(inner(element))
        case {"valueType": value}:
            entry = pa.struct([("key", pa.string()), ("value", inner(value))])
            return pa.map_(pa.string(), inner(value)) if has_maps else pa.list_(entry)
    return _ATOMS[spark_type]
