import { stringify } from 'csv-stringify/browser/esm/sync';

import { isJsonObject, stringifyJson, type JsonValue } from './json';

/** The column that holds a query's results when they are not objects. */
export const VALUE_COLUMN = '$value';

/** The top-level names of some items, in order of first appearance. */
export function columnsOf(items: readonly JsonValue[]): string[] {
  const names = new Set<string>();
  for (const item of items) {
    (isJsonObject(item) ? Object.keys(item) : [VALUE_COLUMN]).forEach(name => names.add(name));
  }
  return [...names];
}

/** An item's value in a column, which is `undefined` where it is missing. */
export function cellOf(item: JsonValue, column: string): JsonValue | undefined {
  if (!isJsonObject(item)) {
    return column === VALUE_COLUMN ? item : undefined;
  }
  return Object.hasOwn(item, column) ? item[column] : undefined;
}

/** Rows as CSV for a spreadsheet: nested values as JSON, null as `null`, missing as nothing. */
export function toCsv(rows: readonly (readonly (JsonValue | undefined)[])[]): string {
  // The byte-order mark makes Excel read UTF-8.
  const options = { bom: true, record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ } as const;
  return stringify(
    rows.map(row => row.map(csvField)),
    options
  );
}

function csvField(value: JsonValue | undefined): string {
  if (typeof value !== 'string') {
    return value === undefined ? '' : stringifyJson(value);
  }
  // The library's own guard would also turn negative numbers into text.
  return /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/.test(value) ? `'${value}` : value;
}
