import { describe, expect, it } from 'vitest';

import type { Json } from '../common/json';
import { runQuery } from '../testing/query';
import { parseQuery } from './parser';
import { printQuery } from './printer';

const ITEMS: Json[] = [
  { id: 'a', k: 1, tags: ['x', 'y', 'x'], box: { w: 2, parts: [{ n: 5 }, { n: 3 }] } },
  { id: 'b', k: 0, tags: [], box: { w: 1 } },
  { id: 'c', k: 1, tags: ['z'] },
  { id: 'd', tags: 'none' }
];

describe.each<[string, Json[]]>([
  ['SELECT VALUE c.id AS name FROM c WHERE c.k = 0', ['b']],
  ['SELECT VALUE box.w FROM c.box', [2, 1]],
  ['SELECT * FROM shelf["box"].parts[1] AS p', [{ n: 3 }]],
  ['SELECT * FROM t IN c.tags', ['x', 'y', 'x', 'z']],
  ['SELECT VALUE t FROM t IN c.tags ORDER BY t DESC', ['z', 'y', 'x', 'x']],
  ['SELECT VALUE COUNT(1) FROM t IN c.tags', [4]],
  [
    'SELECT c.id, t FROM c JOIN t IN c.tags WHERE t > "x"',
    [
      { id: 'a', t: 'y' },
      { id: 'c', t: 'z' }
    ]
  ],
  [
    'SELECT VALUE t || ToString(p.n) FROM c JOIN t IN c.tags JOIN c.box b JOIN p IN b.parts',
    ['x5', 'x3', 'y5', 'y3', 'x5', 'x3']
  ],
  ['SELECT VALUE t FROM c JOIN t IN c.tags OFFSET 1 LIMIT 2', ['y', 'x']],
  ['SELECT VALUE t FROM c JOIN t IN c.tags ORDER BY c.id DESC', ['z', 'x', 'y', 'x']],
  ['SELECT VALUE c.id FROM c ORDER BY c.id DESC OFFSET 3 LIMIT 9', ['a']],
  ['SELECT * FROM c OFFSET 1 LIMIT 0', []],

  ['SELECT DISTINCT c.k FROM c', [{ k: 0 }, { k: 1 }, {}]],
  ['SELECT DISTINCT TOP 2 VALUE t FROM t IN c.tags', ['x', 'y']],
  ['SELECT DISTINCT VALUE c.k FROM c ORDER BY c.id DESC', [1, 0]],
  ['SELECT DISTINCT * FROM c WHERE c.id = "d"', [{ id: 'd', tags: 'none' }]],
  ['SELECT c.k, COUNT(1) n FROM c GROUP BY c["k"]', [{ n: 1 }, { k: 0, n: 1 }, { k: 1, n: 2 }]],
  ['SELECT VALUE [c.k + 1, MAX(c.id)] FROM c WHERE c.k > 0 GROUP BY c.k', [[2, 'c']]],
  ['SELECT VALUE UPPER(t) FROM t IN c.tags GROUP BY UPPER(t) OFFSET 1 LIMIT 1', ['Y']],
  ['SELECT VALUE COUNT(1) FROM c WHERE false GROUP BY c.k', []],
  ['SELECT DISTINCT VALUE COUNT(1) FROM c GROUP BY c.k', [1, 2]],
  ['SELECT VALUE COUNTIF(c.k > 0) FROM c', [2]],

  ['SELECT VALUE (SELECT VALUE COUNT(1) + c.k FROM t IN c.tags) FROM c', [4, 0, 2]],
  ['SELECT VALUE (SELECT c.id WHERE c.k = 0).id FROM c', ['b']],
  ['SELECT VALUE c.id FROM c WHERE EXISTS(SELECT 1 FROM c IN c.tags WHERE c = "z")', ['c']],
  ['SELECT VALUE [EXISTS(SELECT VALUE undefined), EXISTS(SELECT undefined)]', [[false, true]]],
  [
    'SELECT VALUE ARRAY(SELECT DISTINCT VALUE t FROM t IN c.tags) FROM c',
    [['x', 'y'], [], ['z'], []]
  ],
  ['SELECT VALUE SUM((SELECT VALUE MIN(p.n) FROM p IN c.box.parts)) FROM c', [3]],
  ['SELECT VALUE u FROM c JOIN (SELECT VALUE t FROM t IN c.tags WHERE t != "x") u', ['y', 'z']],
  ['SELECT VALUE c.id FROM c JOIN (SELECT VALUE t FROM t IN c.tags WHERE t = "x")', ['a', 'a']],
  ['SELECT VALUE m FROM c JOIN m IN (SELECT VALUE [0, 2]) WHERE m = c.k', [0]],
  ['SELECT VALUE s.id FROM (SELECT * FROM c WHERE c.k = 1) s ORDER BY s.id DESC', ['c', 'a']],
  ['SELECT VALUE COUNT(1) FROM (SELECT DISTINCT VALUE c.k FROM c)', [2]],
  [
    'SELECT VALUE g.k FROM (SELECT c.k, COUNT(1) AS n FROM c GROUP BY c.k) g ORDER BY g.n DESC',
    [1, 0]
  ],
  [
    'SELECT VALUE s.id FROM (SELECT * FROM (SELECT TOP 2 * FROM c ORDER BY c.id DESC) t) s',
    ['d', 'c']
  ],
  ['SELECT * FROM n IN (SELECT VALUE [1, 2])', [1, 2]]
])('%s', (query, expected) => {
  it('gives its results, in pages of any size and when printed again', async () => {
    expect(await runQuery(query, ITEMS)).toEqual(expected);
    expect(await runQuery(query, ITEMS, { size: 1 })).toEqual(expected);
    expect(await runQuery(printQuery(parseQuery(query)), ITEMS)).toEqual(expected);
  });
});

it.each([
  ['SELECT * FROM c JOIN t IN c.tags', 'SELECT * cannot'],
  ['SELECT 1 FROM c JOIN c IN c.tags', 'more than one input'],
  ['SELECT 1 FROM c JOIN other', "'other' could not be resolved"],
  ['SELECT c.id FROM t IN c.tags', "'c' could not be resolved"],
  ['SELECT c.id FROM c GROUP BY c.k', 'only as it is grouped'],
  ['SELECT (SELECT VALUE c.id) FROM c GROUP BY c.k', 'only as it is grouped'],
  ['SELECT c.k FROM c GROUP BY c.k ORDER BY c.k', 'ORDER BY cannot'],
  ['SELECT 1 FROM c GROUP BY COUNT(1)', 'only in SELECT'],
  ['SELECT TOP 1 * FROM c OFFSET 1 LIMIT 1', 'TOP cannot'],
  ['SELECT * FROM c OFFSET 0.5 LIMIT 1', 'whole number'],
  ['SELECT * FROM c LIMIT 1', "unexpected 'LIMIT'"],
  ['SELECT (SELECT VALUE t FROM t IN c.tags) FROM c', 'more than one result'],
  ['SELECT VALUE "a" LIKE "a" ESCAPE "ab"', 'one character'],
  ['SELECT VALUE RegexMatch("a", "(?>a)")', 'in a regular expression'],
  ['SELECT VALUE CONCAT("a")', '2 or more arguments']
])('refuses %s', async (query, cause) => {
  await expect(runQuery(query, ITEMS)).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining(cause)
  });
});
