// Stands before FerretDB, and plays the parts of Cosmos DB that it lacks.
import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';

import { BSON, type Document } from 'mongodb';

const OP_MSG = 2013;
const HEADER_BYTES = 16;
/** The header, the flags and the kind of the first section. */
const BODY_OFFSET = HEADER_BYTES + 5;

/** A reply to a command, or nothing to let FerretDB answer. */
export type Interceptor = (command: Document) => Document | undefined;

export const THROTTLED = { ok: 0, code: 16500, errmsg: 'Error=16500, RetryAfterMs=1' };

export async function startProxy(url: string, certificate?: tls.TlsOptions) {
  const sockets = new Set<net.Socket>();
  const interceptors: Interceptor[] = [];
  const serve = (client: net.Socket): void => {
    const server = net.connect(Number(new URL(url).port), '127.0.0.1');
    for (const socket of [client, server]) {
      sockets.add(socket);
      socket.on('error', () => undefined);
      socket.on('close', () => [client, server].forEach(either => either.destroy()));
    }
    server.pipe(client);
    let pending = Buffer.alloc(0);
    client.on('data', (chunk: Buffer) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= HEADER_BYTES && pending.length >= pending.readInt32LE(0)) {
        const message = pending.subarray(0, pending.readInt32LE(0));
        pending = pending.subarray(message.length);
        const reply = intercept(message, interceptors);
        (reply ? client : server).write(reply ?? message);
      }
    });
  };
  const listener = certificate ? tls.createServer(certificate, serve) : net.createServer(serve);
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  return {
    host: `127.0.0.1:${(listener.address() as net.AddressInfo).port}`,
    interceptors,
    countOpenSockets: () => [...sockets].filter(socket => !socket.destroyed).length,
    close(): void {
      listener.close();
      sockets.forEach(socket => socket.destroy());
    }
  };
}

function intercept(message: Buffer, interceptors: readonly Interceptor[]): Buffer | undefined {
  if (message.readInt32LE(12) !== OP_MSG) {
    return undefined;
  }
  const command = BSON.deserialize(message.subarray(BODY_OFFSET));
  const reply = interceptors.reduce<Document | undefined>(
    (found, interceptor) => found ?? interceptor(command),
    undefined
  );
  if (!reply) {
    return undefined;
  }
  const framed = Buffer.concat([Buffer.alloc(BODY_OFFSET), BSON.serialize(reply)]);
  framed.writeInt32LE(framed.length, 0);
  framed.writeInt32LE(message.readInt32LE(4), 8);
  framed.writeInt32LE(OP_MSG, 12);
  return framed;
}
