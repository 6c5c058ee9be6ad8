import { once } from 'node:events';
import net from 'node:net';
import tls from 'node:tls';

import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';

import { parseConnectionString } from '../apis';
import { Previews } from '../clients/previews';
import { traffic } from '../clients/traffic';
import { closedAddress, portOf } from '../testing/loopback';
import { whyMissing } from '../testing/tools';
import { driver } from './driver';
import { CassandraKeyspace } from './keyspace';
import { reportTable } from './schema';
import { START_TIMEOUT_MS, startCassandra } from './testing/server';

const missing = whyMissing('mvn');

/** A column's type, a literal, and what a preview shows for it. */
const VALUES = [
  ['bigint', '9007199254740993', 9007199254740993n],
  ['bigint', '-9223372036854775808', -9223372036854775808n],
  ['varint', '-123456789012345678901234567890', -123456789012345678901234567890n],
  ['varint', '128', 128],
  ['decimal', '12345678901234567890.1234567890', '12345678901234567890.1234567890'],
  ['decimal', '-0.005', '-0.005'],
  ['decimal', '1E+3', '1E+3'],
  ['decimal', '0', '0'],
  ['float', '0.1', 0.1],
  ['double', 'NaN', 'NaN'],
  ['uuid', '5b6962dd-3f90-4c93-8f61-eabfa4a803e2', '5b6962dd-3f90-4c93-8f61-eabfa4a803e2'],
  ['timeuuid', '50554d6e-29bb-11e5-b345-feff819cdc9f', '50554d6e-29bb-11e5-b345-feff819cdc9f'],
  ['timestamp', "'1815-12-10T01:02:03.004Z'", '1815-12-10T01:02:03.004Z'],
  ['date', "'2026-03-01'", '2026-03-01'],
  ['time', "'01:02:03.000000004'", '01:02:03.000000004'],
  ['duration', '1mo2d3ns', '1mo2d3ns'],
  ['inet', "'192.0.2.1'", '192.0.2.1'],
  ['blob', '0x00ff', '0x00ff'],
  ['text', "''", ''],
  ['boolean', 'false', false],
  ['set<float>', '{0.1, 0.2}', [0.1, 0.2]],
  [
    'map<bigint, frozen<list<decimal>>>',
    '{9007199254740993: [1.10]}',
    { '9007199254740993': ['1.10'] }
  ],
  ['map<blob, text>', "{0xff: 'a', 0xfe: 'b'}", { '0xfe': 'b', '0xff': 'a' }],
  ['tuple<int, float>', '(1, 0.1)', [1, 0.1]],
  ['frozen<place>', "{city: 'Oslo', height: 0.1}", { city: 'Oslo', height: 0.1 }],
  ['vector<float, 2>', '[0.1, 2]', [0.1, 2]]
] as const;

