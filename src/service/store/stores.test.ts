import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';

import { CosmosClient } from '@azure/cosmos';
import { expect, it, vi } from 'vitest';

import { answer } from '../testing/proxy';
import { noAllVersionsFeed, readTable, useContainers } from './testing/fixture';

const newContainer = await useContainers();
const PATIENCE = { timeout: 60_000 };

const numbered = (count: number, start = 0) =>
  Array.from({ length: count }, (_, at) => start + at).map(n => ({
    id: `i${n}`,
    pk: `k${n % 17}`,
    n
  }));

const parquetFiles = (folder: string) =>
  fs.globSync('**/*.parquet', { cwd: folder, exclude: ['_delta_log'] });

it('estimates, copies, and then follows writes and deletes by itself', async () => {
  const account = await newContainer(numbered(500));
  const estimate = await account.stores.estimate(account.address);
  expect(estimate).toMatchObject({ items: 500, settings: { retentionDays: 7 } });
  expect(Math.min(estimate.requestUnits, estimate.diskBytes)).toBeGreaterThan(0);

  const store = await account.enable();
  expect(store.status).toMatchObject({ state: 'copying', expectedRows: 500, version: -1 });
  await vi.waitFor(
    () => expect(store.status).toMatchObject({ state: 'current', rows: 500 }),
    PATIENCE
  );
  await account.upsert(numbered(3, 500));
  await account.remove(numbered(10));
  await vi.waitFor(() => expect(store.status.rows).toBe(493), PATIENCE);

  await store.sync();
  const { version } = store.status;
  await store.sync();
  expect(store.status.version).toBe(version);
});

it('compares keys on its schedule where the feed shows no deletes', async () => {
  const items = [{ id: 'a' }, { id: 'a', at: { zip: null } }, { id: 'a', at: { zip: 7 }, pk: 'p' }];
  const account = await newContainer(items, ['/at/zip', '/pk']);
  account.proxy.fault = noAllVersionsFeed;
  const store = await account.enable({ compareMinutes: 0.01 });
  await store.sync();
  const { comparedAt = Infinity, rows } = store.status;
  expect(rows).toBe(3);
  await account.remove(items.slice(0, 1));
  await vi.waitFor(
    () => expect(store.status).toMatchObject({ rows: 2, deletes: 'comparison' }),
    PATIENCE
  );
  await vi.waitFor(() => expect(store.status.comparedAt).toBeGreaterThan(comparedAt), PATIENCE);
});

it.each(['Sync now', 'a restart', 'a comparison that is due'])(
  'takes up the feed of all versions at %s, and loses nothing',
  async occasion => {
    const account = await newContainer(numbered(20));
    account.proxy.fault = noAllVersionsFeed;
    await (await account.enable({ compareMinutes: 0 })).sync();
    expect(account.store.status.deletes).toBe('comparison');

    // Neither of these will be in the new feed.
    await account.remove(numbered(5));
    await account.upsert(numbered(1, 20));
    account.proxy.fault = undefined;
    if (occasion === 'Sync now') {
      await account.store.sync();
    } else if (occasion === 'a restart') {
      account.restart();
    } else {
      await account.enable({ compareMinutes: 0.001 });
    }
    await vi.waitFor(
      () => expect(account.store.status).toMatchObject({ rows: 16, deletes: 'feed' }),
      PATIENCE
    );

    await account.store.sync();
    const { comparedAt } = account.store.status;
    await account.remove(numbered(1, 5));
    account.restart();
    await account.store.sync();
    expect(readTable(account.store.table.folder)).toEqual(numbered(15, 6));
    expect(account.store.status.comparedAt).toBe(comparedAt);
  }
);

it('estimates a day of polls for each range, and of comparisons only without the feed', async () => {
  const account = await newContainer(numbered(1000));
  await account.split();
  const ranges = await account.countRanges();
  const estimate = () => account.stores.estimate(account.address);
  expect(ranges).toBeGreaterThan(1);
  expect((await estimate()).requestUnitsPerDay).toEqual({
    polling: ranges * 17_280,
    comparison: 0
  });

  account.proxy.fault = noAllVersionsFeed;
  const { requestUnitsPerDay, upkeep } = await estimate();
  expect(requestUnitsPerDay.polling).toBe(ranges * 17_280);
  expect(requestUnitsPerDay.comparison).toBeCloseTo(upkeep.comparison * 24, -0.5);
  const charged = await account.chargeOf('SELECT c.id, c.pk FROM c');
  expect(upkeep.comparison).toBeGreaterThan(charged / 2);
  expect(upkeep.comparison).toBeLessThan(charged * 2);
});

