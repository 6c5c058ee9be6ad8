"""Binary columns, which reach the writer as Base64 because JSON holds no bytes."""

from __future__ import annotations

from base64 import b64decode

import pyarrow as pa


def as_text(kind: pa.DataType) -> pa.DataType:
    """The type with a string in the place of each binary."""
    if pa.types.is_struct(kind):
        return pa.struct([field.with_type(as_text(field.type)) for field in kind])
    if pa.types.is_list(kind):
        return pa.list_(kind.value_field.with_type(as_text(kind.value_type)))
    return pa.string() if pa.types.is_binary(kind) else kind


def decoded(rows: pa.Table, schema: pa.Schema) -> pa.Table:
    """Rows that were read `as_text`, in the types of `schema`."""
    columns = [
        column if column.type == field.type else _decode(column.combine_chunks(), field.type)
        for column, field in zip(rows.columns, schema, strict=True)
    ]
    return pa.table(columns, schema=schema)


def _decode(values: pa.Array, kind: pa.DataType) -> pa.Array:
    if values.type == kind:
        return values
    if pa.types.is_struct(kind):
        members = [_decode(values.field(field.name), field.type) for field in kind]
        return pa.StructArray.from_arrays(members, fields=list(kind), mask=values.is_null())
    if pa.types.is_list(kind):
        elements = _decode(values.values, kind.value_type)
        return pa.ListArray.from_arrays(values.offsets, elements, kind, mask=values.is_null())
    texts = values.to_pylist()
    return pa.array([None if text is None else b64decode(text) for text in texts], kind)
