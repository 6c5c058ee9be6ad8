import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { finished } from 'node:stream';

import { GatewayError, Throttled } from '../common/errors';
import { MAX_REQUEST_BYTES } from '../common/limits';
import {
  GatewayRequest,
  percentDecoded,
  type Handler,
  type IAccount,
  type IReply
} from './request';
import { serveGateway } from './routes';

export const HOST = '127.0.0.1';

/**
 * Listen on loopback, on the given port if it is free.
 *
 * This is plain `node:http`, because a signature covers the path exactly as it was sent, and
 * frameworks normalise it first.
 */
export async function listen(
  account: IAccount,
  serveControl: Handler,
  preferredPort: number
): Promise<Server> {
  // Clients close idle connections; if the server did, it could cut off a request on its way.
  const server = createServer(
    { keepAliveTimeout: 0, maxHeaderSize: 64 * 1024 },
    (incoming, outgoing) => {
      void serve(incoming, account, serveControl)
        .catch(errorReply)
        .then(reply => send(outgoing, reply));
    }
  );
  try {
    await once(server.listen(preferredPort, HOST), 'listening');
  } catch {
    await once(server.listen(0, HOST), 'listening');
  }
  return server;
}

async function serve(
  incoming: IncomingMessage,
  account: IAccount,
  serveControl: Handler
): Promise<IReply> {
  const { method = '', url = '', headers } = incoming;
  const body = await readBody(incoming);
  const segments = url.replace(/\?.*/, '').split('/').filter(Boolean).map(percentDecoded);
  return segments[0] === '_sandbox'
    ? serveControl(new GatewayRequest(method, segments.slice(1), headers, body), account)
    : serveGateway(new GatewayRequest(method, segments, headers, body), account);
}

/** Reads a body that is too large to its end too, or the client might never see the refusal. */
async function readBody(incoming: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of incoming as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length <= MAX_REQUEST_BYTES) {
      chunks.push(chunk);
    }
  }
  if (length > MAX_REQUEST_BYTES) {
    throw new GatewayError(413, 'Request size is too large. A request can have at most 2 MB.');
  }
  return Buffer.concat(chunks).toString();
}

function errorReply(error: unknown): IReply {
  const refusal =
    error instanceof GatewayError
      ? error
      : new GatewayError(500, `The sandbox failed: ${String(error)}`);
  const headers = {
    'x-ms-substatus': refusal.substatus,
    'x-ms-retry-after-ms': refusal instanceof Throttled ? refusal.retryAfterMs : undefined
  };
  return { status: refusal.status, headers, body: JSON.stringify(refusal) };
}

function send(outgoing: ServerResponse, reply: IReply): void {
  const { status, charge = 0, headers, body, cut, stream } = reply;
  if (cut === 'before') {
    outgoing.destroy();
    return;
  }
  if (cut === 'halfway') {
    outgoing.writeHead(200, { 'content-length': 2 }).write('{', () => outgoing.destroy());
    return;
  }
  const all: IReply['headers'] = {
    'content-type': 'application/json',
    'x-ms-activity-id': randomUUID(),
    'x-ms-request-charge': charge,
    ...headers
  };
  for (const [name, value] of Object.entries(all)) {
    if (value !== undefined) {
      outgoing.setHeader(name, value);
    }
  }
  outgoing.statusCode = status;
  if (stream) {
    outgoing.flushHeaders();
    finished(stream.pipe(outgoing), () => stream.destroy());
  } else {
    outgoing.end(typeof body === 'string' ? Buffer.from(body) : body);
  }
}
