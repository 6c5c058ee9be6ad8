// The requests that our jar makes, to an account that is rough or fails as a test says.
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished, vi } from 'vitest';

import type { JsonValue } from '../../core/common/json';
import { field, struct } from '../../core/schema/sparktypes';
import { startSandbox } from '../../sandbox';
import { traffic } from '../clients/traffic';
import { openCall, sparkRequest } from '../spark/call';
import { Jobs } from '../spark/jobs';
import { accountOf } from '../testing/clients';
import { temporaryFolders } from '../testing/folders';
import { answer, loseReply, startFaultProxy } from '../testing/proxy';
import { createContext } from './context';
import { ATTACHMENT, sparkRoutes } from './spark';

const newFolder = temporaryFolders();
const sandbox = await startSandbox({ folder: newFolder(), samples: false });
const proxy = await startFaultProxy(sandbox.endpoint);
const context = createContext(newFolder(), 'python');
const routes = sparkRoutes(context);
const direct = context.clients.forEndpoint(sandbox.endpoint, sandbox.key, 'd');
const schema = struct([field('id', 'string'), field('n', 'long')]);
const numbered = (count: number, start = 0) =>
  Array.from({ length: count }, (_, at) => [`i${start + at}`, start + at]);
const byNumber = (rows: JsonValue[][]) => rows.toSorted((a, b) => Number(a[1]) - Number(b[1]));
let container: string;

interface IReply {
  cursors: unknown[];
  cursor?: unknown;
  rows: JsonValue[][];
  warnings: { topic: string }[];
  [ATTACHMENT]?: Buffer[];
  [name: string]: unknown;
}

beforeAll(() => {
  const link = { name: 'account', api: 'nosql', database: 'd', readOnly: false } as const;
  context.links.add({ ...link, ...accountOf({ ...sandbox, endpoint: proxy.endpoint }) });
  const timeout = AbortSignal.timeout.bind(AbortSignal);
  // Only a request that the proxy swallows is cut short, so a slow machine changes nothing.
  vi.spyOn(AbortSignal, 'timeout').mockImplementation(ms =>
    AbortSignal.any([timeout(ms), swallowed.signal])
  );
});

let swallowed = new AbortController();

afterAll(async () => {
  proxy.close();
  await sandbox.close();
});

beforeEach(async ({ task }) => {
  proxy.fault = undefined;
  container = task.id;
  await direct.createContainer({ name: container, partitionKey: ['/id'] }, 4000);
});

function job(
  more: Record<string, string> = {},
  streaming = false,
  signal = new AbortController().signal
) {
  const chosen = Object.entries(more).map(
    ([name, value]) => [`spark.cosmos.${name}`, value] as const
  );
  const options = {
    'spark.synapse.linkedService': 'account',
    'spark.cosmos.container': container,
    ...Object.fromEntries(chosen)
  };
  const format = streaming ? 'cosmos.oltp.changeFeed' : 'cosmos.oltp';
  const common = { format, streaming, options, sparkConf: {}, application: container, schema };
  const call = async (name: string, fields: object = {}) =>
    (await routes[name]?.answer(
      routes[name].request.parse({ ...common, ...fields }),
      signal
    )) as IReply;
  return {
    call,
    async read(span: object = {}, afterPage?: () => Promise<void>) {
      const rows: JsonValue[][] = [];
      for (let cursor of (await call('plan', span)).cursors) {
        while (cursor) {
          const page = await call('page', { cursor, pruned: false, filters: [] });
          rows.push(...page.rows);
          cursor = page.cursor;
          await afterPage?.();
        }
      }
      return byNumber(rows);
    },
    async prepare() {
      const { write } = await call('prepare', { mode: 'Append' });
      return {
        send: (rows: JsonValue[]) => call('write', { mode: 'Append', write, rows }),
        tally: async () => (await call('tally', { write })).message
      };
    }
  };
}

const SEEDS = [1, 2];

function roughen(seed: number) {
  const met = new Set<string>();
  const rough = sandbox.roughen(seed, (_, hardship) => met.add(hardship));
  onTestFinished(() => rough[Symbol.dispose]());
  return met;
}

async function split(): Promise<void> {
  const url = `${sandbox.endpoint}_sandbox/dbs/d/colls/${container}/split`;
  await fetch(url, { method: 'POST', headers: { 'x-sandbox-key': sandbox.key } });
}

