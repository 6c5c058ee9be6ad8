// What a user is told when an account refuses, or cannot be reached.
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import tls from 'node:tls';

import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';

import { startSandbox, type ISandbox } from '../../sandbox';
import { proxyFor } from '../common/network';
import { accountOf, upserts } from '../testing/clients';
import { keepToLoopback } from '../testing/confinement';
import { temporaryFolders } from '../testing/folders';
import { closedAddress, listen, makeCertificate, portOf } from '../testing/loopback';
import { answer, startFaultProxy, type IFaultProxy } from '../testing/proxy';
import { listDatabases } from './account';
import { NoSqlDatabase } from './database';

const newFolder = temporaryFolders();
const elsewhere = keepToLoopback();

let sandbox: ISandbox;
let front: IFaultProxy;

function open(changes: { endpoint?: string; key?: string; database?: string; link?: string } = {}) {
  const account = accountOf({ endpoint: front.endpoint, key: sandbox.key, ...changes });
  return new NoSqlDatabase({ ...account, database: changes.database ?? 'd', link: changes.link });
}

async function serve(server: http.Server): Promise<string> {
  onTestFinished(() => server.close().closeAllConnections());
  return listen(server);
}

beforeAll(async () => {
  sandbox = await startSandbox({ folder: newFolder(), samples: false });
  front = await startFaultProxy(sandbox.endpoint);
  await open().createContainer({ name: 'orders', partitionKey: ['/id'] });
});

afterEach(() => {
  front.fault = undefined;
  elsewhere.length = 0;
  vi.unstubAllEnvs();
});

afterAll(async () => {
  front.close();
  await sandbox.close();
});

const blocked = (action: string) =>
  `Request blocked by Auth shop : Request is blocked because principal [p-1] does not have required RBAC permissions to perform action [Microsoft.DocumentDB/databaseAccounts/${action}] on resource [/].`;

it.each([
  [401, 'Local Authorization is disabled. Use an AAD token.', /keys turned off.*Entra ID/],
  [403, blocked('readMetadata'), /no role that lets p-1 .*readMetadata.*Data Reader/],
  [403, blocked('sqlDatabases/containers/items/upsert'), /upsert.*Data Contributor/],
  [
    403,
    'The given request [POST /dbs] cannot be authorized by AAD token in data plane.',
    /Create it in the Azure portal/
  ],
  [
    403,
    'Request originated from IP 203.0.113.7 through public internet. This is blocked.',
    /firewall that blocks 203\.0\.113\.7\. Allow it/
  ],
  [
    403,
    'Request originated from VNET through service endpoint.',
    /firewall that blocks this machine's network/
  ],
  [
    403,
    'The authorization token is not valid at the current time.',
    /clock is more than 15 minutes off/
  ],
  [
    401,
    'The authorization token is not valid at the current time.',
    /clock is more than 15 minutes off/
  ]
])('explains %i %s', async (status, message, expected) => {
  const client = open();
  await client.upsert('orders', [{ id: 'a' }]);
  front.fault = (_, response) =>
    answer(response, status, { message: `${message}\r\nActivityId: 1` });
  await expect(client.listContainers()).rejects.toThrow(expected);
  await expect(client.browse('orders', undefined, 10).next()).rejects.toThrow(expected);
  await expect(client.upsert('orders', [{ id: 'a' }])).rejects.toThrow(expected);
});

it('tells a read-only key from a wrong one, though the account does not', async () => {
  await expect(open({ key: 'd3Jvbmc=' }).upsert('orders', [{ id: 'a' }])).rejects.toThrow(
    'refused the key. Copy its current one from Keys'
  );
  front.fault = ({ method }, response) =>
    method !== 'GET' &&
    answer(response, 401, { message: "The input authorization token can't serve the request." });
  const readOnly = 'the key is read-only. Put a read-write key in the linked service.';
  await expect(open().write('orders', upserts([{ id: 'a' }]))).rejects.toThrow(readOnly);
  await expect(open().createContainer({ name: 'new', partitionKey: ['/id'] })).rejects.toThrow(
    readOnly
  );
});

it('names a missing database or container', async () => {
  await expect(open({ database: 'other' }).listContainers()).rejects.toThrow(
    'has no database "other". Add a linked service for it, and make it with: cosmos-gestures create LINK CONTAINER'
  );
  await expect(open().describeContainer('ordres')).rejects.toThrow(
    'has no container "ordres". Did you mean "orders"?'
  );
  await expect(open({ link: 'my shop' }).describeContainer('stock')).rejects.toThrow(
    "Make it with: cosmos-gestures create 'my shop' stock"
  );
});

it.each([
  [400, 'Reading or replacing offers is not supported for serverless accounts.', 'serverless'],
  [403, blocked('readMetadata'), 'unknown'],
  [401, "The input authorization token can't serve the request.", 'unknown']
])('lists containers though their throughput gives %i', async (status, message, kind) => {
  front.fault = ({ url }, response) => url === '/offers' && answer(response, status, { message });
  expect(await open().listContainers()).toMatchObject([{ name: 'orders', throughput: { kind } }]);
});

