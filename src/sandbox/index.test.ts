import fs from 'node:fs';
import path from 'node:path';
import { DatabaseSync } from 'node:sqlite';

import { CosmosClient } from '@azure/cosmos';
import { describe, expect, it, onTestFinished } from 'vitest';

import { advanceClock } from './testing/clock';
import { temporaryFolder, useSandbox } from './testing/fixture';
import { signedFetch } from './testing/signedfetch';
import { startSandbox } from '.';

const { sandbox, client, database, fill } = await useSandbox({ samples: true });

function newFolder(): string {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

describe('the key', () => {
  it('must sign each request, at about the right time', async () => {
    const status = async (key: string, headers = {}) =>
      (await signedFetch({ endpoint: sandbox.endpoint, key }, 'GET', 'dbs', headers)).status;
    expect(await status(sandbox.key)).toBe(200);
    expect(await status('d3Jvbmc=')).toBe(401);
    expect(await status(sandbox.key, { 'x-ms-date': new Date(0).toUTCString() })).toBe(403);
    expect((await fetch(`${sandbox.endpoint}dbs`)).status).toBe(401);
  });

  it("guards the sandbox's own routes", async () => {
    const url = `${sandbox.endpoint}_sandbox/dbs/samples/colls/orders/split`;
    const response = await fetch(url, { method: 'POST', headers: { 'x-sandbox-key': 'wrong' } });
    expect(response.status).toBe(401);
  });
});

describe('the catalogue', () => {
  it.each([
    ['products', ['/category'], 200],
    ['orders', ['/region', '/customerId'], 300],
    ['telemetry', ['/deviceId'], 360],
    ['events', ['/type'], 400]
  ])('has the sample %s, in more than one range', async (name, paths, count) => {
    const container = client.database('samples').container(name);
    expect((await container.read()).resource?.partitionKey?.paths).toEqual(paths);
    expect((await container.items.readAll().fetchAll()).resources).toHaveLength(count);
    const first = await signedFetch(sandbox, 'GET', `${container.url}/docs`, {
      'x-ms-documentdb-partitionkeyrangeid': '0',
      'x-ms-max-item-count': '-1'
    });
    expect((await first.json())._count).toSatisfy((found: number) => found > 0 && found < count);
  });

  it('splits a container whose throughput is raised', async () => {
    const container = await fill();
    const { offer, resource } = await container.readOffer();
    await offer!.replace({
      ...resource,
      content: { ...resource!.content!, offerThroughput: 30_000 }
    });
    expect((await container.readOffer()).resource?.content?.offerThroughput).toBe(30_000);
    expect(await container.getFeedRanges()).toHaveLength(3);
  });

  it('makes a deleted container again, empty and with another id', async () => {
    const container = await fill([{ id: 'a' }]);
    const { resource: earlier } = await container.read();
    await container.delete();
    const { resource } = await database.containers.create({ id: container.id });
    expect(resource?._rid).not.toBe(earlier?._rid);
    expect((await container.items.readAll().fetchAll()).resources).toEqual([]);
  });

  it('gives the samples other ids in another sandbox', async () => {
    const other = await startSandbox({ folder: newFolder() });
    const ids = await Promise.all(
      [sandbox, other].map(async account => {
        const response = await signedFetch(account, 'GET', 'dbs/samples/colls/products');
        return (await response.json())._rid;
      })
    ).finally(other.close);
    expect(new Set(ids).size).toBe(2);
  });

  it('names what it lacks', async () => {
    const uniqueKeyPolicy = { uniqueKeys: [{ paths: ['/a'] }] };
    await expect(fill([], { uniqueKeyPolicy })).rejects.toThrow('uniqueKeys');
    const { storedProcedures } = (await fill()).scripts;
    await expect(storedProcedures.readAll().fetchAll()).rejects.toThrow(/not support.*sprocs/);
  });
});

describe('a restart', () => {
  const CHANGES = { 'a-im': 'Full-Fidelity Feed', 'if-none-match': '"0"' };

  it('keeps the key, items, ranges and feed, until the feed is a week old', async () => {
    const folder = newFolder();
    const first = await startSandbox({ folder, samples: false });
    const sdk = new CosmosClient({ endpoint: first.endpoint, key: first.key });
    const { database } = await sdk.databases.create({ id: 'd' });
    const { container } = await database.containers.create({ id: 'c', throughput: 30_000 });
    await container.items.create({ id: 'a' });
    sdk.dispose();
    await first.close();

    const afterRestart = async (resource: string, headers = {}) => {
      const { endpoint, close } = await startSandbox({ folder });
      const response = await signedFetch({ endpoint, key: first.key }, 'GET', resource, headers);
      return response.json().finally(close);
    };
    expect((await afterRestart('dbs')).Databases).toMatchObject([{ id: 'd' }]);
    expect((await afterRestart('dbs/d/colls/c/pkranges'))._count).toBe(3);
    expect((await afterRestart('dbs/d/colls/c/docs', CHANGES))._count).toBe(1);
    advanceClock(8 * 24 * 60 * 60);
    expect((await afterRestart('dbs/d/colls/c/docs', CHANGES)).message).toContain('retention');
    const latest = await afterRestart('dbs/d/colls/c/docs', { 'a-im': 'Incremental Feed' });
    expect(latest.Documents).toMatchObject([{ id: 'a' }]);
  });

  it('leaves a damaged file, or one of a later format, as it is', async () => {
    const folder = newFolder();
    const file = path.join(folder, 'sandbox.db');
    const later = new DatabaseSync(file);
    later.exec('PRAGMA user_version = 99');
    later.close();
    await expect(startSandbox({ folder })).rejects.toThrow('has format 99');
    fs.writeFileSync(file, 'not a database');
    await expect(startSandbox({ folder })).rejects.toThrow(file);
    expect(fs.readFileSync(file, 'utf8')).toBe('not a database');
  });
});
