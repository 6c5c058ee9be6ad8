import http from 'node:http';

import { listen, reserve } from './loopback';

/** Answers a request in the account's place, and returns true, or lets it through. */
export type Fault = (request: http.IncomingMessage, response: http.ServerResponse) => boolean;

export interface IFaultProxy {
  readonly endpoint: string;
  fault?: Fault;
  close(): void;
  /** Close, and refuse connections from then on. */
  goDown(): Promise<void>;
}

/** A loopback proxy, for a test that scripts one fault. The rough sandbox has the random ones. */
export async function startFaultProxy(target: string): Promise<IFaultProxy> {
  const server = http.createServer((request, response) => {
    if (proxy.fault?.(request, response)) {
      return;
    }
    const { method, headers, url = '' } = request;
    const forwarded = http.request(new URL(url, target), { method, headers }, reply => {
      // A reply that is cut half-way must be cut for the client too.
      reply.on('error', () => response.destroy());
      reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers));
    });
    request.pipe(forwarded.on('error', () => response.destroy()));
  });
  const address = await listen(server);
  const proxy: IFaultProxy = {
    endpoint: `http://${address}/`,
    close: () => server.close().closeAllConnections(),
    goDown: () => {
      proxy.close();
      return reserve(address);
    }
  };
  return proxy;
}

export function answer(
  response: http.ServerResponse,
  status: number,
  body: unknown,
  headers: Record<string, string> = {}
): true {
  response
    .writeHead(status, { 'Content-Type': 'application/json', ...headers })
    .end(JSON.stringify(body));
  return true;
}

/** The account does the work, and its answer never arrives. */
export function loseReply(target: string): Fault {
  return (request, response) => {
    const { method, headers, url = '' } = request;
    request.pipe(http.request(new URL(url, target), { method, headers }, () => response.destroy()));
    return true;
  };
}