let splits = 0;
async function splitSometimes(): Promise<void> {
  if (++splits % 7 === 0) {
    await split();
  }
}

it.each(SEEDS)('writes and reads exactly the rows, with the seed %i', async seed => {
  const met = roughen(seed);
  const write = await job().prepare();
  for (let start = 0; start < 700; start += 100) {
    await write.send(numbered(100, start));
    await splitSometimes();
  }
  expect(await write.tally()).toBe('700 rows were written.');
  expect(await job({ 'read.maxItemCount': '25' }).read({}, splitSometimes)).toEqual(numbered(700));
  expect(met.size).toBeGreaterThan(0);
});

it.each(SEEDS)('counts exactly the rows, with the seed %i', async seed => {
  await (await job().prepare()).send(numbered(700));
  roughen(seed);
  const { call } = job({ 'read.maxItemCount': '25' });
  const scan = { schema: struct([]), pruned: true, filters: [], unparsed: true };
  let total = 0;
  for (let cursor of (await call('plan')).cursors) {
    while (cursor) {
      const page = await call('page', { ...scan, cursor });
      total += page.rows.length + Number(page.count ?? 0);
      cursor = page.cursor;
      await split();
    }
  }
  expect(total).toBe(700);
});

it('fetches an unparsed page again if it is cut half-way', async () => {
  await (await job().prepare()).send(numbered(20));
  const { call } = job();
  const [cursor] = (await call('plan')).cursors;
  const scan = { cursor, pruned: false, filters: [] };
  const { rows } = await call('page', scan);
  proxy.fault = (_, response) => {
    proxy.fault = undefined;
    response.writeHead(200, { 'content-length': 99 }).write('{"Doc', () => response.destroy());
    return true;
  };
  const page = Buffer.concat((await call('page', { ...scan, unparsed: true }))[ATTACHMENT] ?? []);
  expect(proxy.fault).toBeUndefined();
  expect(rows).not.toEqual([]);
  expect((await call('rows', { page: page.toString() })).rows).toEqual(rows);
});

it('says so if a page is not one of items', async () => {
  await expect(job().call('rows', { page: '<html>Sign in</html>' })).rejects.toThrow(
    'something other than items'
  );
});

it.each(SEEDS)('streams each change once, with the seed %i', async seed => {
  await (await job().prepare()).send(numbered(300));
  const met = roughen(seed);
  const stream = job(
    { 'read.maxItemCount': '20', 'changeFeed.itemCountPerTriggerHint': '100' },
    true
  );
  const { origin } = await stream.call('describe');
  const rows: JsonValue[][] = [];
  for (let from: unknown; ;) {
    const { offset: to } = await stream.call('advance', {
      origin,
      from,
      limited: rows.length < 150
    });
    if (JSON.stringify(to) === JSON.stringify(from)) {
      break;
    }
    rows.push(...(await stream.read({ from, to }, splitSometimes)));
    from = to;
  }
  expect(byNumber(rows)).toEqual(numbered(300));
  expect(met.size).toBeGreaterThan(0);
});

it('ends a batch only at its end, and fails rather than cut it short', async () => {
  await direct.upsert(
    container,
    numbered(30).map(([id, n]) => ({ id: id!, n: n! }))
  );
  const stream = job({ 'read.maxItemCount': '5' }, true);
  const { origin } = await stream.call('describe');
  const { offset: to } = await stream.call('advance', { origin, limited: false });
  let stalls = 4;
  proxy.fault = ({ headers: { 'if-none-match': etag } }, response) =>
    !!etag && stalls-- > 0 && !!response.writeHead(304, { etag }).end();
  expect(await stream.read({ to })).toEqual(numbered(30));

  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  proxy.fault = ({ headers: { 'if-none-match': etag } }, response) => {
    vi.setSystemTime(Date.now() + (etag ? 50_000 : 0));
    return !!etag && !!response.writeHead(304, { etag }).end();
  };
  await expect(stream.read({ to })).rejects.toThrow('replicas have stayed behind');
});

