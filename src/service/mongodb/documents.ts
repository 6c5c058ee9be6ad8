// BSON to Extended JSON and back. The driver's own relaxed form rounds an int64, and forgets
// whether 3 was a double.
import { Binary, BSON, DBRef, Decimal128, Double, Int32, Long, type Document } from 'mongodb';

import { parseInstant } from '../../core/common/instants';
import { isJsonObject, type IJsonObject, type JsonValue } from '../../core/common/json';
import { bsonTypeOf, tagOf, type BsonType } from '../../core/schema/extendedjson';

/** With these the driver leaves each value in a class that names its type. */
export const EXACT_TYPES = { promoteValues: false, promoteLongs: false, bsonRegExp: true } as const;

const HAS_ZONE_OR_NO_TIME = /^[\d-]+$|:.*(?:Z|[+-]\d\d:?\d\d)$/;

const STRICT_PARSERS: Partial<Record<BsonType, (text: string) => unknown>> = {
  int32: text => Int32.fromString(text),
  int64: text => Long.fromStringStrict(text),
  double: text => Double.fromString(text),
  date: parseDate
};

export function toItem(document: object): IJsonObject {
  return Object.fromEntries(Object.entries(document).map(([name, value]) => [name, toJson(value)]));
}

/** Throws if a tag holds what its type cannot. */
export function toDocument(item: IJsonObject): Document {
  return Object.fromEntries(Object.entries(item).map(([name, value]) => [name, toBson(value)]));
}

function toJson(value: unknown): JsonValue {
  if (typeof value !== 'object' || value === null) {
    return (value ?? null) as JsonValue;
  }
  if (Array.isArray(value)) {
    return value.map(toJson);
  }
  if (Object.getPrototypeOf(value) === Object.prototype) {
    return toItem(value);
  }
  if (value instanceof Int32) {
    return value.value;
  }
  if (value instanceof Double && Number.isFinite(value.value) && !Number.isInteger(value.value)) {
    return value.value;
  }
  // A Timestamp is an instance of Long too.
  if (value instanceof Long && !(value instanceof BSON.Timestamp)) {
    const number = value.toNumber();
    if (bsonTypeOf(number) !== 'int32') {
      return Number.isSafeInteger(number) ? number : value.toBigInt();
    }
  }
  if (value instanceof Date && value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999) {
    return { $date: value.toISOString() };
  }
  if (value instanceof Binary && value.sub_type === Binary.SUBTYPE_UUID && value.length() === 16) {
    return { $uuid: value.toUUID().toString() };
  }
  if (value instanceof DBRef) {
    return toItem(value.toJSON());
  }
  return BSON.EJSON.serialize(value, { relaxed: false });
}

function toBson(value: JsonValue): unknown {
  if (typeof value === 'bigint') {
    return BigInt.asIntN(64, value) === value
      ? Long.fromBigInt(value)
      : Decimal128.fromString(String(value));
  }
  if (typeof value === 'number') {
    const type = bsonTypeOf(value);
    return type === 'int32' ? value : type === 'int64' ? Long.fromNumber(value) : new Double(value);
  }
  if (Array.isArray(value)) {
    return value.map(toBson);
  }
  if (!isJsonObject(value)) {
    return value;
  }
  const { type, content } = tagOf(value) ?? {};
  if (type === undefined) {
    return toDocument(value);
  }
  // The driver's own reading is lenient: it would store another number, or guess at a date.
  const parse = STRICT_PARSERS[type];
  return parse && (typeof content === 'string' || typeof content === 'number')
    ? parse(String(content))
    : BSON.EJSON.deserialize(value, { relaxed: false });
}

function parseDate(text: string): Date {
  const microseconds = HAS_ZONE_OR_NO_TIME.test(text) ? parseInstant(text) : undefined;
  if (microseconds === undefined) {
    throw new Error('a $date must be in ISO 8601 with its zone, such as 2026-03-01T00:00:00Z');
  }
  return new Date(text);
}
