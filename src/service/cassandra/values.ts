// CQL values as JSON that loses nothing, in the form that INSERT … JSON takes back.
import { types } from 'cassandra-driver';

import { stringifyJson, type IJsonObject, type JsonValue } from '../../core/common/json';

/** A column's type as the driver describes it. `info` holds the types of its parts. */
interface ICqlType {
  readonly code: number;
  readonly info?: unknown;
}

const FLOAT: number = types.dataTypes.float;

/** The shortest digits that are the same 32-bit float: 0.1, and not 0.10000000149011612. */
function shortestFloat(value: number): number {
  const candidates = Array.from({ length: 9 }, (_, index) => Number(value.toPrecision(index + 1)));
  return candidates.find(candidate => Math.fround(candidate) === value) ?? value;
}

/** The driver's own text is wrong for a negative scale. */
function decimalText(decimal: types.BigDecimal): string {
  const bytes = types.BigDecimal.toBuffer(decimal);
  const scale = bytes.readInt32BE();
  const unscaled = BigInt.asIntN((bytes.length - 4) * 8, BigInt(`0x0${bytes.toString('hex', 4)}`));
  if (scale <= 0 || scale > 100) {
    return scale === 0 ? String(unscaled) : `${unscaled}E${scale < 0 ? '+' : ''}${-scale}`;
  }
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function partType(type: ICqlType | undefined, index: number): ICqlType | undefined {
  const info = type?.info as ICqlType | ICqlType[] | undefined;
  return Array.isArray(info) ? info[index] : info;
}

export function toJson(value: unknown, type?: ICqlType): JsonValue {
  if (value === null || value === undefined) {
    return null;
  }
  if (typeof value === 'string' || typeof value === 'boolean') {
    return value;
  }
  if (typeof value === 'bigint') {
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }
  if (typeof value === 'number') {
    return !Number.isFinite(value)
      ? String(value)
      : type?.code === FLOAT
        ? shortestFloat(value)
        : value;
  }
  if (Buffer.isBuffer(value)) {
    return `0x${value.toString('hex')}`;
  }
  if (value instanceof Date) {
    return Number.isNaN(value.getTime()) ? 'a time beyond the year 275760' : value.toISOString();
  }
  if (value instanceof types.BigDecimal) {
    return decimalText(value);
  }
  if (value instanceof Map) {
    const entries = [...(value as Map<unknown, unknown>)].map(([key, member]) => {
      const name = toJson(key, partType(type, 0));
      return [
        typeof name === 'string' ? name : stringifyJson(name),
        toJson(member, partType(type, 1))
      ] as const;
    });
    return Object.fromEntries(entries);
  }
  if (value instanceof types.Tuple) {
    return value.elements.map((member, index) => toJson(member, partType(type, index)));
  }
  if (typeof value === 'object' && Symbol.iterator in value) {
    // A vector tells its members' type itself.
    const isFloats = value instanceof Float32Array || Reflect.get(value, 'subtype') === 'float';
    const part = isFloats ? { code: FLOAT } : partType(type, 0);
    return Array.from(value as Iterable<unknown>, member => toJson(member, part));
  }
  const fields = (type?.info as { fields?: IField[] } | null | undefined)?.fields;
  // What is left has exact text of its own: uuid, inet, date, time and duration.
  return fields ? toObject(value, fields) : (value as { toString(): string }).toString();
}

interface IField {
  readonly name: string;
  readonly type: ICqlType;
}

/** A row, or the value of a user-defined type. */
export function toObject(row: object, fields: readonly IField[]): IJsonObject {
  return Object.fromEntries(
    fields.map(({ name, type }) => [name, toJson(Reflect.get(row, name), type)])
  );
}
