import { expect, it } from 'vitest';

import { readSelectList } from './selectlist';

it.each([
  ['SELECT c.id, c.at.zip, c["unit price"], c.tags[0] FROM c', ['id', 'zip', 'unit price', '$1']],
  ['select top 5 c.a AS x, CONCAT(c.a, ", from ") y, c.a + c.b from c', ['x', 'y', '$1']],
  ['-- a, b\nSELECT DISTINCT c.a AND b, t FROM c JOIN t IN c.tags', ['$1', 't']],
  ['SELECT VALUE {"a": c.a, b: {"c": 1, "d": 2}} FROM c', ['a', 'b']],
  ['SELECT ARRAY(SELECT VALUE t FROM t IN c.tags WHERE t > 1) AS tags FROM c', ['tags']],
  ['SELECT VALUE c.at FROM c', []],
  ['SELECT * FROM c', []]
])('names the columns of %s', (query, names) => {
  expect(readSelectList(query).names).toEqual(names);
});

it.each([
  ['SELECT TOP 1 c.id FROM c WHERE c.qty > 9 ORDER BY c.id', 'SELECT c.id FROM c'],
  [
    'SELECT "where" AS w FROM c JOIN t IN c.offset WHERE t',
    'SELECT "where" AS w FROM c JOIN t IN c.offset'
  ],
  ['SELECT c.k, COUNT(1) AS n FROM c WHERE false GROUP BY c.k', undefined]
])('takes the filter off %s, unless it aggregates', (query, unfiltered) => {
  expect(readSelectList(query).unfiltered).toBe(unfiltered);
});
