import {
  isJsonObject,
  jsonTypeOf,
  type IJsonObject,
  type JsonType,
  type JsonValue
} from '../common/json';

const SUFFIXES: Record<JsonType, string> = {
  null: 'NULL',
  boolean: 'bool',
  number: 'num',
  string: 'string',
  array: 'array',
  object: 'object'
};

/** Wrap each value in an object that names its type. No two types can then meet in one column. */
export function wrapProperties(object: IJsonObject): IJsonObject {
  return Object.fromEntries(Object.entries(object).map(([name, value]) => [name, wrap(value)]));
}

function wrap(value: JsonValue): IJsonObject {
  const content = Array.isArray(value)
    ? value.map(wrap)
    : isJsonObject(value)
      ? wrapProperties(value)
      : (value ?? 0);
  return { [SUFFIXES[jsonTypeOf(value)]]: content };
}
