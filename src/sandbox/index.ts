/** A local server that speaks the Cosmos DB for NoSQL protocol. */

import { once } from 'node:events';
import type { AddressInfo } from 'node:net';

import { splitRange } from './http/ranges';
import type { IAccount } from './http/request';
import { controlHandler } from './http/routes';
import { HOST, listen } from './http/server';
import { QueryEngine } from './query/engine';
import { holdRough, roughen } from './rough/control';
import type { HardshipListener } from './rough/roughness';
import { LiveFeed } from './samples/livefeed';
import { createSamples } from './samples/samples';
import { Catalog } from './storage/catalog';
import { ChangeLog } from './storage/changelog';
import { Storage } from './storage/storage';
import { purgeExpired } from './storage/writer';

export { SAMPLE_DATABASE } from './samples/samples';

export interface ISandbox {
  /** `http://127.0.0.1:PORT/`. The port stays the same across restarts, unless it is taken. */
  readonly endpoint: string;
  readonly key: string;
  close(): Promise<void>;
  /** Lag, split, merge, throttle and fail as Azure may, until the result is disposed. */
  roughen(seed: number, listener?: HardshipListener): Disposable;
  /** Write a few items a second, for ten minutes. Throws if the container cannot play a feed. */
  startLiveFeed(database: string, container: string): void;
  stopLiveFeed(database: string, container: string): void;
  /** The containers that can play a live feed. */
  liveFeeds(): { database: string; container: string; playing: boolean }[];
}

const TIDY_INTERVAL_MS = 60_000;

const serveControl = controlHandler({
  'POST /dbs/*/colls/*/split': splitRange,
  'POST /rough': holdRough
});

/** Start the sandbox on a folder's data. A new folder gets the samples, unless told otherwise. */
export async function startSandbox(options: {
  folder: string;
  samples?: boolean;
}): Promise<ISandbox> {
  const { folder, samples = true } = options;
  const storage = new Storage(folder, samples ? createSamples : undefined);
  const { key, port: lastPort } = storage.account();
  const account = { key, storage, catalog: new Catalog(storage), engine: new QueryEngine() };
  const server = await listen(account, serveControl, lastPort).catch((error: unknown) => {
    storage.close();
    throw error;
  });
  const { port } = server.address() as AddressInfo;
  storage.rememberPort(port);

  tidy(account);
  const timer = setInterval(tidy, TIDY_INTERVAL_MS, account).unref();
  const liveFeed = new LiveFeed(storage);
  const close = async (): Promise<void> => {
    clearInterval(timer);
    liveFeed.dispose();
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
    storage.close();
  };
  let closing: Promise<void> | undefined;
  return {
    endpoint: `http://${HOST}:${port}/`,
    key,
    close: () => (closing ??= close()),
    roughen: (seed, listener = () => undefined) => roughen(account, seed, listener),
    startLiveFeed: (database, container) => liveFeed.start(database, container),
    stopLiveFeed: (database, container) => liveFeed.stop(database, container),
    liveFeeds: () => liveFeed.list()
  };
}

/** Drop expired items and old changes, also from containers that nobody reads. */
function tidy({ storage, catalog }: IAccount): void {
  try {
    for (const container of catalog.allContainers()) {
      purgeExpired(storage, container);
      new ChangeLog(storage, container).trim();
    }
  } catch (error) {
    // A full disk must not end the process; the next round tries again.
    process.emitWarning(`The sandbox could not tidy its data: ${String(error)}`);
  }
}
