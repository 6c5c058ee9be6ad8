import { z } from 'zod';

import { badRequest } from './errors';

/** A JSON value. An integer that a double cannot hold is a `bigint`, so no digit is lost. */
export type Json = null | boolean | number | bigint | string | Json[] | IJsonObject;

export interface IJsonObject {
  [name: string]: Json;
}

/** Source text access for JSON, which TypeScript's libraries do not declare yet. */
interface IExactJson {
  parse(
    text: string,
    reviver: (name: string, value: unknown, context: { source?: string }) => unknown
  ): unknown;
  rawJSON(text: string): unknown;
}

const exactJson = JSON as unknown as IExactJson;
/** The digits are written out, because V8 then skips through text much faster than with a count. */
const LONG_INTEGER = new RegExp(`(?:^|[\\s:,[-])${'\\d'.repeat(16)}`);

/** Passes parsed JSON through as it is; zod's own objects would drop `__proto__`. */
export const jsonSchema = z.custom<Json>(value => value !== undefined, 'expected a value');

export function parseNumber(text: string): number | bigint {
  const value = Number(text);
  return Number.isSafeInteger(value) || !/^-?\d+$/.test(text) ? value : BigInt(text);
}

export function parseJson(text: string): Json {
  // A reviver is several times slower, so only text that may need it gets one.
  if (!LONG_INTEGER.test(text)) {
    return JSON.parse(text) as Json;
  }
  return exactJson.parse(text, (_, value, { source }) =>
    typeof value === 'number' && source ? parseNumber(source) : value
  ) as Json;
}

/** Parse text that a client sent. */
export function parseInput(text: string, subject: string): Json {
  try {
    return parseJson(text);
  } catch (error) {
    throw badRequest(
      error instanceof SyntaxError
        ? `The ${subject} is not valid JSON: ${error.message}`
        : `The ${subject} is nested too deeply.`
    );
  }
}

export function stringifyJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    return JSON.stringify(value, (_, member: unknown) =>
      typeof member === 'bigint' ? exactJson.rawJSON(member.toString()) : member
    );
  }
}

/** Refuse a value that nests objects and arrays too deeply, or that JSON cannot write. */
export function assertStorable(value: Json, maxDepth: number, depth = 0): void {
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw badRequest(`The number ${value} cannot be written as JSON.`);
  }
  if (typeof value === 'object' && value !== null) {
    if (depth > maxDepth) {
      throw badRequest(`Objects and arrays can be nested at most ${maxDepth} levels deep.`);
    }
    for (const member of Array.isArray(value) ? value : Object.values(value)) {
      if (typeof member !== 'string') {
        assertStorable(member, maxDepth, depth + 1);
      }
    }
  }
}

export function isObject(value: unknown): value is IJsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Read an own property, so that a name such as `constructor` is ordinary data. */
export function getProperty(value: Json | undefined, name: string): Json | undefined {
  return isObject(value) && Object.hasOwn(value, name) ? value[name] : undefined;
}

/** Write an own property, even one named `__proto__`. */
export function setProperty(object: IJsonObject, name: string, value: Json): void {
  if (name === '__proto__') {
    const attributes = { enumerable: true, writable: true, configurable: true };
    Object.defineProperty(object, name, { value, ...attributes });
  } else {
    object[name] = value;
  }
}