it('proposes a low budget where throughput cannot be read, and keeps a saved one', async () => {
  const account = await newContainer(numbered(1));
  account.proxy.fault = ({ url = '' }, response) =>
    url.startsWith('/offers') && answer(response, 403, { message: 'Request blocked by Auth.' });
  expect((await account.stores.estimate(account.address)).settings.requestUnitBudget).toBe(100);
  await account.enable({ requestUnitBudget: 1000 });
  account.restart();
  const store = await account.stores.enable(account.address, { retentionDays: 1 });
  expect(store.status.settings.requestUnitBudget).toBe(1000);
});

it('is not current while it is throttled, and asks for less afterwards', async () => {
  const account = await newContainer(numbered(5));
  const store = await account.enable({ requestUnitBudget: 100 });
  await store.sync();
  const pageSizes: number[] = [];
  let isThrottling = false;
  account.proxy.fault = ({ headers }, response) => {
    if (!headers['a-im']?.includes('Full-Fidelity')) {
      return false;
    }
    pageSizes.push(Number(headers['x-ms-max-item-count']));
    return isThrottling && answer(response, 429, {}, { 'x-ms-retry-after-ms': '20' });
  };
  await store.sync();
  isThrottling = true;
  await vi.waitFor(() => expect(store.status.state).toBe('syncing'), PATIENCE);
  isThrottling = false;
  await store.sync();
  expect(store.status.state).toBe('current');
  expect(pageSizes.at(-1)).toBeLessThan(pageSizes[0] ?? 0);
});

it('fails when the account becomes unreachable', async () => {
  const account = await newContainer(numbered(5));
  const store = await account.enable();
  await store.sync();
  await account.proxy.goDown();
  await vi.waitFor(() => expect(store.status.state).toBe('failed'), PATIENCE);
  expect(store.status.problem).toMatch(/refused the connection/);
});

it('misses no delete when its place in the feed has expired', async () => {
  const account = await newContainer(numbered(20));
  await (await account.enable()).sync();
  account.stores.close();
  await account.remove(numbered(5));
  await account.upsert(numbered(1, 20));
  let hasStartedAnew = false;
  account.proxy.fault = ({ headers }, response) => {
    const isFeed = headers['a-im'] === 'Full-Fidelity Feed';
    hasStartedAnew ||= isFeed && headers['if-none-match'] === '*';
    return isFeed && !hasStartedAnew && answer(response, 400, { message: 'The token is too old.' });
  };
  account.restart();
  await vi.waitFor(
    () => expect(account.store.status).toMatchObject({ rows: 16, deletes: 'feed' }),
    PATIENCE
  );
  expect(hasStartedAnew).toBe(true);
});

it('lets the first type win across ranges, and counts what is lost until it is mended', async () => {
  const account = await newContainer();
  const items = numbered(12).map((item, at) => ({ ...item, n: at === 0 ? 'first' : at }));
  for (const item of items) {
    await account.upsert([item]);
  }
  const store = await account.enable();
  await store.sync();
  expect(store.status.losses).toMatchObject([{ path: 'n', count: 11, exampleId: 'i1' }]);
  await account.upsert(items.map(item => ({ ...item, n: 'mended' })));
  await store.sync();
  expect(store.status).toMatchObject({ losses: [], lostValues: 0 });
});

it('rewrites integers as doubles in one commit, and counts those that it rounds', async () => {
  const big = 2n ** 53n + 1n;
  const account = await newContainer([{ id: 'big', n: big, at: [{ n: 1 }] }]);
  const store = await account.enable();
  await store.sync();
  const { version, path: folder, losses } = store.status;
  expect([readTable(folder)[0]?.n, losses]).toEqual([big, []]);

  await account.upsert([{ id: 'half', n: 0.5, at: [{ n: 0.5, more: true }] }]);
  await store.sync();
  expect(store.status).toMatchObject({
    version: version + 1,
    losses: [{ rule: 'rounded', exampleId: 'big' }]
  });
  expect(readTable(folder)).toEqual(
    expect.arrayContaining([
      { id: 'big', n: 2 ** 53, at: [{ n: 1, more: null }] },
      { id: 'half', n: 0.5, at: [{ n: 0.5, more: true }] }
    ])
  );
});

it('never mixes in a container that was deleted and made again', async () => {
  const account = await newContainer(numbered(5));
  await (await account.enable()).sync();
  const client = new CosmosClient(account.sandbox);
  await client.database('d').container(account.address.container).delete();
  client.dispose();
  await expect(account.store.sync()).rejects.toThrow('has no container');
  await account.create();
  await account.upsert(numbered(40, 100));
  account.restart();
  await expect(account.store.sync()).rejects.toThrow('deleted and made again');
  expect(account.store.status).toMatchObject({ state: 'detached', rows: 5 });

  const { path: folder } = account.store.status;
  await account.stores.disable(account.store);
  expect(fs.existsSync(path.dirname(folder))).toBe(false);
  await (await account.enable()).sync();
  expect(account.store.status).toMatchObject({ state: 'current', rows: 40 });
});

