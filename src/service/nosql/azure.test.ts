// What Azure does and a calm sandbox does not, one behaviour at a time.
import type http from 'node:http';

import { afterAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';

import type { IJsonObject } from '../../core/common/json';
import { startSandbox } from '../../sandbox';
import { EVERY_ITEM } from '../clients/client';
import { traffic } from '../clients/traffic';
import { accountOf, drain, upserts } from '../testing/clients';
import { temporaryFolders } from '../testing/folders';
import { answer, startFaultProxy, type Fault } from '../testing/proxy';
import { createSdkClient } from './account';
import { NoSqlDatabase } from './database';

const sandbox = await startSandbox({ folder: temporaryFolders()(), samples: false });
const proxy = await startFaultProxy(sandbox.endpoint);
const open = (endpoint = proxy.endpoint, preferredRegions?: string[]) =>
  new NoSqlDatabase({ ...accountOf({ ...sandbox, endpoint }), database: 'd', preferredRegions });
const client = open();
const sdk = createSdkClient(accountOf(sandbox)).database('d');
const items = Array.from({ length: 30 }, (_, n) => ({ id: `i${n}`, group: `g${n % 3}`, n }));
let container: string;

beforeEach(async ({ task }) => {
  proxy.fault = undefined;
  container = task.id;
  await client.createContainer({ name: container, partitionKey: ['/id'] }, 10_000);
  await client.write(container, upserts(items));
});

afterAll(async () => {
  proxy.close();
  await sandbox.close();
});

const impatiently = <T>(work: () => Promise<T>) => traffic.run({ patienceMs: 100 }, work);
const forItems = ({ url, headers }: http.IncomingMessage) =>
  url?.endsWith('/docs') === true && !('x-ms-cosmos-is-query-plan-request' in headers);

/** Play a fault on the first few requests that it applies to. Returns how many are left. */
function times(count: number, fault: Fault): () => number {
  proxy.fault = (request, response) => count > 0 && fault(request, response) && count-- > 0;
  return () => count;
}

async function scan(reader = client, text = EVERY_ITEM.text) {
  const parts = (await reader.feedRanges(container)).map(feedRange =>
    drain(reader.query(container, { text }, { pageSize: 100, feedRange }))
  );
  return (await Promise.all(parts)).flat() as IJsonObject[];
}

const ordered = (reader = client) =>
  drain(reader.browse(container, 'SELECT VALUE c.n FROM c ORDER BY c.n', 100));

describe('a list of ranges', () => {
  const range = (id: string, minInclusive: string, maxExclusive: string) => ({
    id,
    minInclusive,
    maxExclusive
  });
  const listing =
    (PartitionKeyRanges: object[]): Fault =>
    ({ url }, response) =>
      url?.endsWith('/pkranges') === true && answer(response, 200, { PartitionKeyRanges });

  it.each([
    ['is empty', []],
    ['lacks its start', [range('1', '20', 'FF')]],
    ['lacks its end', [range('0', '', '20')]],
    ['has a gap', [range('0', '', '10'), range('1', '20', 'FF')]],
    ['overlaps', [range('7', '', 'FF'), range('0', '', '20'), range('1', '20', 'FF')]]
  ])('is not used if it %s', async (_, ranges) => {
    const uses = [
      async () => expect(await scan(open())).toHaveLength(30),
      async () => expect(await ordered(open())).toHaveLength(30),
      async () => expect((await open().write(container, upserts(items))).failures).toEqual([])
    ];
    for (const use of uses) {
      const left = times(2, listing(ranges));
      await use();
      expect(left()).toBe(0);
    }
    proxy.fault = listing(ranges);
    await expect(impatiently(scan)).rejects.toThrow('has stayed incomplete');
  });

  it('is used without a parent that is listed beside its children', async () => {
    const { resources } = await sdk.container(container).readPartitionKeyRanges().fetchAll();
    const children = resources.map(child => ({ ...child, parents: ['9'] }));
    proxy.fault = listing([range('9', '', 'FF'), ...children]);
    expect(await scan()).toHaveLength(30);
  });
});

describe.each([
  [410, 1000],
  [410, 1007],
  [410, 1008],
  [404, 1002],
  [403, 3],
  [500, 0]
])('%i with the substatus %i', (status, substatus) => {
  const fault: Fault = (request, response) =>
    forItems(request) &&
    answer(response, status, { message: 'Passing.' }, { 'x-ms-substatus': String(substatus) });

  it('passes for scans, previews, feeds and writes', async () => {
    const [range] = await client.feedRanges(container);
    const uses = [
      async () => expect(await scan()).toHaveLength(30),
      async () => expect(await ordered()).toHaveLength(30),
      async () => expect(await drain(client.browse(container, undefined, 7))).toHaveLength(30),
      async () =>
        expect(
          (await client.readChanges(container, range!, { allVersions: false, pageSize: 2 })).changes
        ).toHaveLength(2),
      async () => expect((await client.write(container, upserts(items))).failures).toEqual([])
    ];
    for (const use of uses) {
      const left = times(2, fault);
      await use();
      expect(left()).toBe(0);
    }
  });

  it('is neither missing nor denied if it lasts', async () => {
    proxy.fault = fault;
    await expect(impatiently(scan)).rejects.toMatchObject({ code: 'unreachable' });
  });
});

describe('a replica that lags', () => {
  it('does not end a feed below an LSN that it must reach, nor move it back', async () => {
    const [range] = await client.feedRanges(container);
    const read = (reach?: number) =>
      client.readChanges(
        container,
        { ...range!, after: 2 },
        { allVersions: false, pageSize: 99, reach }
      );
    const stale: Fault = (request, response) =>
      forItems(request) && !!response.writeHead(304, { etag: '"1"' }).end();
    times(3, stale);
    expect((await read(30)).position.after).toBe(30);
    proxy.fault = stale;
    expect(await read()).toMatchObject({ changes: [], position: { after: 2 } });
    await expect(impatiently(() => read(30))).rejects.toThrow('replicas have stayed behind');
  });

  it('is told what any client of the account has written', async () => {
    const tokens: unknown[] = [];
    proxy.fault = request =>
      forItems(request) && !tokens.push(request.headers['x-ms-session-token']);
    await scan(open());
    await ordered(open());
    expect(tokens.length).toBeGreaterThan(3);
    tokens.forEach(token => expect(token).toMatch(/^[01]:-1#[1-9]/));
  });

  it('is asked again if the account ignores tokens', async () => {
    const stale = { 'x-ms-session-token': '0:-1#0,1:-1#0' };
    const left = times(
      4,
      (request, response) => forItems(request) && answer(response, 200, { Documents: [] }, stale)
    );
    expect(await scan()).toHaveLength(30);
    expect(left()).toBe(0);
  });

  it('is not waited for in a container that was made again', async () => {
    await sdk.container(container).delete();
    await sdk.containers.create({ id: container, partitionKey: '/id' });
    expect(await drain(client.browse(container, undefined, 10))).toEqual([]);
  });
});

describe('preferred regions', () => {
  async function startRegions() {
    const [east, west] = await Promise.all([1, 2].map(() => startFaultProxy(sandbox.endpoint)));
    onTestFinished(() => [east, west].forEach(region => region!.close()));
    const locations = [
      { name: 'East US', databaseAccountEndpoint: east!.endpoint },
      { name: 'West US 2', databaseAccountEndpoint: west!.endpoint }
    ];
    const account = { writable: locations.slice(0, 1), asked: [] as string[] };
    proxy.fault = ({ url }, response) =>
      url === '/' &&
      answer(response, 200, { readableLocations: locations, writableLocations: account.writable });
    east!.fault = request => forItems(request) && !account.asked.push('east');
    west!.fault = request => forItems(request) && !account.asked.push('west');
    return { east: east!, west: west!, locations, account };
  }

  it('read from the first, and write where the account takes writes', async () => {
    const { account } = await startRegions();
    const regional = open(proxy.endpoint, ['westus2', 'East US']);
    await scan(regional);
    expect(new Set(account.asked.splice(0))).toEqual(new Set(['west']));
    await regional.write(container, upserts(items));
    expect(new Set(account.asked)).toEqual(new Set(['east']));
  });

  it.each(['is down', 'is unavailable', 'cuts connections'])(
    'fail over when the first %s',
    async outage => {
      const { west, account } = await startRegions();
      west.fault = (_, response) =>
        outage === 'is unavailable' ? answer(response, 503, {}) : !!response.destroy();
      if (outage === 'is down') {
        await west.goDown();
      }
      expect(await scan(open(proxy.endpoint, ['West US 2', 'East US']))).toHaveLength(30);
      expect(account.asked).toContain('east');
    }
  );

  it('follow the write region when it moves', async () => {
    const { east, locations, account } = await startRegions();
    const regional = open(proxy.endpoint, ['East US']);
    await scan(regional);
    account.writable = locations.slice(1);
    east.fault = (request, response) =>
      forItems(request) && answer(response, 403, { message: 'No.' }, { 'x-ms-substatus': '3' });
    expect(await regional.write(container, upserts([{ id: 'new' }]))).toMatchObject({ created: 1 });
    expect(account.asked.at(-1)).toBe('west');
  });
});

it('writes to a container from before partition keys', async () => {
  const partitionKey = { paths: ['/_partitionKey'], systemKey: true };
  const { container: old } = await sdk.containers.create({ id: `${container} old`, partitionKey });
  const written = [{ id: 'a' }, { id: 'b' }, { id: 'a', _partitionKey: 'p' }];
  expect((await client.write(old.id, upserts(written))).failures).toEqual([]);
  await client.write(old.id, [{ kind: 'delete', item: { id: 'b' } }]);
  expect(await drain(client.browse(old.id, undefined, 10))).toMatchObject([written[0], written[2]]);
  expect((await old.item('a').read()).resource?.id).toBe('a');
});

it('routes writes alike in every locale', async () => {
  // In Danish, "AA" is one letter that comes after Z.
  const danish = new Intl.Collator('da');
  const spy = vi.spyOn(String.prototype, 'localeCompare');
  spy.mockImplementation(function (this: string, other) {
    return danish.compare(this, other);
  });
  onTestFinished(() => spy.mockRestore());
  await client.createContainer({ name: `${container} 3`, partitionKey: ['/id'] }, 30_000);
  const many = Array.from({ length: 100 }, (_, n) => ({ id: `i${n}` }));
  expect(await impatiently(() => client.write(`${container} 3`, upserts(many)))).toMatchObject({
    created: 100
  });
});

it("keeps the siblings of a nested key in a delete's previous image", async () => {
  await client.createContainer({ name: `${container} nested`, partitionKey: ['/site/id'] });
  const previous = { id: 'a', site: { id: 's', floor: 3 } };
  const metadata = { operationType: 'delete', lsn: 1, id: 'a', partitionKey: { 'site/id': 's' } };
  proxy.fault = (request, response) =>
    forItems(request) &&
    answer(response, 200, { Documents: [{ previous, metadata }] }, { etag: '"1"' });
  const from = { min: '', max: 'FF', after: 0 };
  const page = await client.readChanges(`${container} nested`, from, {
    allVersions: true,
    pageSize: 1
  });
  expect(page.changes[0]?.item).toEqual(previous);
});

it.each([1, 2, 3])(
  'reads, merges and previews on a rough account, with the seed %i',
  async seed => {
    const rough = sandbox.roughen(seed);
    onTestFinished(() => rough[Symbol.dispose]());
    await client.write(container, upserts(items.map(item => ({ ...item, n: item.n + 1 }))));
    expect(await ordered()).toEqual(items.map(({ n }) => n + 1));
    expect(await drain(client.browse(container, 'SELECT VALUE SUM(c.n) FROM c', 5))).toEqual([465]);
  }
);

it("merges the parts in which one range gives a query's groups", async () => {
  const partOf: Fault = request => {
    const { headers } = request;
    // The sandbox goes on from its own token for the first of two parts.
    if ('x-ms-documentdb-partitionkeyrangeid' in headers && 'x-ms-documentdb-isquery' in headers) {
      headers['x-ms-continuation'] ??= '0~';
    }
    return false;
  };
  const queries = [
    'SELECT DISTINCT c["group"] FROM c',
    'SELECT COUNT(1) AS n, AVG(c.n) AS mean FROM c',
    'SELECT c["group"], MAX(c.n) AS most FROM c GROUP BY c["group"]'
  ];
  const sorted = (rows: IJsonObject[]) => rows.map(row => JSON.stringify(row)).sort();
  for (const text of queries) {
    proxy.fault = undefined;
    const whole = await scan(client, text);
    proxy.fault = partOf;
    expect(sorted(await scan(client, text))).toEqual(sorted(whole));
  }
});
