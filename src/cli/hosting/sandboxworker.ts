// The sandbox's own thread, so that its synchronous SQLite work never holds up the service.
import { parentPort, workerData } from 'node:worker_threads';

import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter';

import { SAMPLE_DATABASE, startSandbox } from '../../sandbox';

const sandbox = await startSandbox({ folder: workerData as string });

const controls = {
  describe: () => ({ endpoint: sandbox.endpoint, key: sandbox.key, database: SAMPLE_DATABASE }),
  liveFeeds: () => sandbox.liveFeeds(),
  play: (database: string, container: string, playing: boolean) =>
    playing
      ? sandbox.startLiveFeed(database, container)
      : sandbox.stopLiveFeed(database, container),
  close: () => sandbox.close()
};

export type SandboxControls = typeof controls;

if (parentPort) {
  expose(controls, nodeEndpoint(parentPort));
}
