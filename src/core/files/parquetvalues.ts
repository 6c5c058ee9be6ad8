// Parquet's values as JSON. The library would round decimals and times, and lose a name such as
// `__proto__`, so it is given a schema without those, and its raw values are converted here.
import type { FileMetaData, SchemaElement, SchemaTree } from 'hyparquet';

import { parseJson, stringifyJson, type IJsonObject, type JsonValue } from '../common/json';
import { quoted } from '../common/text';
import type { IReadOptions } from './reading';

type Convert = (value: unknown) => JsonValue;
type Options = Pick<IReadOptions, 'forms' | 'onNote'>;

const CONVERTED_HERE = /^(?:DECIMAL|DATE|TIME|MAP)/;
const NANOSECONDS: Record<string, bigint> = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };
const SECOND = 1_000_000_000n;
const DAY_MS = 86_400_000;

export function withRawValues(metadata: FileMetaData): FileMetaData {
  return {
    ...metadata,
    schema: metadata.schema.map((element, index, all) => ({
      ...element,
      name: aliasOf(element.name),
      ...((CONVERTED_HERE.test(typeOf(element)) || isOldList(element, all[index + 1])) && {
        converted_type: undefined,
        logical_type: undefined
      }),
      ...(['JSON', 'ENUM'].includes(typeOf(element)) && { converted_type: 'UTF8' }),
      // The library turns these into nanoseconds only if they have no other type.
      ...(element.type === 'INT96' && { converted_type: 'INT_64' })
    })),
    row_groups: metadata.row_groups.map(group => ({
      ...group,
      columns: group.columns.map(({ meta_data: column, ...chunk }) => ({
        ...chunk,
        meta_data: column && { ...column, path_in_schema: column.path_in_schema.map(aliasOf) }
      }))
    }))
  };
}

export function rowConverter(root: SchemaTree, options: Options): (row: unknown[]) => IJsonObject {
  const columns = root.children.map(node => [node.element.name, fieldOf(node, options)] as const);
  return row => Object.fromEntries(columns.map(([name, convert], at) => [name, convert(row[at])]));
}

/** The library also joins names with dots, so it would take a column `a.b` for a field of `a`. */
function aliasOf(name: string): string {
  return name === '__proto__' ? `\0${name}` : name.replaceAll('.', '\0');
}

function typeOf({ logical_type: logical, converted_type: converted }: SchemaElement): string {
  return logical?.type ?? converted ?? '';
}

/** In this form the repeated child is the member itself. The library would drop a lone field's name. */
function isOldList(list: SchemaElement, child: SchemaElement | undefined): boolean {
  return (
    list.converted_type === 'LIST' &&
    (child?.num_children !== 1 || ['array', `${list.name}_tuple`].includes(child.name))
  );
}

function nullable(convert: Convert): Convert {
  return value => (value === null || value === undefined ? null : convert(value));
}

function listOf(convert: Convert): Convert {
  return nullable(values => Array.from(values as unknown[], value => convert(value)));
}

function member(value: unknown, node: SchemaTree): unknown {
  return (value as Record<string, unknown>)[aliasOf(node.element.name)];
}

function fieldOf(node: SchemaTree, options: Options): Convert {
  const one = nullable(node.children.length > 0 ? groupOf(node, options) : leafOf(node, options));
  return node.element.repetition_type === 'REPEATED' ? listOf(one) : one;
}

function groupOf(node: SchemaTree, options: Options): Convert {
  const type = typeOf(node.element);
  const [inner] = node.children;
  const [first, second] = inner?.children ?? [];
  if (type === 'VARIANT') {
    return value => plain(value, options);
  }
  if (inner && node.element.converted_type === 'LIST') {
    if (first && !isOldList(node.element, inner.element)) {
      return listOf(fieldOf(first, options));
    }
    const list = fieldOf(inner, options);
    return value => list(member(value, inner));
  }
  if (inner && first && second && type.startsWith('MAP') && node.children.length === 1) {
    const [keyOf, valueOf] = [fieldOf(first, options), fieldOf(second, options)];
    return map =>
      Object.fromEntries(
        (member(map, inner) as unknown[]).map(entry => {
          const key = keyOf(member(entry, first));
          return [
            typeof key === 'string' ? key : stringifyJson(key),
            valueOf(member(entry, second))
          ];
        })
      );
  }
  const fields = node.children.map(child => [child, fieldOf(child, options)] as const);
  return value =>
    Object.fromEntries(
      fields.map(([child, convert]) => [child.element.name, convert(member(value, child))])
    );
}

