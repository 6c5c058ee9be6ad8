import { expect, it } from 'vitest';

import { field, struct } from '../schema/sparktypes';
import { scanQuery } from './pushdown';

const schema = struct([field('id', 'string'), field('k', 'string')]);

it.each([
  ['id', 'in', ['7'], 'c["id"] = @p0', ['7']],
  ['id', '>', ['7'], 'c["id"] > @p0', ['7']],
  ['k', 'in', ['007'], 'c["k"] = @p0', ['007']],
  ['k', 'in', ['7'], '(c["k"] IN (@p0, @p1))', ['7', 7]],
  ['k', 'in', ['x', 'false'], '(c["k"] IN (@p0, @p1, @p2))', ['x', 'false', false]],
  ['k', 'in', ['[1]'], '(c["k"] = @p0 OR NOT IS_STRING(c["k"]))', ['[1]']],
  ['k', '>', ['7'], '(c["k"] > @p0 OR NOT IS_STRING(c["k"]))', ['7']]
] as const)('asks for %s %s %j', (column, op, values, where, sent) => {
  const filters = [{ op, path: [column], values: [...values] }];
  const { text, parameters } = scanQuery({ schema, pruned: false, filters });
  expect(text).toBe(`SELECT * FROM c WHERE ${where}`);
  expect(parameters.map(({ value }) => value)).toEqual(sent);
});
