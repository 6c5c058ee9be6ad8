import { GesturesError } from './errors';
import { jsonTypeOf, propertyOf, type IJsonObject, type JsonValue } from './json';
import { quoted } from './text';

/** The properties that the account adds to every item. */
export const SYSTEM_PROPERTIES: readonly string[] = [
  '_rid',
  '_self',
  '_etag',
  '_attachments',
  '_ts'
];

export const MAX_ITEM_BYTES = 2 * 1024 * 1024;
export const MAX_ITEM_DEPTH = 128;

const MAX_ID_BYTES = 1023;
const MAX_KEY_LEVELS = 3;
const KEY_SEGMENT = /\/(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|([^/]+))/gy;

/** Why `id` cannot identify an item, or nothing if it can. */
export function idProblem(id: JsonValue | undefined): string | undefined {
  if (id === undefined || id === null) {
    return id === null ? 'its id is null' : 'it has no id';
  }
  if (typeof id !== 'string') {
    return `its id is of type ${jsonTypeOf(id)}, and must be a string`;
  }
  if (id === '') {
    return 'its id is empty';
  }
  const forbidden = /[/\\#]/.exec(id);
  if (forbidden) {
    return `its id contains the character '${forbidden[0]}', which Cosmos DB does not allow`;
  }
  // No UTF-16 unit takes more than three bytes, so short ids need no count.
  return id.length * 3 > MAX_ID_BYTES && utf8Length(id) > MAX_ID_BYTES
    ? `its id is longer than ${MAX_ID_BYTES} bytes`
    : undefined;
}

/** Why an item nests too deeply, or nothing if it does not. */
export function depthProblem(item: IJsonObject): string | undefined {
  return isDeeperThan(item, MAX_ITEM_DEPTH + 1)
    ? `it nests objects and arrays more than ${MAX_ITEM_DEPTH} levels deep`
    : undefined;
}

/** Whether objects and arrays nest more than so many levels deep. The value itself is the first. */
export function isDeeperThan(value: JsonValue, levels: number): boolean {
  if (typeof value !== 'object' || value === null) {
    return false;
  }
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (levels > 0 && typeof member === 'object' && isDeeperThan(member, levels - 1)) {
      return true;
    }
  }
  return levels === 0;
}

/** The property names along a partition key path: `/address/zip` gives `address`, `zip`. */
export function keyPathSegments(path: string): string[] {
  const matches = [...path.matchAll(KEY_SEGMENT)];
  if (matches.length === 0 || matches.map(match => match[0]).join('') !== path) {
    throw new GesturesError(
      'invalid',
      `${quoted(path)} is not a partition key path. Write one such as /category or /address/zip.`
    );
  }
  return matches.map(([, double, single, bare]) => double ?? single ?? bare?.trim() ?? '');
}

/** Throw unless the paths can be a container's partition key. */
export function checkKeyPaths(paths: readonly string[]): void {
  if (paths.length === 0 || paths.length > MAX_KEY_LEVELS) {
    throw new GesturesError(
      'invalid',
      `A partition key has 1 to ${MAX_KEY_LEVELS} paths, not ${paths.length}.`
    );
  }
  paths.forEach(keyPathSegments);
  if (new Set(paths).size < paths.length) {
    throw new GesturesError('invalid', 'A partition key cannot have the same path twice.');
  }
}

/** Why the values at these paths cannot be a partition key, or nothing if they can. */
export function keyProblem(
  paths: readonly string[],
  key: readonly (JsonValue | undefined)[]
): string | undefined {
  const level = key.findIndex(value => typeof value === 'object' && value !== null);
  return level < 0
    ? undefined
    : `its partition key ${paths[level] ?? ''} is an ${jsonTypeOf(key[level] ?? null)}, and must be a string, number, boolean or null`;
}

/** The top-level properties, and so the DataFrame columns, that hold a partition key. */
export function keyColumns(paths: readonly string[]): string[] {
  return [...new Set(paths.flatMap(path => keyPathSegments(path).slice(0, 1)))];
}

/** The value at a key path, which is `undefined` where it is absent: that differs from null. */
export function valueAt(item: IJsonObject, segments: readonly string[]): JsonValue | undefined {
  return segments.reduce<JsonValue | undefined>(propertyOf, item);
}

/** Why a database or container cannot have this name, or nothing if it can. */
export function resourceNameProblem(name: string): string | undefined {
  const forbidden = /[/\\#?]/.exec(name);
  if (forbidden) {
    return `it contains the character '${forbidden[0]}'`;
  }
  if (name !== name.trim()) {
    return 'it starts or ends with a space';
  }
  if (/^\.{1,2}$/.test(name)) {
    return 'it is only dots';
  }
  return name === '' || name.length > 255 ? 'it must have 1 to 255 characters' : undefined;
}

export function utf8Length(text: string): number {
  let bytes = 0;
  for (const character of text) {
    const code = character.codePointAt(0) ?? 0;
    bytes += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  }
  return bytes;
}

/** Paths read `legs[].to.x`. A name that would make that ambiguous is quoted. */
export function childPath(parent: string, name: string): string {
  if (name === '' || /[.[\]"]/.test(name)) {
    return `${parent}[${JSON.stringify(name)}]`;
  }
  return parent === '' ? name : `${parent}.${name}`;
}
