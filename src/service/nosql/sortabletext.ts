import { jsonTypeOf, type JsonValue } from '../../core/common/json';

/** The order in which Cosmos DB sorts types, after absent values. */
const TYPE_ORDER = ['null', 'boolean', 'number', 'string', 'array', 'object'];

/** Text that sorts as ORDER BY sorts the value. Arrays tie with each other, as do objects. */
export function sortableText(value: JsonValue | undefined): string {
  if (value === undefined) {
    return '0';
  }
  const rank = String(TYPE_ORDER.indexOf(jsonTypeOf(value)) + 1);
  if (typeof value === 'number' || typeof value === 'bigint') {
    // What a double drops from a large integer breaks the tie between its neighbours.
    const nearest = Number(value);
    const rest = typeof value === 'bigint' && isFinite(nearest) ? value - BigInt(nearest) : 0;
    return rank + sortableDouble(nearest) + sortableDouble(Number(rest));
  }
  return typeof value === 'object' ? rank : rank + String(value);
}

function sortableDouble(value: number): string {
  const bytes = Buffer.alloc(8);
  // Adding zero turns -0 into 0.
  bytes.writeDoubleBE(value + 0);
  const bits = bytes.readBigUInt64BE();
  const ordered = value < 0 ? BigInt.asUintN(64, ~bits) : bits | (1n << 63n);
  return ordered.toString(16).padStart(16, '0');
}
