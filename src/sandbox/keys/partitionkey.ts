import { z } from 'zod';

import { badRequest, validate } from '../common/errors';
import { getProperty, isNumber, parseInput, type Json } from '../common/json';

/** One level of a key; `undefined` stands for an absent property. */
export type KeyValue = string | number | boolean | null | undefined;
export type PartitionKey = readonly KeyValue[];
export type KeyDefinition = z.infer<typeof keyDefinitionSchema>;

const SEGMENT = /\/(?:"((?:[^"\\]|\\.)+)"|'((?:[^'\\]|\\.)+)'|([^/"'*?][^/*?]*))/gy;

const pathSchema = z
  .string()
  .refine(path => path !== '' && path.replace(SEGMENT, '') === '', 'expected a path like /a/b');

export const keyDefinitionSchema = z
  .object({
    paths: z.array(pathSchema).min(1).max(3),
    kind: z.enum(['Hash', 'MultiHash']).default('Hash'),
    version: z.literal([1, 2]).optional(),
    /** Marks a container from before partition keys, where an absent key is `[]` and not `[{}]`. */
    systemKey: z.boolean().optional()
  })
  .refine(
    ({ paths, kind, version }) => (kind === 'Hash' ? paths.length === 1 : version === 2),
    'a hierarchical key needs kind MultiHash and version 2'
  );

const wireKeySchema = z.array(
  z.union([z.string(), z.number(), z.bigint(), z.boolean(), z.null(), z.strictObject({})])
);

/** The property names along each of the key's paths. */
export function keyPaths(definition: KeyDefinition): string[][] {
  return definition.paths.map(path =>
    Array.from(path.matchAll(SEGMENT), match => match[1] ?? match[2] ?? (match[3] ?? '').trim())
  );
}

export function keyOfItem(paths: string[][], item: Json): PartitionKey {
  return paths.map(path => {
    const value = path.reduce<Json | undefined>(getProperty, item);
    if (Array.isArray(value)) {
      throw badRequest(`The partition key /${path.join('/')} cannot be an array.`);
    }
    return toKeyValue(value);
  });
}

/** Read a key in its wire form, a JSON array in which `{}` is an absent value. */
export function parseKey(text: string): PartitionKey {
  return validate(wireKeySchema, parseInput(text, 'partition key'), 'partition key').map(
    toKeyValue
  );
}

/** The wire form of a key. Two keys are the same exactly when this text is. */
export function formatKey(key: PartitionKey): string {
  return JSON.stringify(key.map(value => (value === undefined ? {} : value)));
}

export function toKeyValue(value: Json | undefined): KeyValue {
  if (isNumber(value)) {
    // Keys are hashed as doubles. Adding zero turns -0 into 0.
    return Number(value) + 0;
  }
  return typeof value === 'object' && value !== null ? undefined : value;
}
