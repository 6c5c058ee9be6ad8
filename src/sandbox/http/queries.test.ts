import type { Container, FeedOptions, SqlQuerySpec } from '@azure/cosmos';
import { describe, expect, it } from 'vitest';

import { numbered, sequence, sortedNumbers, upsert, useSandbox } from '../testing/fixture';

const { fill, docs, split, reopen } = await useSandbox();
const shared = await fill(numbered(120).map(item => ({ ...item, tie: item.n % 3 })));
const QUERY = { 'content-type': 'application/query+json' };
const ACROSS = { ...QUERY, 'x-ms-documentdb-query-enablecrosspartition': 'true' };

async function all(container: Container, query: string | SqlQuerySpec, options?: FeedOptions) {
  return (await container.items.query(query, { ...options }).fetchAll()).resources;
}

describe.each<FeedOptions>([
  {},
  { maxItemCount: 17, forceQueryPlan: true },
  { maxItemCount: 17, enableQueryControl: true }
])('across ranges, with %o', options => {
  it.each<[string, unknown[]]>([
    ['SELECT VALUE c.n FROM c ORDER BY c.n DESC', sequence(120).reverse()],
    ['SELECT TOP 2 c.n AS m FROM c WHERE c.n > 4 ORDER BY c.n', [{ m: 5 }, { m: 6 }]],
    ['SELECT TOP 3 VALUE c.n FROM c ORDER BY c.tie DESC, c.n', [2, 5, 8]],
    ['SELECT VALUE c.absent FROM c ORDER BY c.n', []],
    ['SELECT TOP 4 VALUE 1 FROM c', [1, 1, 1, 1]],
    ['SELECT VALUE COUNT(1) FROM c', [120]],
    ['SELECT VALUE COUNT(1) FROM c WHERE false', [0]],
    ['SELECT VALUE AVG(c.n) FROM c', [59.5]],
    ['SELECT VALUE MIN(c.n) FROM c WHERE c.id = "item7"', [7]],
    ['SELECT VALUE MAX(c.n) FROM c WHERE c.id = "item7"', [7]],
    ['SELECT SUM(c.n) AS s, MAX(c.n), "x" AS k FROM c', [{ s: 7140, $1: 119, k: 'x' }]],
    ['SELECT VALUE SUM(c.n) / COUNT(1) FROM c WHERE c.pk = "key22"', [68]],
    ['SELECT VALUE c.n FROM c WHERE c.pk = "key22" ORDER BY c.n', [22, 45, 68, 91, 114]],
    ['SELECT SUM(c.n) + 1 AS s FROM c', [{ s: 7141 }]],
    ['SELECT VALUE { n: COUNT(1) }', [{ n: 1 }]]
  ])('%s', async (query, expected) => {
    expect(await all(shared, query, options)).toEqual(expected);
  });

  it('binds parameters', async () => {
    const query = 'SELECT TOP @top VALUE c.n FROM c WHERE c.n >= @low ORDER BY c.n';
    const parameters = [
      { name: '@top', value: 2 },
      { name: '@low', value: 50 }
    ];
    expect(await all(shared, { query, parameters }, options)).toEqual([50, 51]);
  });
});

