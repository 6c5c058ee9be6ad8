import fs from 'node:fs';
import path from 'node:path';

import { Binary, BSONRegExp, Decimal128, Double, Long, ObjectId, Timestamp, UUID } from 'mongodb';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

import type { JsonValue } from '../../core/common/json';
import { Previews } from '../clients/previews';
import { traffic } from '../clients/traffic';
import { temporaryFolders } from '../testing/folders';
import { makeCertificate, reserve } from '../testing/loopback';
import { serviceIn } from '../testing/service';
import { whyMissing } from '../testing/tools';
import { ChangeStream, KEEP_ALIVE_MS, type IRequestMeter } from './changestream';
import { parseMongoUrl } from './connectionstring';
import { MongoDatabase } from './database';
import { toItem } from './documents';
import { driver } from './driver';
import { ChangeLog } from './testing/changelog';
import { THROTTLED } from './testing/cosmosproxy';
import { useFerretDb } from './testing/fixture';
import { scramUser } from './testing/scram';

const missing = whyMissing('go');
const numbered = (count: number) => Array.from({ length: count }, (_, _id) => ({ _id }));

function connect(url: string, writeRefusal?: string): MongoDatabase {
  const { database = '', ...account } = parseMongoUrl(url);
  const client = new MongoDatabase({ ...account, database, writeRefusal });
  onTestFinished(() => client.close());
  return client;
}

async function readAll(client: MongoDatabase, query?: string, name = 'c'): Promise<JsonValue[]> {
  return (await new Previews().start(client.browse(name, query, 4), { limit: 1000 })).items;
}