describe.skipIf(missing)(`Apache Cassandra${missing ? ` (skipped: ${missing})` : ''}`, () => {
  let server: Awaited<ReturnType<typeof startCassandra>>;
  const portal = (port: number, password = 'cassandra'): string =>
    `HostName=127.0.0.1;Username=cassandra;Password=${password};Port=${port}`;

  function connect(text = server.url, changes = {}): CassandraKeyspace {
    const client = new CassandraKeyspace({
      ...parseConnectionString(text),
      database: 'shop',
      ...changes
    });
    onTestFinished(() => client.close());
    return client;
  }

  function trustProxies(): void {
    const earlier = tls.getCACertificates();
    tls.setDefaultCACertificates(server.certificates);
    onTestFinished(() => tls.setDefaultCACertificates(earlier));
  }

  const preview = (client: CassandraKeyspace, table: string, query?: string) =>
    new Previews().start(client.browse(table, query, 100), { limit: 100 });

  beforeAll(async () => {
    server = await startCassandra();
    await server.cql(
      "CREATE KEYSPACE shop WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}",
      'CREATE TYPE shop.place (city text, height float)',
      `CREATE TABLE shop.kinds (id int PRIMARY KEY, ${VALUES.map(([type], n) => `c${n} ${type}`).join()})`,
      `INSERT INTO shop.kinds (id, ${VALUES.map((_, n) => `c${n}`).join()}) VALUES (1, ${VALUES.map(([, cql]) => cql).join()})`,
      `CREATE TABLE shop."Lines" (z text, "A b" int, n int, s text STATIC, "Note" text, PRIMARY KEY ((z, "A b"), n))
        WITH CLUSTERING ORDER BY (n DESC) AND default_time_to_live = 9000`,
      ...Array.from(
        { length: 25 },
        (_, n) => `INSERT INTO shop."Lines" (z, "A b", n) VALUES ('z', 1, ${n})`
      )
    );
  }, START_TIMEOUT_MS);
  afterAll(() => server.close());

  it('lists keyspaces, and tables with their keys in order', async () => {
    expect(await driver.listDatabases(parseConnectionString(server.url))).toEqual(['shop']);
    expect((await connect().listContainers()).map(({ name }) => name)).toEqual(['kinds', 'Lines']);
    expect(await connect().describeContainer('Lines')).toEqual({
      name: 'Lines',
      partitionKey: ['/z', '/"A b"'],
      timeToLive: 9000,
      columns: [
        { name: 'z', type: 'text', kind: 'partition' },
        { name: 'A b', type: 'int', kind: 'partition' },
        { name: 'n', type: 'int', kind: 'clustering', descending: true },
        { name: 's', type: 'text', kind: 'static' },
        { name: 'Note', type: 'text', kind: 'regular' }
      ]
    });
  });

  it('keeps each type exact, in a preview and on the way back', async () => {
    const client = connect();
    const row = Object.fromEntries(VALUES.map(([, , shown], n) => [`c${n}`, shown]));
    expect((await preview(client, 'kinds')).items).toEqual([{ id: 1, ...row }]);
    expect((await client.upsert('kinds', [{ id: 2, ...row }])).failures).toEqual([]);
    expect((await preview(client, 'kinds', 'select * from kinds where id = 2')).items).toEqual([
      { id: 2, ...row }
    ]);
  });

  it('pages without a gap or a repeat', async () => {
    const previews = new Previews();
    let page = await previews.start(connect().browse('Lines', 'SELECT n FROM "Lines"', 10), {
      limit: 10
    });
    const pages = [page.items];
    while (page.cursor) {
      page = await previews.resume(page.cursor, { limit: 10 });
      pages.push(page.items);
    }
    expect(pages.map(items => items.length)).toEqual([10, 10, 5]);
    expect(pages.flat()).toEqual(Array.from({ length: 25 }, (_, n) => ({ n: 24 - n })));
  });

  it('reports the declared types, and how often each column has a value', async () => {
    const { sampled, fields, profiles } = await reportTable(connect(), 'Lines', { size: 7 });
    expect(sampled).toBe(7);
    expect(fields).toContainEqual({ path: 'A b', types: ['int'], count: 7 });
    expect(fields).toContainEqual({ path: 'Note', types: ['text'], count: 0 });
    expect(profiles).toContainEqual({ path: 'Note', values: 0, nulls: 7, counted: 0 });
  });

  it('writes the last of two rows with one key, and tells which rows it refused', async () => {
    const key = { z: 'z', 'A b': 1, n: 3 };
    const rows = [
      { ...key, Note: 'z first' },
      { ...key, colour: 'red' },
      { ...key, Note: 'a last' }
    ];
    const { failures } = await connect().upsert('Lines', rows);
    expect(failures).toEqual([{ index: 1, status: 400, cause: expect.stringContaining('colour') }]);
    const { items } = await preview(
      connect(),
      'Lines',
      `SELECT "Note" FROM "Lines" WHERE z = 'z' AND "A b" = 1 AND n = 3`
    );
    expect(items).toEqual([{ Note: 'a last' }]);
  });

  it('changes nothing through a preview or a read-only link', async () => {
    expect(() => connect().browse('Lines', '/* select */ TRUNCATE "Lines"', 1)).toThrow('SELECT');
    await expect(
      preview(connect(), 'Lines', 'SELECT * FROM kinds; TRUNCATE kinds')
    ).rejects.toMatchObject({ code: 'invalid' });
    await expect(connect(server.url, { writeRefusal: 'No.' }).upsert('kinds', [])).rejects.toThrow(
      'No.'
    );
  });

  it('names what is missing or refused', async () => {
    await expect(connect().describeContainer('lines')).rejects.toThrow('Did you mean "Lines"');
    await expect(preview(connect(), 'none')).rejects.toMatchObject({ code: 'not-found' });
    await expect(connect(server.url, { database: 'none' }).listContainers()).rejects.toMatchObject({
      code: 'not-found'
    });
    await expect(
      connect(server.url.replace(':cassandra@', ':wrong@')).listContainers()
    ).rejects.toThrow('refused the user');
    await expect(connect(`cassandra://127.0.0.1:${server.port}`).listContainers()).rejects.toThrow(
      'asks for a user'
    );
  });

  it('says that nothing listens, and connects once something does', async () => {
    const relay = net.createServer(client => {
      const upstream = net.connect(server.port, '127.0.0.1').on('error', () => undefined);
      client
        .on('error', () => undefined)
        .pipe(upstream)
        .pipe(client);
    });
    const port = portOf(await closedAddress());
    const client = connect(server.url.replace(/\d+$/, String(port)));
    await expect(client.listContainers()).rejects.toThrow(`127.0.0.1:${port} does not answer`);
    await once(relay.listen(port, '127.0.0.1'), 'listening');
    onTestFinished(() => void relay.close());
    expect(await client.listContainers()).toHaveLength(2);
  });

  it("verifies the certificate's issuer and its name", async () => {
    await expect(connect(portal(server.cosmosPort)).listContainers()).rejects.toThrow(
      /not trusted \(self-signed certificate\)/
    );
    trustProxies();
    await expect(connect(portal(server.misnamedPort)).listContainers()).rejects.toThrow(
      /not trusted.*altnames/
    );
    expect(await connect(portal(server.cosmosPort)).listContainers()).toHaveLength(2);
  });

  it('retries Overloaded up to a limit, and reads the charge', async () => {
    trustProxies();
    const client = connect(portal(server.cosmosPort));
    await server.throttle(3);
    expect(await preview(client, 'Lines')).toMatchObject({
      items: { length: 25 },
      requestCharge: 2.5
    });
    expect(await server.throttle(1000)).toBe(3);
    await expect(
      traffic.run({ patienceMs: 200 }, () => preview(client, 'Lines'))
    ).rejects.toMatchObject({ code: 'throttled' });
    // It backs off, so only a few tries fit.
    expect(await server.throttle(0)).toSatisfy((tries: number) => tries > 1 && tries < 10);
  });
});