it("takes a share of its own container's RU/s, not of a namesake's", async () => {
  const small = context.clients.forEndpoint(sandbox.endpoint, sandbox.key, 'small');
  await small.createContainer({ name: container, partitionKey: ['/id'] }, 400);
  const jobs = new Jobs();
  const capOf = (database: string) => {
    const control = { enabled: 'true', name: 'g', targetThroughputThreshold: '0.5' };
    const options = Object.entries({
      ...{ accountEndpoint: sandbox.endpoint, accountKey: sandbox.key, database, container },
      ...Object.fromEntries(
        Object.entries(control).map(([name, value]) => [`throughputControl.${name}`, value])
      )
    }).map(([name, value]) => [`spark.cosmos.${name}`, value]);
    const request = sparkRequest.parse({
      ...{ format: 'cosmos.oltp', streaming: false, application: 'a', sparkConf: {} },
      options: Object.fromEntries(options)
    });
    const use = openCall(context.clients, request, 'read');
    return jobs.run(request, use, async () => traffic.getStore()?.cap?.requestUnitsPerSecond);
  };
  expect([await capOf('d'), await capOf('small')]).toEqual([2000, 200]);
});

it('tries again after a time-out, and gives up on the third', async () => {
  await (await job().prepare()).send(numbered(3));
  const { cursors } = await job().call('plan');
  let toSwallow = 2;
  proxy.fault = ({ headers }) => {
    if (
      !('x-ms-documentdb-partitionkeyrangeid' in headers && 'x-ms-documentdb-isquery' in headers) ||
      toSwallow-- <= 0
    ) {
      return false;
    }
    swallowed.abort();
    swallowed = new AbortController();
    return true;
  };
  const page = () => job().call('page', { cursor: cursors[0], pruned: false, filters: [] });
  expect((await page()).cursor).toBeUndefined();
  toSwallow = 3;
  await expect(page()).rejects.toThrow('did not answer in time');
});

it('never increments twice, and says how many rows it is unsure of', async () => {
  await (await job().prepare()).send([['a', 0]]);
  const write = await job({
    'write.strategy': 'ItemPatch',
    'write.patch.defaultOperationType': 'increment'
  }).prepare();
  await write.send([['a', 1]]);
  proxy.fault = loseReply(sandbox.endpoint);
  await expect(write.send([['a', 1]])).rejects.toThrow('the connection was cut');
  proxy.fault = undefined;
  expect(await write.tally()).toBe('1 row was written, and up to 1 more may have been.');
  expect(await job().read()).toEqual([['a', 2]]);
});

it('tells of throttling while it lasts, and stops asking when cancelled', async () => {
  const cancel = new AbortController();
  const write = await job({}, false, cancel.signal).prepare();
  await write.send(numbered(10));
  expect((await job().call('spending')).requestCharge).toBeGreaterThan(50);

  let requests = 0;
  proxy.fault = (_, response) =>
    ++requests > 0 && answer(response, 429, {}, { 'x-ms-retry-after-ms': '60000' });
  const sending = write.send(numbered(1));
  await vi.waitFor(
    async () => expect(await job().call('spending')).toEqual({ requestCharge: 0, throttled: true }),
    20_000
  );
  cancel.abort();
  await expect(sending).rejects.toMatchObject({ name: 'AbortError' });
  expect([requests, await write.tally()]).toEqual([1, '10 rows were written.']);
});

it.each([{ targetThroughput: '400' }, { targetThroughputThreshold: '0.1' }])(
  'keeps two tasks together under %j',
  async cap => {
    const control = Object.entries({ enabled: 'true', name: 'g', priorityLevel: 'Low', ...cap });
    const write = await job(
      Object.fromEntries(control.map(([name, value]) => [`throughputControl.${name}`, value]))
    ).prepare();
    const priorities = new Set<unknown>();
    proxy.fault = ({ url, headers }) =>
      url?.endsWith('/docs') === true && !priorities.add(headers['x-ms-cosmos-priority-level']);
    const started = Date.now();
    await Promise.all([write.send(numbered(60)), write.send(numbered(60, 60))]);
    // A slow machine only lowers the rate. The first and the last request are not waited for.
    const allowed = 400 * ((Date.now() - started) / 1000 + 0.5);
    const { requestCharge } = await job().call('spending');
    expect(requestCharge).toBeGreaterThan(600);
    expect(requestCharge).toBeLessThan(allowed);
    expect([...priorities]).toEqual(['Low']);
  }
);
