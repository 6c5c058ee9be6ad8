// What our client must do on any server that speaks the protocol.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';

import { createHttpServer } from '@vercel/cosmosdb-server';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

import type { IJsonObject } from '../../core/common/json';
import { startSandbox } from '../../sandbox';
import { parseConnectionString } from '../apis';
import { EVERY_ITEM } from '../clients/client';
import { accountOf, drain, upserts } from '../testing/clients';
import { temporaryFolders } from '../testing/folders';
import { createSdkClient, listDatabases } from './account';
import { NoSqlDatabase } from './database';

const REAL_ACCOUNT = process.env.COSMOS_GESTURES_TEST_CONNECTION_STRING;
const newFolder = temporaryFolders();

const SERVERS = [
  {
    name: 'the sandbox',
    isFaithful: true,
    start: () => startSandbox({ folder: newFolder(), samples: false })
  },
  {
    name: '@vercel/cosmosdb-server',
    // It checks no key, rounds large integers and has no offers.
    isFaithful: false,
    start: async () => {
      const server = createHttpServer();
      await once(server.listen(0, '127.0.0.1'), 'listening');
      const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
      return { endpoint, key: 'a2V5', close: () => server.close().closeAllConnections() };
    }
  },
  ...(REAL_ACCOUNT
    ? [
        {
          name: 'a real account',
          isFaithful: true,
          start: () => ({ ...parseConnectionString(REAL_ACCOUNT), close: () => undefined })
        }
      ]
    : [])
];

