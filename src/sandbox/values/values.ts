import { getProperty, isNumber, isObject, type Json } from '../common/json';

/** What an expression gives. `undefined` is an absent property, or an operation on wrong types. */
export type Value = Json | undefined;

const TYPE_ORDER = ['undefined', 'null', 'boolean', 'number', 'string', 'array', 'object'] as const;

export function typeOf(value: Value): (typeof TYPE_ORDER)[number] {
  if (value === null) {
    return 'null';
  }
  if (Array.isArray(value)) {
    return 'array';
  }
  return isNumber(value)
    ? 'number'
    : (typeof value as 'undefined' | 'boolean' | 'string' | 'object');
}

export function isPrimitive(value: Value): boolean {
  return value === null || (value !== undefined && typeof value !== 'object');
}

/** Whether two values have the same type and content. */
export function isSame(a: Value, b: Value): boolean {
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((element, index) => isSame(element, b[index]));
  }
  if (isObject(a) && isObject(b)) {
    return Object.keys(a).length === Object.keys(b).length && hasProperties(a, b);
  }
  return isNumber(a) && isNumber(b) ? a <= b && a >= b : a === b;
}

/** Whether an object has all the properties of another. */
export function hasProperties(whole: Value, part: Value): boolean {
  return (
    isObject(whole) &&
    isObject(part) &&
    Object.entries(part).every(([name, value]) => isSame(getProperty(whole, name), value))
  );
}

/** Text that two values share only if they are the same. */
export function identityOf(value: Value): string {
  if (Array.isArray(value)) {
    return `[${value.map(identityOf).join()}]`;
  }
  if (isObject(value)) {
    const names = Object.keys(value).sort();
    return `{${names.map(name => `${JSON.stringify(name)}:${identityOf(value[name])}`).join()}}`;
  }
  if (typeof value === 'string') {
    return JSON.stringify(value);
  }
  // A large double must be written in full, as the integer that it equals is.
  return String(typeof value === 'number' && Number.isInteger(value) ? BigInt(value) : value);
}

/** The order of ORDER BY: by type, then by value. Arrays tie with each other, as do objects. */
export function sortOrder(a: Value, b: Value): number {
  const [typeA, typeB] = [typeOf(a), typeOf(b)];
  if (typeA !== typeB) {
    return TYPE_ORDER.indexOf(typeA) - TYPE_ORDER.indexOf(typeB);
  }
  if (typeof a === 'object' || typeof b === 'object' || a === undefined || b === undefined) {
    return 0;
  }
  return a < b ? -1 : a > b ? 1 : 0;
}
