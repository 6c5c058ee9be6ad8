// Full fidelity for MongoDB's documents, which come as Extended JSON.
import { childPath } from '../common/itemrules';
import { isJsonObject, propertyOf, type IJsonObject, type JsonValue } from '../common/json';
import { bsonTypeOf, plainText, tagOf, type BsonType } from '../schema/extendedjson';
import {
  field,
  struct,
  type ColumnType,
  type IStructType,
  type ScalarType
} from '../schema/storecolumns';
import type { ILoss } from './losses';

declare function btoa(bytes: string): string;

/** The types that are not here are left out, as in Azure. */
const SUFFIXES: Partial<Record<BsonType, string>> = {
  null: 'NULL',
  boolean: 'bool',
  string: 'string',
  array: 'array',
  object: 'object',
  int32: 'int32',
  int64: 'int64',
  double: 'float64',
  objectId: 'objectId',
  binary: 'binary',
  uuid: 'binary',
  date: 'date',
  timestamp: 'timestamp'
};

/** The suffixes whose column has another type than their JSON suggests. Bytes travel as Base64. */
export const SUFFIX_TYPES: ReadonlyMap<string, ScalarType> = new Map([
  ['int32', 'integer'],
  ['float64', 'double'],
  ['objectId', 'binary'],
  ['binary', 'binary'],
  ['date', 'timestamp'],
  ['timestamp', 'timestamp']
]);

/** What the store's `id` column holds: the Base64 of the text of `_id`. */
export function encodeId(id: JsonValue): string {
  const escaped = encodeURIComponent(plainText(id).replace(/\p{Cs}/gu, '\uFFFD'));
  return btoa(escaped.replace(/%(..)/g, (_, hex: string) => bytesOf(hex)));
}

/** Wrap each value in an object that names its BSON type. */
export function wrapDocument(document: IJsonObject, losses: ILoss[], parent = ''): IJsonObject {
  return Object.fromEntries(
    Object.entries(document).map(([name, value]) => [
      name,
      wrap(value, childPath(parent, name), losses)
    ])
  );
}

/** Azure types an ObjectId's bytes as a string. Only Spark lets a string hold any bytes. */
export function withObjectIdsAsStrings({ fields }: IStructType): IStructType {
  const retype = (type: ColumnType): ColumnType => {
    if (typeof type === 'string') {
      return type;
    }
    return type.type === 'array'
      ? { ...type, elementType: retype(type.elementType) }
      : withObjectIdsAsStrings(type);
  };
  return struct(
    fields.map(({ name, type }) =>
      field(name, name === 'objectId' && type === 'binary' ? 'string' : retype(type))
    )
  );
}

function wrap(value: JsonValue, path: string, losses: ILoss[]): JsonValue {
  const type = bsonTypeOf(value);
  const suffix = SUFFIXES[type];
  if (suffix === undefined) {
    losses.push({ rule: 'unsupported-type', path });
    return null;
  }
  const content = Array.isArray(value)
    ? value.map(element => wrap(element, `${path}[]`, losses))
    : isJsonObject(value) && type === 'object'
      ? wrapDocument(value, losses, path)
      : scalarOf(value);
  if (content === undefined) {
    losses.push({ rule: 'out-of-range', path });
    return null;
  }
  return { [suffix]: content };
}

function scalarOf(value: JsonValue): JsonValue | undefined {
  const { type, content } = tagOf(value) ?? {};
  const text = typeof content === 'string' ? content : '';
  switch (type) {
    case undefined:
      return value ?? 0;
    case 'objectId':
    case 'uuid':
      return btoa(bytesOf(text));
    case 'binary':
      return propertyOf(content, 'base64');
    case 'date':
      return text === '' ? undefined : text;
    case 'timestamp': {
      // Its counter within the second goes into the microseconds.
      const second = new Date(Number(propertyOf(content, 't') ?? 0) * 1000).toISOString();
      const counter = Math.min(Number(propertyOf(content, 'i') ?? 0), 999_999);
      return second.replace('000Z', `${String(counter).padStart(6, '0')}Z`);
    }
    default:
      return Number.isFinite(Number(text)) ? Number(text) : undefined;
  }
}

function bytesOf(hex: string): string {
  return String.fromCharCode(...(hex.match(/[\da-f]{2}/gi) ?? []).map(pair => parseInt(pair, 16)));
}
