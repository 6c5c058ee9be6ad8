import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

/** Answers a request in the account's place, and returns true, or lets it through. */
export type Fault = (request: http.IncomingMessage, response: http.ServerResponse) => boolean;

export interface IFaultProxy {
  readonly endpoint: string;
  fault?: Fault;
  close(): void;
}

/** A loopback proxy in front of a server that the test started. */
export async function startFaultProxy(target: string): Promise<IFaultProxy> {
  const server = http.createServer((request, response) => {
    if (proxy.fault?.(request, response)) {
      return;
    }
    const { method, headers, url = '' } = request;
    const forwarded = http.request(new URL(url, target), { method, headers }, reply => {
      reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers));
    });
    request.pipe(forwarded.on('error', () => response.destroy()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy: IFaultProxy = {
    endpoint: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections()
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
