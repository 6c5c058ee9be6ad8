// A view's columns and filters as Spark SQL expressions, none of which can fail in ANSI mode.
import { isWritableName, sqlName, sqlString } from '../code/quoting';
import { parseInstant } from '../common/instants';
import { INTEGER_BITS, wholeDigits, type SparkType } from '../schema/sparktypes';
import type { ColumnPath, Comparison, FilterValue, RowFilter } from './rowview';

/** Stands for a type that is not known before the cell runs. */
export const UNKNOWN_TYPE = 'unknown';

const MOST_DECIMAL_DIGITS = 38;

export interface IExpression {
  readonly sql: string;
  readonly type: SparkType;
}

/**
 * The value at a path below another, or nothing if its type has no such path.
 *
 * @param parent With no `sql`, it is the row.
 */
export function valueAt(parent: IExpression, [name, ...rest]: ColumnPath): IExpression | undefined {
  if (name === undefined) {
    return parent;
  }
  const child = childOf(parent, name);
  return child && valueAt(child, rest);
}

function childOf({ sql, type }: IExpression, name: string): IExpression | undefined {
  if (type === 'string') {
    // Where other items have no object, the column holds JSON text.
    const path = sqlString(`$['${name}']`);
    return /['?]/.test(name) ? undefined : { sql: `get_json_object(${sql}, ${path})`, type };
  }
  if (typeof type !== 'string' && type.type === 'map') {
    const value = { sql: `${sql}[${sqlString(name)}]`, type: type.valueType };
    return type.keyType === 'string' ? value : undefined;
  }
  const fields = typeof type !== 'string' && type.type === 'struct' ? type.fields : [];
  const found = type === UNKNOWN_TYPE ? type : fields.find(field => field.name === name)?.type;
  return found && isWritableName(name)
    ? { sql: sql === '' ? sqlName(name) : `${sql}.${sqlName(name)}`, type: found }
    : undefined;
}

export function asText({ sql, type }: IExpression): string {
  if (typeof type !== 'string') {
    return `to_json(${sql})`;
  }
  return type === 'string' ? sql : `CAST(${sql} AS STRING)`;
}

/** @param cast The function that gives null for a value that does not convert. */
export function conditionOf(filter: RowFilter, column: IExpression, cast: string): string {
  switch (filter.operator) {
    case 'is-null':
      return `${column.sql} IS NULL`;
    case 'is-not-null':
      return `${column.sql} IS NOT NULL`;
    case 'contains':
      return `instr(lower(${asText(column)}), ${sqlString(filter.value.toLowerCase())}) > 0`;
    default:
      return comparisonOf(column, filter.operator, filter.value, cast);
  }
}

function comparisonOf(
  column: IExpression,
  operator: Comparison,
  value: FilterValue,
  cast: string
): string {
  const { sql, type } = column;
  if (typeof value === 'boolean') {
    // On the bare column, a connector would ask the server for the text, and miss the boolean.
    return type === 'boolean'
      ? `${sql} ${operator} ${value}`
      : `lower(${asText(column)}) ${operator} '${value}'`;
  }
  if (typeof value === 'string' && (type === 'timestamp' || type === 'date')) {
    const time = type === 'timestamp' ? inUtc(value) : value;
    return `${sql} ${operator} ${cast}(${sqlString(time)} AS ${type.toUpperCase()})`;
  }
  if (typeof value !== 'bigint' && !Number.isFinite(value)) {
    return `${asText(column)} ${operator} ${sqlString(String(value))}`;
  }
  const digits = String(value);
  const isExact = typeof value === 'bigint' && digits.length <= MOST_DECIMAL_DIGITS;
  const literal = isExact || typeof value === 'number' ? digits : `${digits}D`;
  if (isNumeric(type)) {
    return `${sql} ${operator} ${literal}`;
  }
  const number = `${cast}(${asText(column)} AS ${isExact ? 'DECIMAL(38, 0)' : 'DOUBLE'})`;
  // What is no number differs from every number.
  return operator === '!='
    ? `${sql} IS NOT NULL AND NOT (${number} <=> ${literal})`
    : `${number} ${operator} ${literal}`;
}

/** The grid shows times in UTC, and Spark would take text with no zone for the session's. */
function inUtc(text: string): string {
  const microseconds = parseInstant(text);
  return microseconds === undefined ? text : new Date(Number(microseconds / 1000n)).toISOString();
}

function isNumeric(type: SparkType): boolean {
  return (
    type === 'double' ||
    INTEGER_BITS.has(type) ||
    (typeof type === 'string' && wholeDigits(type) !== undefined)
  );
}
