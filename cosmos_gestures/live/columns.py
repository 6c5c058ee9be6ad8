"""Parses the rows of src/core/spark/jsonlines.ts, in the types that inference can give."""

from __future__ import annotations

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


class Columns:
    def __init__(self, spark_schema: object) -> None:
        self.schema = pa.schema(_arrow_type(spark_schema, has_maps=True))
        # Arrow's JSON reader has no maps, but a list of entries has the same layout.
        parsed = pa.schema(_arrow_type(spark_schema, has_maps=False))
        self._options = pyarrow.json.ParseOptions(explicit_schema=parsed)

    def parse(self, lines: str) -> list[pa.RecordBatch]:
        if not lines:
            return []
        text = lines.encode()
        # One block, since a row may not be longer than a block.
        whole = pyarrow.json.ReadOptions(use_threads=False, block_size=len(text) + 1)
        table = pyarrow.json.read_json(pa.BufferReader(text), whole, self._options)
        row_type = pa.struct(self.schema)
        return [
            pa.RecordBatch.from_struct_array(batch.to_struct_array().view(row_type))
            for batch in table.to_batches()
        ]


def _arrow_type(spark_type: Any, has_maps: bool) -> pa.DataType:
    match spark_type:
        case {"fields": fields}:
            return pa.struct([(f["name"], _arrow_type(f["type"], has_maps)) for f in fields])
        case {"elementType": element}:
            return pa.list_(_arrow_type(element, has_maps))
        case {"valueType": value}:
            values = _arrow_type(value, has_maps)
            entry = pa.struct([("key", pa.string()), ("value", values)])
            return pa.map_(pa.string(), values) if has_maps else pa.list_(entry)
    return _ATOMS[spark_type]
