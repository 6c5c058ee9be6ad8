import * as z from 'zod';

import { SYSTEM_PROPERTIES, childPath } from '../common/itemrules';
import type { JsonValue } from '../common/json';
import { listOf, quoted } from '../common/text';
import type { Shape } from './shape';

const value = z.custom<JsonValue>();

/** The figures of one path. Below an array, each element is a value. */
const profile = z.object({
  path: z.string(),
  /** How many values are not null. */
  values: z.int(),
  nulls: z.int(),
  /** How many of the values `distinct`, `top` and `histogram` cover: all, unless they are many. */
  counted: z.int(),
  /** Both leave out objects and arrays. */
  distinct: z.int().optional(),
  top: z.array(z.object({ value, count: z.int() })).optional(),
  /** For arrays, it and the histogram are of their lengths. */
  range: z
    .object({ of: z.enum(['number', 'date', 'text', 'length']), min: value, max: value })
    .optional(),
  histogram: z.object({ edges: z.array(value), counts: z.array(z.int()) }).optional()
});

const spread = z.object({
  paths: z.array(z.string()),
  distinct: z.int(),
  /** The largest keys, each with a value for every path. */
  top: z.array(z.object({ value: z.array(value), count: z.int() })),
  /** Whether the sample is known to be the whole container. */
  isWhole: z.boolean(),
  /** Present if the largest key is hot. */
  warning: z.string().optional()
});

export const schemaReport = z.object({
  sampled: z.int(),
  fields: z.array(
    z.object({
      path: z.string(),
      types: z.array(z.string()),
      /** How many sampled items have this path. */
      count: z.int()
    })
  ),
  /** In the order of `fields`. */
  profiles: z.array(profile).optional(),
  partitionKey: spread.optional(),
  findings: z.array(z.object({ rule: z.string(), path: z.string(), message: z.string() }))
});

export type SchemaReport = z.infer<typeof schemaReport>;
export type SchemaField = SchemaReport['fields'][number];
export type Profile = z.infer<typeof profile>;
export type Spread = z.infer<typeof spread>;

type Finding = SchemaReport['findings'][number];

/** Each path of a sample with its types, and what will surprise someone who loads it. */
export function reportSchema(sample: Shape): SchemaReport {
  const report: SchemaReport = { sampled: sample.count, fields: [], findings: [] };
  const visitChildren = (shape: Shape, path: string): void => {
    report.findings.push(...caseCollisions(shape, path));
    for (const [name, child] of shape.properties) {
      if (path !== '' || !SYSTEM_PROPERTIES.includes(name)) {
        visit(child, childPath(path, name));
      }
    }
    if (shape.elements) {
      visit(shape.elements, `${path}[]`);
    }
  };
  const visit = (shape: Shape, path: string): void => {
    report.fields.push({ path, types: [...shape.examples.keys()], count: shape.count });
    report.findings.push(...typeConflict(shape, path));
    visitChildren(shape, path);
  };
  visitChildren(sample, '');
  return report;
}

function withExample(text: string, id: string | undefined): string {
  return id === undefined ? text : `${text} (id ${quoted(id)})`;
}

function typeConflict(shape: Shape, path: string): Finding[] {
  const types = [...shape.examples].filter(([type]) => type !== 'null');
  if (types.length < 2) {
    return [];
  }
  const seen = types.map(([type, id]) => withExample(type, id));
  const message = `${path} has the types ${listOf(seen, 'and')}. cosmos.oltp loads it as a string.`;
  return [{ rule: 'type-conflict', path, message }];
}

function caseCollisions(shape: Shape, path: string): Finding[] {
  const spellings = new Map<string, [string, Shape][]>();
  for (const entry of shape.properties) {
    const key = entry[0].toLowerCase();
    spellings.set(key, [...(spellings.get(key) ?? []), entry]);
  }
  return [...spellings.values()]
    .filter(entries => entries.length > 1)
    .map(entries => {
      const seen = entries.map(([name, { examples }]) =>
        withExample(childPath(path, name), [...examples.values()][0])
      );
      return {
        rule: 'case-collision',
        path: childPath(path, entries[0]?.[0] ?? ''),
        message: `${listOf(seen, 'and')} differ only in letter case, which Spark ignores. cosmos.oltp gives each later spelling a numbered column of its own.`
      };
    });
}
