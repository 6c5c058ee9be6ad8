// The benchmarks that need the JavaScript SDK. The Python side runs them, and reads what they print.
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

import { ChangeFeedStartFrom, CosmosClient, type Container } from '@azure/cosmos';

import { Connection } from '../src/cli/common/connection';
import { DEFAULT_PREVIEW_LIMIT } from '../src/core/contract/routes';

const PAGE = { maxItemCount: 1000 };
const LATENCY_MS = 20;
const account = process.env.BENCH_ACCOUNT ?? '';

function containerOf(connectionString: string, name: string): Container {
  const connectionPolicy = { enableEndpointDiscovery: false };
  return new CosmosClient({ connectionString, connectionPolicy })
    .database('samples')
    .container(name);
}

async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

async function page(name: string): Promise<number> {
  const iterator = containerOf(account, name).items.readAll({
    ...PAGE,
    maxDegreeOfParallelism: -1
  });
  const took = await milliseconds(async () => {
    while (iterator.hasMoreResults()) {
      await iterator.fetchNext();
    }
  });
  return took / 1000;
}

/** Each feed range at once, as the SDK's documentation advises. */
async function feed(name: string): Promise<number> {
  const container = containerOf(account, name);
  const readers = (await container.getFeedRanges()).map(range => async () => {
    // The SDK's own factory returns a class that does not extend the one that it asks for.
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment
    const changeFeedStartFrom: ChangeFeedStartFrom = ChangeFeedStartFrom.Beginning(range);
    const iterator = container.items.getChangeFeedIterator({ ...PAGE, changeFeedStartFrom });
    for (let count = 1; count > 0;) {
      ({ count } = await iterator.readNext());
    }
  });
  return (await milliseconds(() => Promise.all(readers.map(read => read())))) / 1000;
}

/** The connection string of a proxy that holds each request back for so long. */
async function delayedBy(latencyMs: number): Promise<string> {
  const [endpoint = ''] = /http:[^;]+/.exec(account) ?? [];
  const proxy = http.createServer({ keepAliveTimeout: 0 }, (request, response) => {
    const { url = '', method, headers } = request;
    const forward = (): void =>
      void request.pipe(
        http.request(new URL(url, endpoint), { method, headers }, reply =>
          reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers))
        )
      );
    setTimeout(forward, latencyMs);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  const { port } = proxy.address() as AddressInfo;
  return account.replace(endpoint, `http://127.0.0.1:${port}/`);
}

/** Serves until its input ends. */
async function proxy(latencyMs: string): Promise<null> {
  process.stdout.write(`${await delayedBy(Number(latencyMs))}\n`);
  await once(process.stdin.resume(), 'end');
  return null;
}

async function distantPreview(container: string): Promise<object> {
  const connectionString = await delayedBy(LATENCY_MS);
  using service = await Connection.open();
  await service.call('links/add', { name: 'distant', connectionString });
  const { items } = containerOf(connectionString, container);
  const preview = () => service.call('items/preview', { link: 'distant', container });
  const query = () =>
    items.query('SELECT * FROM c', { maxItemCount: DEFAULT_PREVIEW_LIMIT }).fetchNext();
  const [ours, theirs]: [number[], number[]] = [[], []];
  for (let run = 0; run < 51; run++) {
    ours.push(await milliseconds(preview));
    theirs.push(await milliseconds(query));
  }
  const [ourCharge, theirCharge] = [(await preview()).requestCharge, (await query()).requestCharge];
  return { ours, theirs, ourCharge, theirCharge };
}

const BENCHMARKS: Record<string, (argument: string) => Promise<unknown>> = {
  page,
  feed,
  proxy,
  'distant-preview': distantPreview
};
const [name = '', argument = ''] = process.argv.slice(2);
process.stdout.write(JSON.stringify(await BENCHMARKS[name]?.(argument)), () => process.exit(0));
