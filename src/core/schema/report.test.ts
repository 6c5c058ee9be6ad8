import { expect, it } from 'vitest';

import type { JsonValue } from '../common/json';
import { reportSchema } from './report';
import { Shape } from './shape';

const report = (...items: JsonValue[]) => reportSchema(Shape.of(items));
const conflicts = (...items: JsonValue[]) =>
  report(...items).findings.filter(({ rule }) => rule === 'type-conflict');

it('counts the items that have each path, without the system properties', () => {
  const { sampled, fields } = report(
    { id: 'a', tags: [{ k: 1 }, { k: 2 }], _ts: 1, 'a.b': null },
    { id: 'b', tags: [] }
  );
  expect(sampled).toBe(2);
  expect(fields).toEqual([
    { path: 'id', types: ['string'], count: 2 },
    { path: 'tags', types: ['array'], count: 2 },
    { path: 'tags[]', types: ['object'], count: 1 },
    { path: 'tags[].k', types: ['number'], count: 1 },
    { path: '["a.b"]', types: ['null'], count: 1 }
  ]);
});

it.each([
  [[1], { k: 1 }, 'array (id "a") and object (id "b")'],
  [4, 'n/a', 'number (id "a") and string (id "b")']
])('names both types of %j and %j, with an id of each', (first, second, text) => {
  expect(conflicts({ id: 'a', t: first }, { id: 'b', t: second })).toEqual([
    { rule: 'type-conflict', path: 't', message: expect.stringContaining(text) }
  ]);
});

it('sees no conflict in null, or between integers and fractions', () => {
  expect(
    conflicts({ legs: [{ to: { x: 1 } }, { to: null }] }, { legs: [{ to: { x: 1.5 } }] })
  ).toEqual([]);
});

it('finds names that differ only in case, at any level', () => {
  expect(
    report({ id: 'a', at: { City: 1 } }, { id: 'b', at: { city: 2 } }).findings
  ).toContainEqual({
    rule: 'case-collision',
    path: 'at.City',
    message: expect.stringContaining('at.City (id "a") and at.city (id "b")')
  });
});

it('reports an empty sample as empty', () => {
  expect(report()).toEqual({ sampled: 0, fields: [], findings: [] });
});