describe.each(SERVERS)('against $name', ({ start, isFaithful }) => {
  const database = `gestures-test-${randomUUID()}`;
  const numbered = Array.from({ length: 250 }, (_, n) => ({ id: `i${n}`, k: `k${n % 7}`, n }));
  let server: Awaited<ReturnType<typeof start>>;
  let client: NoSqlDatabase;

  const read = async (container: string, text = EVERY_ITEM.text) =>
    (await drain(client.query(container, { text }, { pageSize: 40 }))) as IJsonObject[];
  const create = async (items: IJsonObject[], partitionKey = ['/k']) => {
    const { name } = await client.createContainer({ name: randomUUID(), partitionKey });
    expect((await client.write(name, upserts(items))).failures).toEqual([]);
    return name;
  };

  beforeAll(async () => {
    server = await start();
    client = new NoSqlDatabase({
      endpoint: server.endpoint,
      signIn: { kind: 'key', key: server.key },
      database
    });
    await client.createContainer({ name: 'numbered', partitionKey: ['/k'] });
    await client.write('numbered', upserts(numbered));
  });

  afterAll(async () => {
    await createSdkClient(accountOf(server)).database(database).delete();
    await server.close();
  });

  it('lists databases and containers', async () => {
    expect(await listDatabases(accountOf(server))).toContain(database);
    expect(await client.listContainers()).toMatchObject([
      { name: 'numbered', partitionKey: ['/k'] }
    ]);
  });

  it('says what is missing, or exists already', async () => {
    await expect(read('numbred')).rejects.toThrow(
      'no container "numbred". Did you mean "numbered"?'
    );
    const other = new NoSqlDatabase({
      endpoint: server.endpoint,
      signIn: { kind: 'key', key: server.key },
      database: 'nope'
    });
    await expect(other.describeContainer('c')).rejects.toThrow('no database "nope"');
    await expect(
      client.createContainer({ name: 'numbered', partitionKey: ['/k'] })
    ).rejects.toThrow('already');
  });

  it('pages through every item once', async () => {
    const first = await client.query('numbered', EVERY_ITEM, { pageSize: 40 }).next();
    expect(first.items.length).toBeLessThanOrEqual(40);
    expect((await read('numbered')).map(item => item.id).sort()).toEqual(
      numbered.map(item => item.id).sort()
    );
  });

  it('covers the container with its feed ranges, and passes parameters', async () => {
    const query = {
      text: 'SELECT c.n FROM c WHERE c.n < @n',
      parameters: [{ name: '@n', value: 100 }]
    };
    const parts = await Promise.all(
      (await client.feedRanges('numbered')).map(feedRange =>
        drain(client.query('numbered', query, { pageSize: 30, feedRange }))
      )
    );
    expect(parts.flat()).toHaveLength(100);
    expect(new Set(parts.flat().map(item => (item as IJsonObject).n)).size).toBe(100);
  });

  it('orders and aggregates across ranges', async () => {
    expect(await read('numbered', 'SELECT TOP 3 VALUE c.n FROM c ORDER BY c.n DESC')).toEqual([
      249, 248, 247
    ]);
    expect(await read('numbered', 'SELECT VALUE c.n FROM c ORDER BY c.n')).toEqual(
      numbered.map(item => item.n)
    );
    expect(await read('numbered', 'SELECT VALUE SUM(c.n) FROM c')).toEqual([31125]);
  });

  it('reads an empty container as empty', async () => {
    expect(await read(await create([]))).toEqual([]);
  });

  it("applies one item's operations in order", async () => {
    const name = await create(Array.from({ length: 5 }, (_, n) => ({ id: 'a', k: 'k', n })));
    expect(await read(name)).toMatchObject([{ n: 4 }]);
  });

  it('reports each failed operation, and applies the rest', async () => {
    const name = await create([{ id: 'old', k: 'k' }]);
    const { failures } = await client.write(name, [
      { kind: 'create', item: { id: 'old', k: 'k' } },
      { kind: 'create', item: { id: 'new', k: 'k' } },
      { kind: 'upsert', item: { id: 'a/b', k: 'k' } },
      { kind: 'upsert', item: { id: 'huge', k: 'k', text: 'x'.repeat(2 ** 21) } },
      { kind: 'upsert', item: { id: 'list', k: [1] } }
    ]);
    expect(failures).toMatchObject([
      { index: 0, status: 409 },
      { index: 2, cause: expect.stringContaining("'/'") },
      { index: 3, status: 413 },
      { index: 4, cause: expect.stringContaining('/k is an array') }
    ]);
    expect((await read(name)).map(item => item.id).sort()).toEqual(['new', 'old']);
  });

  describe.runIf(isFaithful)('where the server is faithful', () => {
    it('keeps one id apart under absent, null, empty and other keys', async () => {
      const items = [
        {},
        { at: { zip: null } },
        { at: { zip: '' } },
        { at: { zip: 0 } },
        { at: { zip: false } }
      ];
      const name = await create(
        items.map((item, n) => ({ id: 'a', n, ...item })),
        ['/at/zip']
      );
      await client.write(name, [{ kind: 'delete', item: { id: 'a', at: { zip: null } } }]);
      expect(await read(name, 'SELECT VALUE c.n FROM c ORDER BY c.n')).toEqual([0, 2, 3, 4]);
    });

    it('patches under a three-level key', async () => {
      const item = { id: 'a', x: 'x', y: 1, n: 1 };
      const name = await create([item], ['/x', '/y', '/z']);
      const steps = [{ op: 'incr', path: '/n', value: 2 }] as const;
      expect((await client.write(name, [{ kind: 'patch', item, steps }])).failures).toEqual([]);
      expect(await read(name)).toMatchObject([{ n: 3 }]);
    });

    it('keeps every digit, also when it orders or is the key', async () => {
      const big = 9007199254740993n;
      const name = await create([
        { id: 'a', k: big, item: [big] },
        { id: 'b', k: 5 }
      ]);
      expect(await read(name, 'SELECT * FROM c ORDER BY c.k DESC')).toMatchObject([
        { k: big, item: [big] },
        { k: 5 }
      ]);
    });

    it('orders by values that are absent, null or of mixed types', async () => {
      const values = [null, false, true, -2.5, 0, 10, 2n ** 53n, 2n ** 53n + 1n, '', '10', 'a'];
      const name = await create([
        ...values.map((v, n) => ({ id: `i${n}`, k: n, v })),
        { id: 'absent', k: 'k' }
      ]);
      const ids = ['absent', ...values.map((_, n) => `i${n}`)];
      expect(await read(name, 'SELECT VALUE c.id FROM c ORDER BY c.v')).toEqual(ids);
      expect(await read(name, 'SELECT VALUE c.v FROM c ORDER BY c.v DESC')).toEqual(
        values.toReversed()
      );
    });

    it('leaves out an aggregate that one range has a wrong type for', async () => {
      const name = await create([...numbered.slice(0, 7), { id: 'odd', k: 'k0', n: {} }]);
      for (const aggregate of ['SUM', 'AVG', 'MIN', 'MAX']) {
        expect(await read(name, `SELECT VALUE ${aggregate}(c.n) FROM c`)).toEqual([]);
        expect(await read(name, `SELECT ${aggregate}(c.n) AS a, COUNT(1) AS n FROM c`)).toEqual([
          { n: 8 }
        ]);
      }
    });

    it('reports the RU charged and the throughput', async () => {
      expect(
        (await client.query('numbered', EVERY_ITEM, { pageSize: 5 }).next()).requestCharge
      ).toBeGreaterThan(0);
      expect((await client.listContainers())[0]?.throughput.kind).not.toBe('unknown');
    });

    it('names a wrong key and a wrong query, without the key', async () => {
      const wrong = new NoSqlDatabase({
        endpoint: server.endpoint,
        signIn: { kind: 'key', key: 'd3Jvbmc=' },
        database
      });
      await expect(wrong.listContainers()).rejects.toMatchObject({ code: 'unauthorized' });
      await expect(read('numbered', 'SELECT * FORM c')).rejects.toMatchObject({
        code: 'invalid',
        message: expect.stringContaining('FORM')
      });
    });

    it('follows a container that was made again with another key', async () => {
      const name = await create([{ id: 'a', k: 'k' }]);
      await createSdkClient(accountOf(server)).database(database).container(name).delete();
      await createSdkClient(accountOf(server))
        .database(database)
        .containers.create({ id: name, partitionKey: '/j' });
      await client.describeContainer(name);
      expect((await client.write(name, upserts([{ id: 'b', j: 'j' }]))).failures).toEqual([]);
      expect(await read(name)).toMatchObject([{ id: 'b' }]);
    });
  });
});
