import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';

import type { IJsonObject } from '../../core/common/json';
import { startSandbox, type ISandbox } from '../../sandbox';
import { EVERY_ITEM } from '../clients/client';
import { accountOf, drain, upserts } from '../testing/clients';
import { temporaryFolders } from '../testing/folders';
import { closedAddress } from '../testing/loopback';
import { answer, startFaultProxy, type IFaultProxy } from '../testing/proxy';
import { createSdkClient } from './account';
import { NoSqlDatabase } from './database';

const newFolder = temporaryFolders();
const items = Array.from({ length: 300 }, (_, n) => ({ id: `i${n}`, n: 0 }));

let sandbox: ISandbox;
let proxy: IFaultProxy;
let client: NoSqlDatabase;
let container: string;

beforeAll(async () => {
  sandbox = await startSandbox({ folder: newFolder(), samples: false });
  proxy = await startFaultProxy(sandbox.endpoint);
  client = new NoSqlDatabase({
    endpoint: proxy.endpoint,
    signIn: { kind: 'key', key: sandbox.key },
    database: 'd'
  });
});

afterAll(async () => {
  proxy.close();
  await sandbox.close();
});

beforeEach(async ({ task }) => {
  proxy.fault = undefined;
  container = task.id;
  await client.createContainer({ name: container, partitionKey: ['/id'] });
  await client.write(container, upserts(items));
});

async function split(): Promise<void> {
  const url = `${sandbox.endpoint}_sandbox/dbs/d/colls/${container}/split`;
  expect((await fetch(url, { method: 'POST', headers: { 'x-sandbox-key': sandbox.key } })).ok).toBe(
    true
  );
}

const increments = items.map(item => ({
  kind: 'patch' as const,
  item,
  steps: [{ op: 'incr' as const, path: '/n', value: 1 }]
}));

const readAll = async () =>
  (await drain(client.query(container, EVERY_ITEM, { pageSize: 100 }))) as IJsonObject[];

it('applies each operation once when some requests are throttled', async () => {
  let requests = 0;
  proxy.fault = (request, response) =>
    'x-ms-cosmos-is-batch-request' in request.headers &&
    requests++ % 2 === 0 &&
    answer(response, 429, { message: 'slow down' }, { 'x-ms-retry-after-ms': '5' });
  expect((await client.write(container, increments)).failures).toEqual([]);
  expect((await readAll()).map(item => item.n)).toEqual(items.map(() => 1));
});

it('applies each operation once across a split', async () => {
  await split();
  expect((await client.write(container, increments)).failures).toEqual([]);
  expect((await readAll()).map(item => item.n)).toEqual(items.map(() => 1));
});

it('reads each item once when ranges split under a query', async () => {
  const pagers = (await client.feedRanges(container)).map(feedRange =>
    client.query(container, EVERY_ITEM, { pageSize: 20, feedRange })
  );
  const read = await Promise.all(pagers.map(async pager => (await pager.next()).items));
  await split();
  await split();
  read.push(...(await Promise.all(pagers.map(drain))));
  expect(
    read
      .flat()
      .map(item => (item as IJsonObject).id)
      .sort()
  ).toEqual(items.map(item => item.id).sort());
});

it('makes one request for each page of a range', async () => {
  const [feedRange] = await client.feedRanges(container);
  let requests = 0;
  proxy.fault = () => ++requests < 0;
  const pager = client.query(container, EVERY_ITEM, { pageSize: 20, feedRange });
  await pager.next();
  await pager.next();
  expect(requests).toBe(2);
});

it('merges a query across a split before it or during it', async () => {
  const ordered = () =>
    client.query(container, { text: 'SELECT VALUE c.id FROM c ORDER BY c.id' }, { pageSize: 20 });
  const interrupted = ordered();
  const { items: first } = await interrupted.next();
  await split();
  const ids = items.map(item => item.id).sort();
  expect(await drain(ordered())).toEqual(ids);
  expect([...first, ...(await drain(interrupted))]).toEqual(ids);
});

it('says so when a merged query cannot go on after a split', async () => {
  const text = 'SELECT VALUE c.id FROM c ORDER BY c.id';
  const pager = client.query(container, { text }, { pageSize: 20 });
  await pager.next();
  await client.write(container, upserts([{ id: 'a first one' }]));
  await split();
  await expect(drain(pager)).rejects.toThrow('cannot go on from where it was');
});

it('reads a filtered query through a split', async () => {
  const query = { text: 'SELECT VALUE c.id FROM c WHERE c.n = 0' };
  const pager = client.query(container, query, { pageSize: 20 });
  const first = (await pager.next()).items;
  await split();
  expect([...first, ...(await drain(pager))].sort()).toEqual(items.map(item => item.id).sort());
});

it('keeps paging after an empty page', async () => {
  const { continuationToken } = await createSdkClient(accountOf(sandbox))
    .database('d')
    .container(container)
    .items.readAll({ maxItemCount: 1 })
    .fetchNext();
  proxy.fault = (request, response) =>
    'x-ms-documentdb-query-enablecrosspartition' in request.headers &&
    !('x-ms-continuation' in request.headers) &&
    answer(response, 200, { Documents: [] }, { 'x-ms-continuation': continuationToken });
  expect(await readAll()).toHaveLength(items.length - 1);
});

it('ends the request under way when it is cancelled', async () => {
  const controller = new AbortController();
  const closed = new Promise(resolve => {
    proxy.fault = (_, response) => {
      response.once('close', resolve);
      controller.abort();
      return true;
    };
  });
  const page = client.query(container, EVERY_ITEM, { pageSize: 1 }).next(controller.signal);
  await expect(page).rejects.toMatchObject({ name: 'AbortError' });
  await closed;
});

it.each([
  [400, 'Reading or replacing offers is not supported for serverless accounts.', 'serverless'],
  [403, 'Request blocked by Auth.', 'unknown']
])('lists containers though offers give %i', async (status, message, kind) => {
  proxy.fault = (request, response) =>
    request.url === '/offers' && answer(response, status, { message });
  expect((await client.listContainers())[0]?.throughput).toEqual({ kind });
});

it('says so when the account cannot be reached, or is something else', async () => {
  proxy.fault = (_, response) => Boolean(response.end('<html>'));
  await expect(client.describeContainer(container)).rejects.toThrow('is not Cosmos DB');
  await expect(
    new NoSqlDatabase({
      endpoint: `http://${await closedAddress()}/`,
      signIn: { kind: 'key', key: 'a2V5' },
      database: 'd'
    }).listContainers()
  ).rejects.toThrow('refused the connection');
});

it('writes a single item to a range that has split since the last write', async () => {
  await split();
  await split();
  for (const increment of increments.slice(0, 4)) {
    expect((await client.write(container, [increment])).failures).toEqual([]);
  }
});
