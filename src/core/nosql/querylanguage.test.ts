import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { FUNCTIONS as SANDBOX_FUNCTIONS } from '../../sandbox/functions';
import { DOCUMENTED, runQuery } from '../../sandbox/testing/query';
import { PathTree } from '../query/pathtree';
import { queryBox } from '../testing/querybox';
import { FUNCTIONS } from './queryfunctions';
import { language } from './querylanguage';

const items = [
  { id: 'a', price: 1, note: null, address: { city: "L'Aquila" }, lines: [{ sku: 'x' }], value: 1 },
  { id: 'b', price: 2, note: 'n', 'odd.name': { x: 1 } },
  { id: 'c', price: 3 }
];
const paths = PathTree.of({ items });
const box = queryBox(language, paths);

describe('check', () => {
  it.each([
    ['SELECT VALUE COUNT(*) FROM c', '*', 'COUNT(1)', [3]],
    ['SELECT VALUE c.id FROM c LIMIT 2', 'LIMIT 2', 'OFFSET 0 LIMIT 2', ['a', 'b']],
    ['select value c.id from c limit 1 offset 2', 'limit 1 offset 2', 'OFFSET 2 LIMIT 1', ['c']],
    ['SELECT VALUE c.id FROM c LIMIT 1, 2', 'LIMIT 1, 2', 'OFFSET 1 LIMIT 2', ['b', 'c']],
    ['SELECT VALUE c.id FROM c WHERE c.note IS NULL', 'IS NULL', 'IS_NULL', ['a', 'c']],
    ['SELECT VALUE c.id FROM c WHERE NOT c["note"] is not null', 'is not null', 'IS_', ['a', 'c']],
    [
      'SELECT VALUE c.id FROM c WHERE c.price > 1 AND UPPER(c.note) IS NULL',
      'IS NULL',
      'IS_',
      ['c']
    ],
    ['SELECT VALUE id FROM c WHERE price > 2', 'id', 'c.id', ['c']],
    ['SELECT TOP 1 address.city FROM orders o', 'address', 'o.address', [{ city: "L'Aquila" }]],
    ['SELECT VALUE c.id FROM orders WHERE c.price = 1', 'c', 'orders, not c', ['a']],
    ['SELECT VALUE orders.id FROM orders o WHERE o.price = 1', 'orders', 'o, not orders', ['a']],
    ['SELECT /* a\n b */ VALUE 1', '/* a\n b */', '--', [1]],
    ['SELECT VALUE 3 -/* less */ 1', '/* less */', '--', [2]],
    ['SELECT VALUE 1; -- done', ';', 'semicolon', [1]],
    ['SELECT VALUE c.id FROM c WHERE c.price == 2', '==', 'single =', ['b']],
    ['SELECT VALUE c.value FROM c', '.value', '["value"]', [1]],
    [
      '/* all */ SELECT COUNT(*) n FROM c WHERE note IS NULL LIMIT 5;',
      '/* all */',
      '--',
      [{ n: 2 }]
    ]
  ])('explains and mends %j', async (query, text, words, results) => {
    await expect(runQuery(query, items)).rejects.toThrow();
    expect(box.problems(query)[0]).toMatchObject({ text, message: expect.stringContaining(words) });
    expect(await runQuery(box.fixed(query), items)).toEqual(results);
  });

  it.each([
    `SELECT * FROM c WHERE c.note = 'COUNT(*) LIMIT 5; /* id */ IS NULL' -- ; id`,
    'SELECT * FROM c ORDER BY c.id DESC OFFSET @a LIMIT @b',
    'SELECT TOP 5 c.id key, c.price * 2 AS twice, {a: c.id, b: [c.id]} o FROM root c',
    'SELECT VALUE c.price > 1 ? c.id : undefined FROM root AS c',
    'SELECT l.sku, t FROM c JOIN l IN c.lines JOIN (SELECT VALUE x FROM x IN l.tags) t',
    'SELECT VALUE EXISTS(SELECT 1 FROM l IN c.lines WHERE l.sku = c.id) FROM c',
    'SELECT address.city FROM c.address',
    'SELECT s.n FROM (SELECT COUNT(1) AS n FROM c) AS s',
    'SELECT udf.tax(c.price), LEFT(c.id, 1), c.limit_, c.is, c.rare FROM c',
    'SELECT TOP 3 * FROM c ORDER BY RANK FullTextScore(c.note, "a")'
  ])('finds nothing in %j', query => {
    expect(box.problems(query)).toEqual([]);
  });

  it.skipIf(DOCUMENTED.length === 0)("finds nothing in Microsoft's examples", () => {
    const found = DOCUMENTED.flatMap(({ query, items }) =>
      language.check(query, PathTree.of({ items }))
    );
    expect(found).toEqual([]);
  });

  it('offers no fix where it would have to guess', () => {
    for (const query of ['SELECT 1; SELECT 2', 'SELECT c.price AS p FROM c ORDER BY p']) {
      expect(box.problems(query).map(({ fix }) => fix)).toEqual([undefined]);
    }
  });

  it('warns of a path that is nearly a known one', () => {
    const query = 'SELECT c.Price, c["adress"].city, l.SKU FROM c JOIN l IN c.lines';
    expect(box.problems(query).map(({ severity }) => severity)).toEqual(Array(3).fill('warning'));
    expect(box.fixed(query)).toBe(
      'SELECT c.price, c["address"].city, l.sku FROM c JOIN l IN c.lines'
    );
  });
});

