// How the grid reads, orders and writes single values.
import { cellOf } from '../../core/common/csv';
import { propertyOf, stringifyJson, type JsonValue } from '../../core/common/json';
import type { ColumnPath } from '../../core/gestures/rowview';
import { shellText, tagOf } from '../../core/schema/extendedjson';

/** `undefined` is a property that the item lacks. */
export type CellValue = JsonValue | undefined;

const NUMBER_TAGS = ['int32', 'int64', 'double', 'decimal128'];

export function valueAt(item: JsonValue, path: ColumnPath): CellValue {
  let value = cellOf(item, path[0] ?? '');
  for (let depth = 1; depth < path.length; depth++) {
    value = propertyOf(value, path[depth] ?? '');
  }
  return value;
}

/** A tagged value, such as MongoDB's dates and decimals, as the text or number that it holds. */
export function untagged(value: CellValue): CellValue {
  const tag = typeof value === 'object' ? tagOf(value) : undefined;
  if (typeof tag?.content !== 'string') {
    return value;
  }
  if (!NUMBER_TAGS.includes(tag.type)) {
    return tag.content;
  }
  return /^-?\d{16,}$/.test(tag.content) ? BigInt(tag.content) : Number(tag.content);
}

export function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Whether a value has members to unfold. */
export function isNested(value: CellValue): value is Extract<JsonValue, object> {
  return typeof value === 'object' && value !== null && !shellText(value);
}

/** A type's place in Cosmos DB's `ORDER BY`. Spark too puts nulls first. */
export function rankOf(value: CellValue): number {
  switch (typeof value) {
    case 'undefined':
      return 0;
    case 'boolean':
      return 2;
    case 'number':
    case 'bigint':
      return 3;
    case 'string':
      return 4;
    default:
      return value === null ? 1 : Array.isArray(value) ? 5 : 6;
  }
}

/** Orders untagged values as a query would, so text goes by character code and not by locale. */
export function compareValues(a: CellValue, b: CellValue): number {
  const byType = rankOf(a) - rankOf(b);
  if (byType !== 0 || a === undefined || b === undefined) {
    return byType;
  }
  if (typeof a === 'object' || typeof b === 'object') {
    return 0;
  }
  // Spark puts NaN above every number.
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** What a copy gives: text as it is, and anything else as JSON. */
export function textOf(value: CellValue, indent?: number): string {
  if (value === undefined || typeof value === 'string') {
    return value ?? '';
  }
  return shellText(value)?.text ?? stringifyJson(value, indent);
}

/** A path as code writes it, such as `lines[0].sku` or `["unit price"]`. */
export function pathText(path: readonly (string | number)[]): string {
  const steps = path.map(step =>
    typeof step === 'string' && /^[A-Za-z_]\w*$/.test(step)
      ? `.${step}`
      : `[${JSON.stringify(step)}]`
  );
  return steps.join('').replace(/^\./, '');
}

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;

/** The milliseconds of an ISO date or time. One with no zone counts as UTC, to show as written. */
export function timeOf(value: CellValue): number | undefined {
  const [, day, time = '00:00', zone = 'Z'] =
    (typeof value === 'string' && ISO_TIME.exec(value)) || [];
  const instant = day ? Date.parse(`${day}T${time}${zone}`) : NaN;
  return Number.isNaN(instant) ? undefined : instant;
}