it('keeps files few and small, and cleans up after the retention', async () => {
  const account = await newContainer(numbered(30_000));
  const store = await account.enable();
  await store.sync();
  const before = store.table.known?.files ?? [];
  for (let n = 0; n < 8; n++) {
    await account.upsert(numbered(1, 30_000 + n));
    await store.sync();
  }
  const files = store.table.known?.files ?? [];
  expect(Math.max(...files.map(file => file.rows))).toBeLessThanOrEqual(27_000);
  expect(files.filter(file => !before.some(old => old.path === file.path))).toHaveLength(1);
  expect(parquetFiles(store.table.folder).length).toBeGreaterThan(files.length);

  await (await account.enable({ retentionDays: 0 })).sync();
  expect(parquetFiles(store.table.folder)).toHaveLength(files.length);
  expect(readTable(store.table.folder)).toHaveLength(30_008);
});

it('refuses another representation, and reports a damaged record without touching it', async () => {
  const account = await newContainer(numbered(1));
  const { table } = await account.enable({ representation: 'full-fidelity' });
  await expect(account.enable({ representation: 'well-defined' })).rejects.toThrow(
    'Disable it first'
  );
  await account.store.sync();
  expect(readTable(table.folder)).toEqual([{ id: 'i0', pk: { string: 'k0' }, n: { num: 0 } }]);

  const record = path.join(table.folder, '../store.json');
  account.stores.close();
  fs.writeFileSync(record, '{');
  account.restart();
  expect(() => account.store).toThrow(/no analytical store[^]*store\.json is damaged/);
  expect(fs.readFileSync(record, 'utf8')).toBe('{');
});

it('removes the rows that a killed service had left for the writer', async () => {
  const account = await newContainer(numbered(3));
  await (await account.enable()).sync();
  const folder = path.dirname(account.store.status.path);
  fs.writeFileSync(path.join(folder, 'left.handover'), '{"id": "half');
  account.restart();
  await account.store.sync();
  expect(fs.globSync('*.handover', { cwd: folder })).toEqual([]);
  expect(account.store.status.rows).toBe(3);
});

it('ends with exactly the right rows on a rough account', async () => {
  const account = await newContainer(numbered(400));
  using rough = account.sandbox.roughen(1);
  const store = await account.enable({ requestUnitBudget: 100 });
  await account.split();
  await store.sync();
  await account.remove(numbered(100));
  await account.upsert(numbered(50, 400));
  await account.split();
  // A sync can miss another program's writes while a replica lags, which here is up to a second.
  await setTimeout(1100);
  await store.sync();
  const rows = readTable(store.table.folder);
  expect(rows).toEqual(numbered(350, 100));
});

it('deletes no row on the word of a replica that is behind it', async () => {
  const account = await newContainer(numbered(30));
  account.proxy.fault = noAllVersionsFeed;
  await (await account.enable()).sync();
  await account.remove(numbered(5));
  let staleFeeds = 6;
  // An empty replica answers the first looks at the feed, and each query that has no token.
  await account.moveBehind((request, response) => {
    const { url, headers } = request;
    const stale = { etag: '"0"', 'x-ms-session-token': '0:-1#0,1:-1#0' };
    if (noAllVersionsFeed(request, response)) {
      return true;
    }
    if (!url?.endsWith('/docs') || /#[1-9]/.test(String(headers['x-ms-session-token']))) {
      return false;
    }
    return headers['a-im']
      ? staleFeeds-- > 0 && !!response.writeHead(304, stale).end()
      : answer(response, 200, { Documents: [] }, stale);
  });
  account.restart();
  await account.store.sync();
  expect(readTable(account.store.table.folder)).toEqual(numbered(25, 5));
});

it('keeps properties of any name, and values of any size', async () => {
  const names = ['', ' ', 'a.b', 'a`b', '"', '\n', 'é😀', 'x'.repeat(5000), 'element', '__proto__'];
  const odd = Object.fromEntries(names.map(name => [name, { [name]: [{ [name]: 1 }] }]));
  const item = {
    id: 'a',
    ...odd,
    huge: 1e300,
    nested: [[1], [], [2, null]],
    text: 'x'.repeat(1_900_000)
  };
  const account = await newContainer([{ ...item, '\ud800': 1, '\0': 1 }]);
  const store = await account.enable();
  await store.sync();
  await account.upsert([{ ...item, id: 'b' }]);
  await store.sync();
  const expected = Object.fromEntries(
    Object.entries(item).filter(([name]) => name !== '__proto__')
  );
  expect(readTable(store.table.folder)).toEqual([expected, { ...expected, id: 'b' }]);
  expect(store.status.losses).toMatchObject([{ rule: 'broken-name' }, { rule: 'broken-name' }]);
});
