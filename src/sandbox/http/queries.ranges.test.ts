import type { Container, FeedOptions, JSONObject } from '@azure/cosmos';
import fc from 'fast-check';
import { expect, it } from 'vitest';

import type { Json } from '../common/json';
import { sequence, useSandbox } from '../testing/fixture';
import { DOCUMENTED, comparable, runQuery } from '../testing/query';

const { fill, docs, split, reopen } = await useSandbox();
const MIXED = [0, 1, '', 'a', false, true, null, [], { a: 1 }];
const ITEMS = sequence(24).map(n => ({
  id: `item${n}`,
  pk: `key${n % 11}`,
  n,
  k: n % 4,
  tags: sequence(n % 4, n % 3),
  ...(n % 10 < MIXED.length && { mixed: MIXED[n % 10] })
})) as (JSONObject & Json)[];

async function overThreeRanges(items: JSONObject[]): Promise<Container> {
  const container = await fill(items);
  await split(container);
  return reopen(container);
}

async function all(container: Container, query: string, options: FeedOptions): Promise<unknown[]> {
  return (await container.items.query(query, { ...options }).fetchAll()).resources;
}

const options = fc.record({
  maxItemCount: fc.constantFrom(3, 7, 100),
  forceQueryPlan: fc.boolean(),
  enableQueryControl: fc.boolean()
});
const source = fc.constantFrom(
  ['FROM c', 'c.mixed'],
  ['FROM c', 'c.k'],
  ['FROM c JOIN t IN c.tags', 't'],
  ['FROM (SELECT * FROM d WHERE d.k > 0) c', 'c.mixed'],
  ['FROM (SELECT TOP 9 * FROM d ORDER BY d.n DESC) c', 'c.k']
);
const filter = fc.constantFrom(
  '',
  'WHERE c.n > 17',
  'WHERE c.pk = "key3"',
  'WHERE c.id LIKE "%1_"'
);
const shape = fc.constantFrom(
  'SELECT VALUE $x $from',
  'SELECT DISTINCT VALUE $x $from',
  'SELECT DISTINCT $x AS x $from',
  'SELECT DISTINCT $x AS x $from ORDER BY c.n DESC',
  'SELECT VALUE $x $from ORDER BY c.n',
  'SELECT TOP 5 c.n, $x AS x $from ORDER BY c.k DESC, c.n',
  'SELECT c.n, $x AS x $from ORDER BY c.n OFFSET 2 LIMIT 7',
  'SELECT VALUE $x $from ORDER BY c.n DESC OFFSET 1 LIMIT 9',
  'SELECT 1 AS one $from OFFSET 3 LIMIT 4',
  'SELECT TOP 4 VALUE 0 $from',
  'SELECT $x AS x, COUNT(1) AS n, AVG(c.n) AS a, MIN(c.id) AS m $from GROUP BY $x',
  'SELECT VALUE SUM(c.n) $from GROUP BY $x',
  'SELECT 1 AS one $from GROUP BY $x OFFSET 1 LIMIT 2',
  'SELECT VALUE COUNT($x) $from',
  'SELECT VALUE ROUND(AVG(c.n)) $from',
  'SELECT VALUE COUNT(1) FROM (SELECT DISTINCT VALUE $x $from)'
);

it('gives over several ranges and small pages what one pass over the items gives', async () => {
  const container = await overThreeRanges(ITEMS);
  await fc.assert(
    fc.asyncProperty(shape, source, filter, options, async (text, [from, x], where, chosen) => {
      const query = text.replaceAll('$x', x).replace('$from', `${from} ${where}`);
      const expected = comparable(await runQuery(query, ITEMS), text);
      expect(comparable(await all(container, query, chosen), text), query).toEqual(expected);
    }),
    { seed: 8, numRuns: 80 }
  );
});

it.each([
  'SELECT c.n, t FROM c JOIN t IN c.tags',
  'SELECT c.n, t FROM c JOIN t IN c.tags ORDER BY c.k',
  'SELECT VALUE c.n FROM c GROUP BY c.n'
])('lets both halves of a split range go on from its token: %s', async query => {
  const container = await fill(ITEMS);
  const read = async (range: string, size: number, continuation = '') => {
    const headers = {
      'content-type': 'application/query+json',
      'x-ms-documentdb-partitionkeyrangeid': range,
      'x-ms-max-item-count': String(size),
      ...(continuation && { 'x-ms-continuation': continuation })
    };
    const response = await docs(container, 'POST', headers, JSON.stringify({ query }));
    const rows: unknown[] = (await response.json()).Documents;
    return { rows, token: response.headers.get('x-ms-continuation') ?? '' };
  };
  const whole = await read('0', 100);
  const firsts = await Promise.all([1, 2, 3, 4].map(size => read('0', size)));
  await split(container, '0');
  for (const { rows, token } of firsts) {
    const rests = await Promise.all(['2', '3'].map(range => read(range, 100, token)));
    const resumed = [...rows, ...rests.flatMap(rest => rest.rows)];
    expect(comparable(resumed, '')).toEqual(comparable(whole.rows, ''));
  }
});

it('answers once for all ranges when they split between pages', async () => {
  const container = await fill(ITEMS);
  const query = 'SELECT DISTINCT VALUE c.n FROM c';
  const paged = { maxItemCount: 5, forceQueryPlan: true, enableQueryControl: true };
  const { resources, continuationToken } = await container.items.query(query, paged).fetchNext();
  await split(container, '0');
  const rest = await all(reopen(container), query, { ...paged, continuationToken });
  expect([...resources, ...rest]).toEqual(sequence(24));
});

it.skipIf(DOCUMENTED.length === 0)(
  "gives the documentation's results (needs ../shared)",
  async () => {
    const empty = await fill();
    for (const { query, items, expected } of DOCUMENTED) {
      const keyed = (items as JSONObject[]).map((item, pk) => ({ ...item, pk }));
      const results = await all(keyed.length > 0 ? await fill(keyed) : empty, query, {
        maxItemCount: 2
      });
      expect.soft(comparable(results, query), query).toEqual(comparable(expected, query));
    }
  }
);