function leafOf({ element, path }: SchemaTree, options: Options): Convert {
  const { logical_type: logical } = element;
  const type = typeOf(element);
  const timed = logical && 'unit' in logical ? logical : undefined;
  const unit = NANOSECONDS[timed?.unit ?? type.replace(/^\w+_/, '')] ?? 1n;
  const nanosecondsOf = (value: unknown) => BigInt(value as bigint | number) * unit;
  if (type === 'DECIMAL') {
    const { scale = 0, precision = Infinity } = logical?.type === 'DECIMAL' ? logical : element;
    return value => {
      const unscaled =
        value instanceof Uint8Array ? signed(value) : BigInt(value as bigint | number);
      return scale === 0 && precision <= 18
        ? plain(unscaled, options)
        : options.forms.decimal(decimalText(unscaled, scale), precision <= 15);
    };
  }
  if (type.startsWith('TIMESTAMP') || element.type === 'INT96') {
    const convert = timestampOf(path[0] ?? '', timed?.isAdjustedToUTC ?? true, options);
    return value => convert(element.type === 'INT96' ? fromInt96(value) : nanosecondsOf(value));
  }
  if (type.startsWith('TIME')) {
    return value => isoText(nanosecondsOf(value)).replace(/.*T/, '');
  }
  if (type === 'DATE') {
    return value => new Date(Number(value) * DAY_MS).toISOString().replace(/T.*/, '');
  }
  if (type === 'JSON') {
    return value => parseJson(value as string);
  }
  return element.type === 'FLOAT'
    ? value => plain(shortestFloat(value as number), options)
    : value => plain(value, options);
}

function timestampOf(column: string, isUtc: boolean, { forms, onNote }: Options) {
  return (nanoseconds: bigint): JsonValue => {
    const text = isoText(nanoseconds);
    if (!forms.instant) {
      return isUtc ? `${text}Z` : text;
    }
    const cut = text.replace(/(?<=\.\d{3})\d+/, '');
    if (cut !== text) {
      onNote(`warning: The times in ${quoted(column)} are cut to whole milliseconds.`);
    }
    return forms.instant(`${cut}Z`);
  };
}

/** A Julian day, and the nanoseconds within it. */
function fromInt96(value: unknown): bigint {
  const days = ((value as bigint) >> 64n) - 2_440_588n;
  return days * 86_400n * SECOND + BigInt.asUintN(64, value as bigint);
}

/** With 3, 6 or 9 digits after the second, and no zone. */
function isoText(nanoseconds: bigint): string {
  const fraction = ((nanoseconds % SECOND) + SECOND) % SECOND;
  const whole = new Date(Number((nanoseconds - fraction) / 1_000_000n)).toISOString().slice(0, -4);
  return (
    whole +
    String(fraction)
      .padStart(9, '0')
      .replace(/(?:000){1,2}$/, '')
  );
}

function signed(bytes: Uint8Array): bigint {
  const unsigned = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(bytes.length * 8, unsigned);
}

function decimalText(unscaled: bigint, scale: number): string {
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, '0');
  const text = scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits;
  return unscaled < 0 ? `-${text}` : text;
}

/** 0.1, and not 0.10000000149011612. */
function shortestFloat(value: number): number {
  for (let digits = 6; digits <= 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) {
      return candidate;
    }
  }
  return value;
}

/** A value that says its own type, as those in a variant or a geometry do. */
function plain(value: unknown, options: Options): JsonValue {
  if (typeof value === 'bigint') {
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }
  if (typeof value === 'number' && !Number.isFinite(value)) {
    return options.forms.notFinite(String(value));
  }
  if (typeof value !== 'object' || value === null) {
    return (value ?? null) as JsonValue;
  }
  if (value instanceof Uint8Array) {
    return options.forms.bytes(value);
  }
  if (value instanceof Date) {
    return value.toISOString();
  }
  return Array.isArray(value)
    ? value.map(inner => plain(inner, options))
    : Object.fromEntries(
        Object.entries(value).map(([name, inner]) => [name, plain(inner, options)])
      );
}
