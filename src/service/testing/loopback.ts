import { once } from 'node:events';
import type http from 'node:http';
import type { AddressInfo } from 'node:net';

import { generate } from 'selfsigned';

/** Listen on a free loopback port, and return `127.0.0.1:PORT`. */
export async function listen(server: http.Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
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
