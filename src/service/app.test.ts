// Who gets in, and how much they may send.
import { expect, it } from 'vitest';

import { ROUTES, isOpenToBrowsers } from '../core/contract/routes';
import { startSandbox } from '../sandbox';
import { isOlder } from './common/version';
import { temporaryFolders } from './testing/folders';
import { serviceIn } from './testing/service';

const newFolder = temporaryFolders();
const { app, call, post } = serviceIn(newFolder());
const routes = app.routes.filter(({ method }) => method !== 'ALL');

it('needs the token on every route that it has', async () => {
  expect(routes.length).toBeGreaterThan(Object.keys(ROUTES).length);
  for (const { method, path } of routes) {
    for (const token of [undefined, 'Bearer ', 'Bearer taken', 'token']) {
      const headers: Record<string, string> = token ? { Authorization: token } : {};
      expect((await app.request(path, { method, headers })).status, path).toBe(401);
    }
  }
});

it("keeps browsers from the lease and from Spark's routes", async () => {
  const headers = { Authorization: 'Bearer token', 'X-Cosmos-Gestures-Client': 'browser' };
  const closed = routes.filter(({ path }) => /lease|spark\/|sandbox\/connection/.test(path));
  expect(closed.length).toBeGreaterThan(3);
  for (const { method, path } of closed) {
    expect(isOpenToBrowsers(path.replace('/v1/', ''))).toBe(false);
    expect((await app.request(path, { method, headers })).status, path).toBe(403);
  }
});

it('refuses a request over 64 MB, and a query over 512 KB', async () => {
  const response = await post('about', ' '.repeat(64 * 2 ** 20 + 1));
  expect(response.status).toBe(413);
  expect(await response.json()).toMatchObject({ message: 'The request is larger than 64 MB.' });
  const query = `SELECT "${'é'.repeat(256 * 1024)}"`;
  await expect(call('items/preview', { link: 'l', container: 'c', query })).rejects.toThrow(
    'longer than 512 KB'
  );
});

it('writes items up to 2 MB and 128 levels, and refuses those beyond', async () => {
  const sandbox = await startSandbox({ folder: newFolder(), samples: false });
  const connectionString = `AccountEndpoint=${sandbox.endpoint};AccountKey=${sandbox.key}`;
  const address = { link: 'l', container: 'c' };
  const nested = (levels: number) => JSON.parse(`${'['.repeat(levels)}${']'.repeat(levels)}`);
  await call('links/add', { name: 'l', connectionString, database: 'd' });
  await call('containers/create', { ...address, partitionKey: ['/id'] });
  const items = [nested(128), nested(129), 'x'.repeat(2_000_000), 'x'.repeat(2 ** 21)].map(
    (value, n) => ({ id: `${n}`, value })
  );
  const result = await call('items/upsert', { ...address, items }).finally(() => sandbox.close());
  expect(result.written).toBe(2);
  expect(result.failures).toEqual([
    { index: 1, cause: expect.stringContaining('more than 128 levels') },
    { index: 3, cause: 'it is larger than 2 MB' }
  ]);
});

it.each([
  ['0.9.0', '0.10.0'],
  ['1.0.0-rc.2', '1.0.0-rc.10'],
  ['1.0.0-rc.1', '1.0.0'],
  ['0', '0.1.0']
])('knows that %s came before %s', (earlier, later) => {
  expect([isOlder(earlier, later), isOlder(later, earlier), isOlder(later, later)]).toEqual([
    true,
    false,
    false
  ]);
});
