import { once } from 'node:events';
import net from 'node:net';

import { generate } from 'selfsigned';

/** Listen on a free loopback port, and return `127.0.0.1:PORT`. */
export async function listen(server: net.Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${(server.address() as net.AddressInfo).port}`;
}

/**
 * Keep a closed port refusing connections until this process ends. Otherwise the system may give
 * it to another test's server. An outgoing connection holds its port without listening on it.
 */
export async function reserve(address: string): Promise<void> {
  const peer = net.createServer(socket => socket.unref());
  const port = portOf(await listen(peer));
  const holder = net.connect({ host: '127.0.0.1', port, localPort: portOf(address) });
  await Promise.all([once(holder, 'connect'), once(peer, 'connection')]);
  holder.unref();
  peer.close();
}

/** A `127.0.0.1:PORT` that refuses connections. */
export async function closedAddress(): Promise<string> {
  const server = net.createServer();
  const address = await listen(server);
  server.close();
  await reserve(address);
  return address;
}

export function portOf(address: string): number {
  return Number(address.split(':')[1]);
}

/** A new self-signed certificate for loopback and for `account.test`. */
export async function makeCertificate(): Promise<{ key: string; cert: string }> {
  const altNames = [
    { type: 7, ip: '127.0.0.1' },
    { type: 2, value: 'account.test' }
  ] as const;
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'test' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames: [...altNames] }]
  });
  return { key, cert };
}
