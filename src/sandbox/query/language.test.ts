import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { GatewayError } from '../common/errors';
import type { Json } from '../common/json';
import { DOCUMENTED, comparable, runQuery as run } from '../testing/query';

describe('a filter over mixed types', () => {
  const VALUES = { null: null, true: true, one: 1, two: 2, ab: 'ab', B: 'B', list: [1], map: {} };
  const items = [{ id: 'absent' }, ...Object.entries(VALUES).map(([id, v]) => ({ id, 'a b': v }))];

  it.each([
    ['NOT IS_DEFINED(v)', 'absent'],
    ['IS_NULL(v)', 'null'],
    ['NOT IS_NULL(v)', 'absent true one two ab B list map'],
    ['IS_BOOL(v)', 'true'],
    ['IS_NUMBER(v)', 'one two'],
    ['IS_STRING(v)', 'ab B'],
    ['IS_ARRAY(v)', 'list'],
    ['IS_OBJECT(v)', 'map'],
    ['v', 'true'],
    ['NOT v', ''],
    ['v = @one', 'one'],
    ['v = "1"', ''],
    ['v != @one', 'null two'],
    ['NOT (v = @one)', 'null two'],
    ['v = null', 'null'],
    ['v != null', 'true one two ab B list map'],
    ['v = undefined', ''],
    ['v = [1]', 'list'],
    ['v > @one', 'two'],
    ['NOT (v > @one)', 'one'],
    ['v < "a"', 'B'],
    ['v >= [1]', ''],
    ['v IN (@one, "B")', 'one B'],
    ['v NOT IN (@one)', 'null two'],
    ['v BETWEEN 2 AND 3', 'two'],
    ['STARTSWITH(v, "a")', 'ab'],
    ['NOT STARTSWITH(v, "a")', 'B'],
    ['ENDSWITH(v, "b")', 'ab'],
    ['ENDSWITH(v, "b", true)', 'ab B'],
    ['CONTAINS(v, "")', 'ab B'],
    ['CONTAINS(v, @one)', ''],
    ['v > 1 OR IS_STRING(v)', 'two ab B'],
    ['NOT (IS_NUMBER(v) AND v > 1)', 'absent null true one ab B list map']
  ])('%s keeps: %s', async (filter, ids) => {
    const query = `SELECT VALUE c.id FROM c WHERE ${filter.replace(/\bv\b/g, 'c["a b"]')}`;
    const kept = await run(query, items, { parameters: [{ name: '@one', value: 1 }] });
    expect(kept).toEqual(ids.split(' ').filter(Boolean));
  });
});

it.each<[string, Json[]]>([
  ['SELECT VALUE {"a": c["a"], "x": c["x"]} FROM c', [{ a: null }, { a: 2n ** 53n + 1n }, {}]],
  ['SELECT VALUE c.a FROM c', [null, 2n ** 53n + 1n]],
  ['SELECT VALUE c.id FROM c WHERE c.a = 9007199254740992', []],
  ['SELECT VALUE c.id FROM c WHERE c.a > 9007199254740992', ['big']],
  ['SELECT TOP 1 r.id, r.constructor, 1 + 2 * 3 FROM root r', [{ id: 'null', $1: 7 }]],
  ['select value c.a ?? "none" from c order by c.a -- note', ['none', null, 2n ** 53n + 1n]],
  ['SELECT COUNT(c.a) AS n, SUM(c.id) AS s FROM c', [{ n: 2 }]],
  [String.raw`SELECT VALUE 'it\'s \u00e9' || "\n"`, ["it's é\n"]]
])('%s', async (query, expected) => {
  const items: Json[] = [{ id: 'null', a: null }, { id: 'big', a: 2n ** 53n + 1n }, { id: 'none' }];
  expect(await run(query, items)).toEqual(expected);
});

it.each([
  ['SELECT VectorDistance(c.a, [1]) FROM c', 'vector search'],
  ['SELECT * FROM c WHERE FullTextContains(c.a, "x")', 'full-text search'],
  ['SELECT udf.tax(c.a) FROM c', 'user-defined'],
  ['SELECT ST_DISTANCE(c.a, c.b) FROM c', 'ST_DISTANCE'],
  ['SELECT * FROM c ORDER BY RANK FullTextScore(c.a, "x")', 'RANK'],
  ['SELECT * FROM c\nWHERE c.value = 1', 'line 2, column 9'],
  ['SELECT * FROM c WHERE a = 1', "'a' could not be resolved"],
  ['SELECT * FROM c WHERE c.a = @a', '@a has no value'],
  ['SELECT * FROM c WHERE c.a = "x', 'not closed'],
  ['SELECT c.a, COUNT(1) FROM c', 'Beside an aggregate'],
  ['SELECT VALUE 1 / 0', 'Infinity']
])('refuses %s, naming %s', async (query, cause) => {
  await expect(run(query)).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining(cause)
  });
});

it('answers any damaged query with a result or a 400', async () => {
  const sound = [
    'SELECT DISTINCT TOP 2 c . a , t AS u FROM c JOIN t IN c . b WHERE t LIKE "x%" ESCAPE "!"',
    'SELECT VALUE { n : COUNT ( 1 ) } FROM t IN c [ "b" ] GROUP BY t OFFSET 0 LIMIT @p',
    'SELECT * FROM ( SELECT c . a FROM c ) s WHERE s . a NOT IN ( 1 , 2 ) ORDER BY s . a DESC',
    'SELECT ARRAY ( SELECT VALUE t ?? 1 FROM t IN c . b ) , EXISTS ( SELECT 1 ) FROM c',
    'SELECT VALUE c . a BETWEEN 1 AND 2 OR NOT true ? - 1 / c . a : [ LEFT ( "x" , 1 ) ] FROM c'
  ].map(query => query.split(' '));
  const word = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...sound.flat()) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) }
  );
  const edit = fc.tuple(fc.nat(30), fc.nat(2), fc.array(word, { maxLength: 2 }));
  let answered = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...sound),
      fc.array(edit, { maxLength: 3 }),
      async (words, edits) => {
        const query = edits.reduce((all, [at, cut, put]) => all.toSpliced(at, cut, ...put), words);
        const parameters = [{ name: '@p', value: 1 }];
        const outcome = await run(query.join(' '), [{ a: 1, b: ['x'] }], { parameters }).catch(
          (error: unknown) => error
        );
        answered += Array.isArray(outcome) ? 1 : 0;
        return (
          Array.isArray(outcome) || (outcome instanceof GatewayError && outcome.status === 400)
        );
      }
    ),
    { seed: 1, numRuns: 2000 }
  );
  expect(answered).toBeGreaterThan(200);
});

it.skipIf(DOCUMENTED.length === 0)(
  "gives the documentation's results (needs ../shared)",
  async () => {
    for (const { query, items, expected } of DOCUMENTED) {
      const results = await run(query, items);
      expect.soft(comparable(results, query), query).toEqual(comparable(expected, query));
    }
  }
);