describe.skipIf(missing)(`MongoDatabase on FerretDB${missing ? `: ${missing}` : ''}`, () => {
  const newDatabase = useFerretDb();
  const newFolder = temporaryFolders();

  it('keeps each type exact, on the way out and back in', async () => {
    const uuid = '123e4567-e89b-42d3-a456-426614174000';
    const pairs = {
      _id: [new ObjectId('65f0a1b2c3d4e5f6ff008081'), { $oid: '65f0a1b2c3d4e5f6ff008081' }],
      int: [7, 7],
      smallLong: [Long.fromInt(7), { $numberLong: '7' }],
      long: [Long.fromString('9007199254740993'), 9007199254740993n],
      wholeDouble: [new Double(3), { $numberDouble: '3.0' }],
      double: [2.5, 2.5],
      date: [new Date('1815-12-10T01:02:03.004Z'), { $date: '1815-12-10T01:02:03.004Z' }],
      stamp: [new Timestamp({ t: 5, i: 6 }), { $timestamp: { t: 5, i: 6 } }],
      uuid: [new UUID(uuid), { $uuid: uuid }],
      blob: [new Binary(Buffer.of(0, 255)), { $binary: { base64: 'AP8=', subType: '00' } }],
      regex: [new BSONRegExp('^a', 'i'), { $regularExpression: { pattern: '^a', options: 'i' } }],
      nested: [{ list: [null, Long.fromInt(1)] }, { list: [null, { $numberLong: '1' }] }]
    };
    const side = (index: number) =>
      Object.fromEntries(Object.entries(pairs).map(([name, pair]) => [name, pair[index]]));
    const client = connect((await newDatabase([side(0)])).url);
    const [item] = await readAll(client);
    expect(item).toEqual(side(1));
    await client.createContainer({ name: 'copy', partitionKey: [] });
    await client.upsert('copy', [toItem(side(0))]);
    expect(await readAll(client, undefined, 'copy')).toEqual([item]);
  });

  // FerretDB stores no Decimal128, so the proxy gives and takes the bytes.
  it.each([
    ['19.99', 'cf070000000000000000000000003c30'],
    ['0.10000000000000000000000000000001', '01000080264b91c02220be377e000030']
  ])('reads and writes the Decimal128 %s bit for bit', async (text, hex) => {
    const { url, proxy } = await newDatabase();
    const stored = { _id: 1, price: new Decimal128(Buffer.from(hex, 'hex')) };
    let written = '';
    proxy.interceptors.push(({ find, updates }) => {
      if (updates) {
        written = Buffer.from(updates[0].u.price.bytes).toString('hex');
        return { ok: 1, n: 1 };
      }
      return find && { ok: 1, cursor: { id: Long.ZERO, firstBatch: [stored] } };
    });
    const client = connect(url);
    const item = { _id: 1, price: { $numberDecimal: text } };
    expect(await readAll(client)).toEqual([item]);
    await client.upsert('c', [item]);
    expect(written).toBe(hex);
  });

  it('pages, says when there is no more, and goes on after its cursor has expired', async () => {
    const { url, proxy } = await newDatabase(numbered(12));
    const client = connect(url);
    const previews = new Previews();
    const whole = await previews.start(client.browse('c', undefined, 12), { limit: 12 });
    expect(whole).toMatchObject({ items: numbered(12), more: false });
    const first = await previews.start(client.browse('c', undefined, 5), { limit: 5 });
    let expiries = 1;
    proxy.interceptors.push(command =>
      command.getMore && expiries-- > 0 ? { ok: 0, code: 43, errmsg: 'gone' } : undefined
    );
    const rest = await previews.resume(first.cursor ?? '', { limit: 100 });
    expect([...first.items, ...rest.items]).toEqual(numbered(12));
    expect(expiries).toBeLessThan(1);
  });

  it('runs a filter or a pipeline, and refuses anything else', async () => {
    const id = '65f0a1b2c3d4e5f6ff008081';
    const client = connect((await newDatabase([...numbered(9), { _id: new ObjectId(id) }])).url);
    expect(await readAll(client, '{"_id": {"$gt": 6}}')).toEqual([{ _id: 7 }, { _id: 8 }]);
    expect(await readAll(client, `{"_id": {"$oid": "${id}"}}`)).toHaveLength(1);
    expect(await readAll(client, '[{"$count": "n"}]')).toEqual([{ n: 10 }]);
    expect(await readAll(client, '{"absent": 1}')).toEqual([]);
    await expect(readAll(client, 'SELECT * FROM c')).rejects.toThrow(/filter in JSON/);
    await expect(readAll(client, '[{"$out": "d"}]')).rejects.toThrow(/only reads/);
    await expect(readAll(client, '{"_id": {"$oid": "z"}}')).rejects.toThrow(/query is wrong/);
    await expect(readAll(client, '{"a": {"$nope": 1}}')).rejects.toThrow(/\$nope/);
    await expect(readAll(client, undefined, 'cc')).rejects.toThrow(/no collection "cc".*"c"/);
  });

  it('upserts in order, and names each document that it cannot write', async () => {
    const { url, collection } = await newDatabase();
    const result = await connect(url).upsert('c', [
      { _id: 1, version: 1 },
      { _id: [2] },
      { _id: 3, when: { $date: 'soon' } },
      { _id: 1, version: 2 },
      { id: 'k' },
      { _id: { $gt: 0 }, version: 3 }
    ]);
    expect(result.failures.map(({ index }) => index)).toEqual([1, 2, 5]);
    expect(await collection.find().toArray()).toEqual([
      { _id: 1, version: 2 },
      { _id: 'k', id: 'k' }
    ]);
    await expect(connect(url, 'Read-only.').upsert('c', [{}])).rejects.toThrow('Read-only.');
  });

  it('retries what is throttled: a query, a later page and the rest of a batch', async () => {
    const { url, proxy } = await newDatabase(numbered(10));
    let requests = 0;
    proxy.interceptors.push(command => {
      if (!(command.find ?? command.getMore ?? command.update) || ++requests % 3 === 0) {
        return undefined;
      }
      const writeErrors = [{ ...THROTTLED, index: 0 }];
      return command.update ? { ok: 1, n: 0, writeErrors } : THROTTLED;
    });
    const client = connect(url);
    expect(await client.upsert('c', numbered(130))).toMatchObject({ created: 120, failures: [] });
    expect(await readAll(client)).toEqual(numbered(130));
  });

  it('closes the client of a linked service that is edited or removed', async () => {
    const { url, proxy } = await newDatabase(numbered(9));
    const { call } = serviceIn(newFolder());
    await call('links/add', { name: 'm', connectionString: url });
    const before = proxy.countOpenSockets();
    for (const route of ['links/edit', 'links/remove'] as const) {
      const { cursor = '' } = await call('items/preview', { link: 'm', container: 'c', limit: 2 });
      expect(proxy.countOpenSockets()).toBeGreaterThan(before);
      await call(route, { name: 'm' });
      await expect(call('items/more', { cursor })).rejects.toThrow('edited or removed');
      await vi.waitUntil(() => proxy.countOpenSockets() === before, 20_000);
    }
  });

  it('gives up when throttling does not end', async () => {
    const { url, proxy } = await newDatabase();
    let tries = 0;
    proxy.interceptors.push(command => (command.find && ++tries > 0 ? THROTTLED : undefined));
    await expect(
      traffic.run({ patienceMs: 200 }, () => readAll(connect(url)))
    ).rejects.toMatchObject({ code: 'throttled' });
    // It backs off, so only a few tries fit.
    expect(tries).toBeGreaterThan(1);
    expect(tries).toBeLessThan(10);
  });

  it("uses Cosmos DB's commands for shard keys, throughput and charges", async () => {
    const { cosmosUrl, proxy, database } = await newDatabase([{ _id: 1, site: { id: 'a' } }]);
    await database.createCollection('shared');
    const sent: unknown[] = [];
    const own = { shardKeyDefinition: { 'site.id': 'Hash' }, provisionedThroughput: 400 };
    proxy.interceptors.push(command => {
      sent.push(command);
      if (command.customAction === 'GetDatabase') {
        return { ok: 1, provisionedThroughput: 100, autoScaleSettings: { maxThroughput: 1000 } };
      }
      if (command.customAction) {
        return { ok: 1, ...(command.collection === 'c' && own) };
      }
      return command.getLastRequestStatistics ? { ok: 1, RequestCharge: 2.5 } : undefined;
    });
    const client = connect(cosmosUrl);
    expect(await client.listContainers()).toEqual([
      {
        name: 'c',
        partitionKey: ['/site/id'],
        throughput: { kind: 'manual', requestUnits: 400, shared: false }
      },
      {
        name: 'shared',
        partitionKey: [],
        throughput: { kind: 'autoscale', requestUnits: 1000, shared: true }
      }
    ]);
    const written = await client.upsert('c', [{ _id: 1, site: { id: 'a' } }]);
    expect(written).toEqual({ created: 0, failures: [], requestCharge: 2.5 });
    expect(sent).toContainEqual(
      expect.objectContaining({
        updates: [expect.objectContaining({ q: { _id: 1, 'site.id': 'a' } })]
      })
    );
    // The proxy makes no collection, so only the command can be checked.
    await client
      .createContainer({ name: 'new', partitionKey: ['/a/b'] }, 500)
      .catch(() => undefined);
    expect(sent).toContainEqual(
      expect.objectContaining({
        customAction: 'CreateCollection',
        shardKey: 'a.b',
        offerThroughput: 500
      })
    );
  });

  it('keeps a change stream alive through a long scan, and loses nothing by it', async () => {
    const { url, proxy } = await newDatabase();
    const log = new ChangeLog();
    proxy.interceptors.push(log.intercept);
    const request = vi.fn<IRequestMeter['request']>(send => send(new AbortController().signal));
    const meter = { pageSize: () => 2, request };
    const stream = await ChangeStream.open(connect(url).connection, 'c', {}, meter);
    log.documents.push(...numbered(3));
    await stream?.keepAlive();
    expect(request).toHaveBeenCalledTimes(1);
    vi.setSystemTime(Date.now() + KEEP_ALIVE_MS);
    onTestFinished(() => void vi.useRealTimers());
    await stream?.keepAlive();
    expect(request).toHaveBeenCalledTimes(2);
    const documents = [];
    for (let page = await stream?.next(); page; page = await stream?.next()) {
      documents.push(...page);
    }
    expect(documents).toEqual(numbered(3));
  });

  it('verifies the certificate', async () => {
    const { cert, key } = await makeCertificate();
    const { url, database } = await newDatabase(numbered(1), { cert, key });
    await expect(readAll(connect(`${url}&tls=true`))).rejects.toThrow(/certificate is not trusted/);
    const authority = path.join(newFolder(), 'authority.pem');
    fs.writeFileSync(authority, cert);
    const trusting = `${url}&tls=true&tlsCAFile=${encodeURIComponent(authority)}`;
    expect(await driver.listDatabases(parseMongoUrl(trusting))).toContain(database.databaseName);
  });

  it.each(['SCRAM-SHA-1', 'SCRAM-SHA-256'])('signs in by %s', async mechanism => {
    const { url, proxy } = await newDatabase(numbered(1));
    const key = 'c2Vj/cmV0+a2V5==';
    proxy.interceptors.push(scramUser('shop', key));
    const signIn = (password: string) =>
      connect(`${url.replace('//', `//shop:${password}@`)}&authMechanism=${mechanism}`);
    expect(await readAll(signIn(key))).toEqual(numbered(1));
    await expect(readAll(signIn('another'))).rejects.toMatchObject({ code: 'unauthorized' });
  });

  it('names a wrong password and a closed port, and shows no secret', async () => {
    const { url, proxy } = await newDatabase();
    proxy.interceptors.push(command =>
      command.saslStart ? { ok: 0, code: 18, errmsg: 'Invalid key hunter2' } : undefined
    );
    const withPassword = url.replace('//', '//user:hunter2@');
    await expect(readAll(connect(withPassword))).rejects.toMatchObject({
      code: 'unauthorized',
      message: expect.not.stringContaining('hunter2') as unknown
    });
    proxy.close();
    await reserve(proxy.host);
    await expect(readAll(connect(withPassword))).rejects.toThrow(
      `${proxy.host} cannot be reached: it refused the connection.`
    );
  });
});
