import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

import { getRequestListener } from '@hono/node-server';

import { createApp, type IAppOptions } from './app';
import { VERSION } from './common/version';
import { publishAddress, withdrawAddress, type ServiceAddress } from './home/address';

/** Long enough to bridge one command and the next, or a kernel's restart. */
const DEFAULT_LINGER_MS = 5000;

interface IRunningService {
  readonly address: ServiceAddress;
  /** Resolves once no client has held a lease or made a request for a while. */
  readonly idle: Promise<void>;
  close(): void;
}

/** Listen on loopback, and say where in the home folder. The caller holds the home's lock. */
export async function startService(
  options: Omit<IAppOptions, 'token'> & { lingerMs?: number }
): Promise<IRunningService> {
  const { context, lingerMs = DEFAULT_LINGER_MS } = options;
  const token = randomBytes(32).toString('base64url');
  const listener = getRequestListener(createApp({ ...options, token }).fetch);
  const idle = Promise.withResolvers<undefined>();
  let open = 0;
  const linger = setTimeout(() => {
    if (open === 0) {
      idle.resolve(undefined);
    }
  }, lingerMs);

  // A Spark task's upload lasts as long as the task, so requests have no time limit.
  const server = http.createServer({ requestTimeout: 0 }, (request, response) => {
    open++;
    response.once('close', () => {
      open--;
      linger.refresh();
    });
    void listener(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const { port } = server.address() as AddressInfo;
  const address = { url: `http://127.0.0.1:${port}`, token, pid: process.pid, version: VERSION };
  publishAddress(context.home, address);
  return {
    address,
    idle: idle.promise,
    close: () => {
      clearTimeout(linger);
      withdrawAddress(context.home, address);
      server.close().closeAllConnections();
    }
  };
}
