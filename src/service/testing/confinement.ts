import net from 'node:net';

import { afterAll, beforeAll, vi } from 'vitest';

/**
 * For the whole test file, fail any connection that would leave the machine, as for an unknown
 * host and without a look-up. Returns the hosts that were tried.
 */
export function keepToLoopback(): string[] {
  const tried: string[] = [];
  const { connect } = net.Socket.prototype;
  beforeAll(() => {
    vi.spyOn(net.Socket.prototype, 'connect').mockImplementation(function (
      this: net.Socket,
      ...args: unknown[]
    ) {
      const [{ host = 'localhost' }] = args.flat() as [{ host?: string }];
      if (host === '127.0.0.1' || host === 'localhost') {
        return Reflect.apply(connect, this, args);
      }
      tried.push(host);
      const error = Object.assign(new Error(`getaddrinfo ENOTFOUND ${host}`), {
        code: 'ENOTFOUND'
      });
      Object.assign(this, { connecting: true });
      setImmediate(() => this.destroy(error));
      return this;
    });
  });
  afterAll(() => vi.restoreAllMocks());
  return tried;
}