describe('complete', () => {
  it.each([
    ['SELECT c.| FROM c', ['id', 'price', 'note', 'address', 'lines', 'value', 'odd.name']],
    ['SELECT c.address.|', ['city']],
    ['SELECT o.lines[0].s| FROM orders o', ['sku']],
    ['SELECT l.| FROM c JOIN l IN c.lines', ['sku']],
    ['SELECT * FROM c WHERE EXISTS(SELECT 1 FROM l IN c.lines WHERE l.|)', ['sku']],
    ['SELECT c["odd.name"].| FROM c', ['x']],
    ['SELECT * FROM c JOIN l IN |', ['c.lines']],
    ['SELECT * FROM c WHERE c.id NOT IN ("a", "|")', ['"a"', '"b"', '"c"']],
    ['SELECT * f|', ['FROM', 'AS']],
    ['SELECT * FROM c ORDER BY c.id d|', ['ASC', 'DESC', 'OFFSET']],
    ['s|', ['SELECT']],
    ['SELECT * FROM c|', []],
    ['SELECT * FROM c -- c.|', []],
    ['SELECT c.unknown.| FROM c', []]
  ])('offers at %j', (marked, labels) => {
    expect(box.labels(marked)).toEqual(labels);
  });

  it.each([
    ['SELECT ci| FROM root r', 'r.address.city', 'SELECT r.address.city FROM root r'],
    ['SELECT c.o|d FROM c', 'odd.name', 'SELECT c["odd.name"] FROM c'],
    ['SELECT c.|', 'value', 'SELECT c["value"]'],
    ['SELECT TOP 1 sta|', 'STARTSWITH', 'SELECT TOP 1 STARTSWITH('],
    [
      "SELECT c.address.city = 'L| FROM c",
      "'L\\'Aquila'",
      "SELECT c.address.city = 'L\\'Aquila' FROM c"
    ],
    ['SELECT c.price > |', '2', 'SELECT c.price > 2']
  ])('completes %j with %s', (marked, label, result) => {
    expect(box.completed(marked, label)).toBe(result);
  });

  it('knows every function that the sandbox has', () => {
    const known = [...FUNCTIONS.keys()].map(name => name.toUpperCase());
    expect([...SANDBOX_FUNCTIONS.keys()].filter(name => !known.includes(name))).toEqual([]);
  });
});

it('learns paths only from whole items', () => {
  const whole = ['select * from c', 'SELECT TOP 5 * FROM root r WHERE r.a = 1'];
  const parts = ['SELECT c.id FROM c', 'SELECT * FROM c.address', 'SELECT * FROM l IN c.lines'];
  expect([...whole, ...parts].filter(query => language.givesWholeItems(query))).toEqual(whole);
});

it('keeps its spans within any text', () => {
  const words = `SELECT FROM JOIN IN c id . [ ] ( ) , ; * ' " /* */ -- IS NULL LIMIT 5 = 😀`.split(
    ' '
  );
  const texts = fc.array(fc.constantFrom(...words, ' ', '\n')).map(parts => parts.join(' '));
  const check = (query: string, at: number): void => {
    const problems = box.problems(query, `(SC1001 at character ${at})`);
    const completion = language.complete(query, Math.min(at, query.length), paths) ?? [];
    const edits = problems.flatMap(({ fix }) => fix?.edits ?? []);
    for (const { start, end } of [problems, edits, completion].flat()) {
      expect(0 <= start && start <= end && end <= query.length).toBe(true);
    }
  };
  fc.assert(fc.property(texts, fc.nat(40), check), { seed: 1, numRuns: 500 });
});