describe('the gateway', () => {
  it('leaves merging to the client, and asks before crossing partitions', async () => {
    const body = JSON.stringify({ query: 'SELECT TOP 1 * FROM c' });
    const merging = await docs(shared, 'POST', ACROSS, body);
    expect([merging.status, merging.headers.get('x-ms-substatus')]).toEqual([400, '1004']);
    expect(await (await docs(shared, 'POST', QUERY, body)).text()).toContain('but disabled');
  });

  it('scopes a query to a range, a key or a prefix', async () => {
    const { resources: ranges } = await shared.readPartitionKeyRanges().fetchAll();
    const parts = [];
    for (const { id } of ranges) {
      const response = await docs(shared, 'GET', { 'x-ms-documentdb-partitionkeyrangeid': id });
      parts.push((await response.json()).Documents);
    }
    expect(parts.map(part => part.length > 0)).toEqual([true, true]);
    expect(sortedNumbers(parts.flat())).toEqual(sequence(120));

    const nested = await fill(
      sequence(24).map(n => ({ id: `${n}`, a: n % 2, b: n % 3, c: n % 4, n })),
      { partitionKey: { paths: ['/a', '/b', '/c'], kind: 'MultiHash', version: 2 } }
    );
    const under = async (partitionKey: number[]) =>
      sortedNumbers(await all(nested, 'SELECT * FROM c', { partitionKey, maxItemCount: 1 }));
    expect(await under([1])).toEqual(sequence(12).map(n => 2 * n + 1));
    expect(await under([1, 0])).toEqual([3, 9, 15, 21]);
    expect(await under([1, 0, 3])).toEqual([3, 15]);
    const distinct = 'SELECT DISTINCT VALUE c.c FROM c';
    expect(await all(nested, distinct, { partitionKey: [0] })).toEqual([0, 2]);
  });
});

describe('paging', () => {
  it.each(['', 'ORDER BY c.tie', 'ORDER BY c.tie DESC'])('resumes from tokens: %s', async order => {
    const seen = [];
    let continuationToken: string | undefined;
    do {
      const options = { maxItemCount: 25, enableQueryControl: true, continuationToken };
      const page = await shared.items.query(`SELECT * FROM c ${order}`, options).fetchNext();
      seen.push(...page.resources);
      ({ continuationToken } = page);
    } while (continuationToken);
    expect(sortedNumbers(seen)).toEqual(sequence(120));
  });

  it.each(['', 'ORDER BY c.n'])('neither skips nor repeats while items change: %s', async order => {
    const container = await fill(numbered(60));
    const pages = container.items.query(`SELECT * FROM c ${order}`, { maxItemCount: 10 });
    const seen = [...(await pages.fetchNext()).resources];
    await container.item(seen[9].id, seen[9].pk).delete();
    await upsert(container, [seen[0], ...numbered(5, 55)]);
    while (pages.hasMoreResults()) {
      seen.push(...((await pages.fetchNext()).resources ?? []));
    }
    expect(sortedNumbers(seen)).toEqual(sequence(60));
  });

  // Under way, this SDK asks a range that is gone for ever. From a token, it reads the ranges first.
  it.each(['', 'ORDER BY c.n'])('resumes from a token across a split: %s', async order => {
    const container = await fill(numbered(120));
    const query = `SELECT * FROM c ${order}`;
    const options = { maxItemCount: 9, enableQueryControl: true };
    const { resources, continuationToken } = await container.items
      .query(query, options)
      .fetchNext();
    await split(container);
    const rest = await all(reopen(container), query, { ...options, continuationToken });
    const seen = [...resources, ...rest];
    expect(order ? seen.map(item => item.n) : sortedNumbers(seen)).toEqual(sequence(120));
  });

  it('cuts a page at 4 MB', async () => {
    const container = await fill(numbered(3).map(item => ({ ...item, text: 'x'.repeat(1.5e6) })));
    const pages = container.items.readAll({ maxItemCount: -1 });
    expect((await pages.fetchNext()).resources).toHaveLength(2);
    expect((await pages.fetchNext()).resources).toHaveLength(1);
  });

  it('sorts by text that is too long for a token', async () => {
    const items = numbered(4).map(item => ({ ...item, text: 'x'.repeat(30_000) + String(item.n) }));
    const query = 'SELECT VALUE c.n FROM c ORDER BY c.text DESC';
    expect(await all(await fill(items), query, { maxItemCount: 1 })).toEqual([3, 2, 1, 0]);
  });

  it('refuses a token that it did not make', async () => {
    const response = await docs(shared, 'GET', { 'x-ms-continuation': 'nonsense' });
    expect(response.status).toBe(400);
  });
});
