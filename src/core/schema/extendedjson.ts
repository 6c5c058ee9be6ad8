// Documents travel as MongoDB's Extended JSON. A bare number is an int32 if it can be, else an
// int64 if it is whole, else a double. Any other value carries a tag, as in {"$numberLong": "5"}.
import {
  isJsonObject,
  jsonTypeOf,
  propertyOf,
  stringifyJson,
  type JsonValue
} from '../common/json';

const TAGS = {
  $oid: 'objectId',
  $date: 'date',
  $numberInt: 'int32',
  $numberLong: 'int64',
  $numberDouble: 'double',
  $numberDecimal: 'decimal128',
  $uuid: 'uuid',
  $binary: 'binary',
  $timestamp: 'timestamp',
  $regularExpression: 'regex',
  $code: 'javascript',
  $symbol: 'symbol',
  $minKey: 'minKey',
  $maxKey: 'maxKey'
} as const;

type TaggedType = (typeof TAGS)[keyof typeof TAGS];
export type BsonType = TaggedType | 'null' | 'boolean' | 'string' | 'array' | 'object';

/** The type that a value's tag names, and what the tag holds. */
export function tagOf(value: JsonValue): { type: TaggedType; content: JsonValue } | undefined {
  const [name = '', second] = isJsonObject(value) ? Object.keys(value) : [];
  return Object.hasOwn(TAGS, name) && (second === undefined || second === '$scope')
    ? { type: TAGS[name as keyof typeof TAGS], content: propertyOf(value, name) ?? null }
    : undefined;
}

export function bsonTypeOf(value: JsonValue): BsonType {
  const type = jsonTypeOf(value);
  if (type !== 'number') {
    return tagOf(value)?.type ?? type;
  }
  if (typeof value === 'bigint') {
    return 'int64';
  }
  return value === (Number(value) | 0) ? 'int32' : Number.isSafeInteger(value) ? 'int64' : 'double';
}

/** A value as people read it: a string as it is, an ObjectId as hex, a date in ISO 8601. */
export function plainText(value: JsonValue): string {
  const content = tagOf(value)?.content ?? value;
  return typeof content === 'string' ? content : stringifyJson(value);
}

const CONSTRUCTORS: Partial<Record<BsonType, string>> = {
  objectId: 'ObjectId',
  date: 'ISODate',
  uuid: 'UUID',
  int32: '',
  int64: '',
  double: '',
  decimal128: ''
};

/** A tagged value that fits on a line, as MongoDB's shell writes it. Numbers are bare. */
export function shellText(value: JsonValue): { type: BsonType; text: string } | undefined {
  const { type, content } = tagOf(value) ?? {};
  const name = type && CONSTRUCTORS[type];
  return type && name !== undefined && typeof content === 'string'
    ? { type, text: name === '' ? content : `${name}(${JSON.stringify(content)})` }
    : undefined;
}
