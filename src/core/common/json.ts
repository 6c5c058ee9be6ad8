/** A JSON value. An integer that a double cannot hold is a `bigint`, so no digit is lost. */
export type JsonValue = null | boolean | number | bigint | string | JsonValue[] | IJsonObject;

export interface IJsonObject {
  [name: string]: JsonValue;
}

export type JsonType = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object';

/** Source text access for JSON, which TypeScript's libraries do not declare yet. */
interface IExactJson {
  parse(
    text: string,
    reviver: (key: string, value: unknown, context?: { source?: string }) => unknown
  ): unknown;
  rawJSON(text: string): unknown;
}

const exactJson = JSON as unknown as IExactJson;

/** The digits are written out, because V8 then skips through text much faster than with a count. */
const LONG_INTEGER = new RegExp(`[\\s:,[-]${'\\d'.repeat(16)}\\d*(?:[,}\\]\\s]|$)`);

/** Whether the text may hold an integer above 2^53. Most text does not, and takes the fast path. */
export function mayHoldBigInteger(text: string): boolean {
  return LONG_INTEGER.test(text) || /^\d{16}/.test(text);
}

/** Like `JSON.parse`, but keeps every digit of a large integer. */
export function parseJson(text: string): JsonValue {
  if (!mayHoldBigInteger(text)) {
    return JSON.parse(text) as JsonValue;
  }
  return exactJson.parse(text, (_, value, context) =>
    typeof value === 'number' &&
    !Number.isSafeInteger(value) &&
    /^-?\d+$/.test(context?.source ?? '')
      ? BigInt(context?.source ?? value)
      : value
  ) as JsonValue;
}

/** Like `JSON.stringify`, but writes a `bigint` as a number. */
export function stringifyJson(value: unknown, indent?: number): string {
  try {
    return JSON.stringify(value, undefined, indent);
  } catch {
    // A replacer is several times slower, so it is used only once a bigint has been met.
    const replacer = (_: string, member: unknown): unknown =>
      typeof member === 'bigint' ? exactJson.rawJSON(member.toString()) : member;
    return JSON.stringify(value, replacer, indent);
  }
}

export function isJsonObject(value: unknown): value is IJsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function jsonTypeOf(value: JsonValue): JsonType {
  if (value === null) {
    return 'null';
  }
  if (Array.isArray(value)) {
    return 'array';
  }
  const type = typeof value;
  return type === 'bigint' ? 'number' : (type as JsonType);
}

/** An object's own property, so that a name such as `constructor` is ordinary data. */
export function propertyOf(value: JsonValue | undefined, name: string): JsonValue | undefined {
  return isJsonObject(value) && Object.hasOwn(value, name) ? value[name] : undefined;
}