it('names an unknown host, and one where nothing listens', async () => {
  await expect(open({ endpoint: 'https://account.test/' }).listContainers()).rejects.toThrow(
    'its host name is unknown. Check the endpoint'
  );
  await expect(
    open({ endpoint: `http://${await closedAddress()}/` }).listContainers()
  ).rejects.toThrow('it refused the connection');
});

it('names a certificate that is not trusted', async () => {
  const address = await serve(https.createServer(await makeCertificate()));
  await expect(open({ endpoint: `https://${address}/` }).listContainers()).rejects.toThrow(
    /certificate of 127.* is not trusted \(self-signed certificate\).*NODE_EXTRA_CA_CERTS/
  );
});

describe('behind a proxy', () => {
  const remote = accountOf({ endpoint: 'https://account.test/', key: 'a2V5' });

  it('tunnels to the account, and never to loopback', async () => {
    const pair = await makeCertificate();
    tls.setDefaultCACertificates([pair.cert]);
    const databases = { Databases: [{ id: 'far' }] };
    const account = await serve(
      https.createServer(pair, (_, response) => void answer(response, 200, databases))
    );
    const seen: unknown[] = [];
    const proxy = http.createServer(
      (request, response) => void (seen.push(request.url) && response.destroy())
    );
    proxy.on('connect', ({ url, headers }, socket) => {
      seen.push([url, headers['proxy-authorization']]);
      const tunnel = net.connect({ host: '127.0.0.1', port: portOf(account) });
      onTestFinished(() => void socket.destroy());
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(tunnel.on('error', () => undefined)).pipe(socket.on('error', () => undefined));
    });
    const address = await serve(proxy);
    vi.stubEnv('https_proxy', `http://me:pass@${address}`);
    vi.stubEnv('http_proxy', address);
    vi.stubEnv('no_proxy', 'other.test');

    expect(await listDatabases(remote)).toEqual(['far']);
    expect(await open().listContainers()).toHaveLength(1);
    expect(seen).toEqual([['account.test:443', `Basic ${btoa('me:pass')}`]]);
    expect(elsewhere).toEqual([]);
  });

  it('sends plain HTTP to the proxy whole', async () => {
    const proxy = http.createServer(
      ({ url }, response) => void answer(response, 200, { Databases: [{ id: url }] })
    );
    vi.stubEnv('http_proxy', await serve(proxy));
    vi.stubEnv('no_proxy', 'other.test');
    const urls = await listDatabases({ ...remote, endpoint: 'http://account.test:8081/' });
    expect(urls).toEqual(['http://account.test:8081/dbs']);
  });

  it.each([
    [407, 'wants a user name and password'],
    [502, 'did not connect to account.test (status 502)'],
    [undefined, 'cannot be reached. Check HTTPS_PROXY']
  ])('blames the proxy for %s, without its password', async (status, message) => {
    const proxy = http
      .createServer()
      .on('connect', (_, socket) => socket.end(`HTTP/1.1 ${status} No\r\n\r\n`));
    const address = status ? await serve(proxy) : await closedAddress();
    vi.stubEnv('https_proxy', `http://me:hunter2@${address}`);
    vi.stubEnv('no_proxy', 'other.test');
    const { message: said } = await listDatabases(remote).then(
      () => new Error(),
      error => error
    );
    expect(said).toContain(`The proxy at ${address} ${message}`);
    expect(said).not.toContain('hunter2');
  });

  it.each([
    ['https://a.corp.test/', { HTTPS_PROXY: 'proxy.test:8080' }, 'http://proxy.test:8080/'],
    ['https://a.corp.test/', { all_proxy: 'http://proxy.test' }, 'http://proxy.test/'],
    ['https://a.corp.test/', { HTTP_PROXY: 'http://proxy.test' }, undefined],
    ['https://a.corp.test/', { HTTPS_PROXY: 'p', NO_PROXY: 'x, Corp.test' }, undefined],
    ['https://a.corp.test/', { HTTPS_PROXY: 'p', no_proxy: '*.corp.test:443' }, undefined],
    ['https://a.corp.test/', { HTTPS_PROXY: 'p', NO_PROXY: '*' }, undefined],
    ['https://a.corp.test/', { HTTPS_PROXY: 'p', NO_PROXY: 'orp.test' }, 'http://p/'],
    ['http://localhost:1/', { HTTP_PROXY: 'p' }, undefined],
    ['http://[::1]:1/', { ALL_PROXY: 'p' }, undefined]
  ])('sends %s with %j through %s', (url, environment, expected) => {
    expect(proxyFor(new URL(url), environment)?.href).toBe(expected);
  });
});
