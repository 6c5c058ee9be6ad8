import { isJsonObject, propertyOf, type IJsonObject, type JsonValue } from '../common/json';

/**
 * A copy of the item with a value at a path, or with none if it is undefined. Parents that are
 * absent or null become objects. It throws a `RangeError` if another value is in the way.
 */
export function withValueAt(
  item: IJsonObject,
  path: readonly string[],
  value: JsonValue | undefined
): IJsonObject {
  return put(item, path, value) as IJsonObject;
}

function put(
  parent: JsonValue | undefined,
  [name, ...rest]: readonly string[],
  value: JsonValue | undefined
): JsonValue | undefined {
  if (name === undefined) {
    return value;
  }
  if (Array.isArray(parent) && /^\d+$/.test(name) && Number(name) <= parent.length) {
    const at = Number(name);
    return parent.toSpliced(at, 1, put(parent[at], rest, value) ?? null);
  }
  if (parent !== undefined && parent !== null && !isJsonObject(parent)) {
    throw new RangeError(`The parent of ${name} is not an object.`);
  }
  const child = put(propertyOf(parent, name), rest, value);
  return child === undefined
    ? Object.fromEntries(Object.entries(parent ?? {}).filter(([other]) => other !== name))
    : { ...parent, [name]: child };
}
