import { Binary, BSONRegExp, Decimal128, Double, Long, ObjectId } from 'mongodb';
import { describe, expect, it, onTestFinished } from 'vitest';

import { python } from '../../../scripts/shell.mjs';
import { createContext } from '../routes/context';
import { StorePager, waitForSnapshot } from '../store/reading';
import { temporaryFolders } from '../testing/folders';
import { whyMissing } from '../testing/tools';
import { parseMongoUrl } from './connectionstring';
import { ChangeLog } from './testing/changelog';
import { THROTTLED } from './testing/cosmosproxy';
import { useFerretDb } from './testing/fixture';

const missing = whyMissing('go');
const ADDRESS = { link: 'mongo', container: 'c' };

describe.skipIf(missing)(`the store of a collection${missing ? `: ${missing}` : ''}`, () => {
  const newDatabase = useFerretDb();
  const newFolder = temporaryFolders();

  function openHome(url: string) {
    const home = newFolder();
    let context = createContext(home, python);
    const { database = '', ...account } = parseMongoUrl(url);
    context.links.add({ ...account, database, name: ADDRESS.link, readOnly: true });
    onTestFinished(() => context.stores.close());
    const store = () => context.stores.get(ADDRESS);
    /** The rows after a sync, as the preview has them. */
    const rows = async () => {
      await store().sync();
      const snapshot = await waitForSnapshot(store(), new AbortController().signal);
      const pager = new StorePager(store(), snapshot, 100);
      const found = [];
      while (pager.hasMore) {
        found.push(...(await pager.next()).items);
      }
      return found as { _id: { int32: number }; n: { int32: number } }[];
    };
    return {
      store,
      rows,
      stores: () => context.stores,
      numbers: async () =>
        Object.fromEntries((await rows()).map(({ _id, n }) => [_id.int32, n.int32])),
      restart() {
        context.stores.close();
        context = createContext(home, python);
        context.stores.resume();
      }
    };
  }

  it("has BSON's suffixes, and counts what it leaves out", async () => {
    const hex = '65f0a1b2c3d4e5f6ff008081';
    const { url } = await newDatabase([
      {
        _id: new ObjectId(hex),
        id: 'mine',
        cost: new Double(4),
        big: Long.fromString('9007199254740993'),
        at: new Date('1815-12-10T01:02:03.004Z'),
        parts: [{ blob: new Binary(Buffer.of(0, 255)) }, null, 'x'],
        pattern: new BSONRegExp('^a')
      }
    ]);
    const { stores, store, rows } = openHome(url);
    await expect(stores().enable(ADDRESS, { representation: 'well-defined' })).rejects.toThrow(
      /always full-fidelity/
    );
    await stores().enable(ADDRESS, {});
    expect(await rows()).toMatchObject([
      {
        id: btoa(hex),
        _id: { objectId: hex },
        cost: { float64: 4 },
        big: { int64: 9007199254740993n },
        at: { date: '1815-12-10T01:02:03.004000Z' },
        parts: { array: [{ object: { blob: { binary: '00ff' } } }, { NULL: 0 }, { string: 'x' }] }
      }
    ]);
    const losses = store().status.losses.map(({ rule, path, exampleId }) => [
      rule,
      path,
      exampleId
    ]);
    expect(losses.sort()).toEqual([
      ['replaced-id', 'id', hex],
      ['unsupported-type', 'pattern', hex]
    ]);
  });

  it('rescans where there is no change stream, and writes only what has changed', async () => {
    const { url, collection } = await newDatabase([1, 2, 3].map(n => ({ _id: n, n })));
    const { stores, store, numbers, restart } = openHome(url);
    await stores().enable(ADDRESS, {});
    expect(await numbers()).toEqual({ 1: 1, 2: 2, 3: 3 });
    await collection.updateOne({ _id: 1 }, { $set: { n: 10 } });
    await collection.deleteOne({ _id: 2 });
    // With no request to sync.
    await expect.poll(() => store().status.rows, { timeout: 60_000 }).toBe(2);
    expect(await numbers()).toEqual({ 1: 10, 3: 3 });

    const { version } = store().status;
    restart();
    await store().sync();
    expect(store().status.version).toBe(version);

    stores().close();
    await collection.deleteOne({ _id: 3 });
    await collection.insertOne({ _id: 4, n: 4 });
    restart();
    await store().firstRound;
    expect(store().status.rows).toBe(2);
    expect(await numbers()).toEqual({ 1: 10, 4: 4 });

    await collection.drop();
    await expect(store().sync()).rejects.toThrow(/no collection "c"/);
    expect(store().status).toMatchObject({ state: 'detached', rows: 2 });
  });

  it("follows a change stream in Cosmos DB's form, resumes it, and scans when it cannot", async () => {
    const { url, collection, proxy } = await newDatabase([1, 2].map(n => ({ _id: n, n })));
    const log = new ChangeLog();
    let scans = 0;
    proxy.interceptors.push(log.intercept, command => {
      scans += command.find && !command.projection && !command.limit ? 1 : 0;
      return undefined;
    });
    const write = async (_id: number, n: number): Promise<void> => {
      await collection.replaceOne({ _id }, { n }, { upsert: true });
      // FerretDB stores no Decimal128, but the stream can show one.
      log.documents.push({ _id, n, price: Decimal128.fromString('1.5') }, null);
    };
    const { stores, store, numbers, restart } = openHome(url);
    await stores().enable(ADDRESS, {});
    expect(await numbers()).toEqual({ 1: 1, 2: 2 });
    await write(1, 10);
    await write(3, 3);
    await collection.deleteOne({ _id: 2 });
    expect(await numbers()).toEqual({ 1: 10, 3: 3 });
    expect(store().status.losses).toMatchObject([
      { rule: 'unsupported-type', path: 'price', count: 2 }
    ]);

    stores().close();
    await write(4, 4);
    restart();
    expect(await numbers()).toEqual({ 1: 10, 3: 3, 4: 4 });
    expect(scans).toBe(1);

    stores().close();
    await write(5, 5);
    log.keptFrom = log.documents.length;
    restart();
    expect(await numbers()).toEqual({ 1: 10, 3: 3, 4: 4, 5: 5 });
    expect(scans).toBe(2);
  });

  it('takes up a change stream once the server has one', async () => {
    const { url, collection, proxy } = await newDatabase([1, 2].map(n => ({ _id: n, n })));
    const { stores, numbers } = openHome(url);
    await stores().enable(ADDRESS, {});
    expect(await numbers()).toEqual({ 1: 1, 2: 2 });
    await collection.deleteOne({ _id: 2 });
    await collection.insertOne({ _id: 3, n: 3 });
    const log = new ChangeLog();
    proxy.interceptors.push(log.intercept);
    expect(await numbers()).toEqual({ 1: 1, 3: 3 });
    // No scan would find this.
    log.documents.push({ _id: 1, n: 10 });
    expect(await numbers()).toEqual({ 1: 10, 3: 3 });
  });

  it('is not current while a throttled stream gives empty pages, even after a restart', async () => {
    const { cosmosUrl, proxy } = await newDatabase([{ _id: 1, n: 1 }]);
    const log = new ChangeLog();
    const batchSizes: number[] = [];
    proxy.interceptors.push(command => {
      if (command.getMore) {
        batchSizes.push(Number(command.batchSize));
      }
      return log.intercept(command);
    });
    const { stores, store, numbers, restart } = openHome(cosmosUrl);
    await stores().enable(ADDRESS, {});
    expect(await numbers()).toEqual({ 1: 1 });
    log.documents.push({ _id: 1, n: 2 });
    expect(await numbers()).toEqual({ 1: 2 });
    expect(batchSizes.at(-1)).toBe(1000);

    log.isThrottled = true;
    log.documents.push({ _id: 1, n: 3 });
    await expect.poll(() => store().status.state, { timeout: 60_000 }).toBe('syncing');
    restart();
    await store().firstRound;
    expect(store().status.state).toBe('failed');
    expect(store().status.problem).toMatch(/throttling the collection's change stream/);

    log.isThrottled = false;
    expect(await numbers()).toEqual({ 1: 3 });
    expect(store().status.state).toBe('current');
    expect(batchSizes.at(-1)).toBeLessThan(1000);
  });

  it('asks for less after error 16500', async () => {
    const { url, proxy } = await newDatabase([{ _id: 1, n: 1 }]);
    const { stores, numbers } = openHome(url);
    await (await stores().enable(ADDRESS, {})).sync();
    const batchSizes: number[] = [];
    proxy.interceptors.push(command =>
      command.find && batchSizes.push(Number(command.batchSize)) === 1 ? THROTTLED : undefined
    );
    expect(await numbers()).toEqual({ 1: 1 });
    expect(batchSizes.at(-1)).toBeLessThan(batchSizes[0] ?? 0);
  });

  it('estimates a day of polls or of rescans, and of comparisons', async () => {
    const { cosmosUrl, proxy } = await newDatabase([{ _id: 1, n: 1 }]);
    const { stores } = openHome(cosmosUrl);
    proxy.interceptors.push(command =>
      command.getLastRequestStatistics ? { ok: 1, RequestCharge: 3 } : undefined
    );
    expect(await stores().estimate(ADDRESS)).toMatchObject({
      upkeep: { poll: 0, rescan: 3, comparison: 6 },
      requestUnitsPerDay: { polling: 3 * 17_280, comparison: 6 * 24 }
    });
    proxy.interceptors.unshift(new ChangeLog().intercept);
    expect(await stores().estimate(ADDRESS)).toMatchObject({
      upkeep: { poll: 2, rescan: 0, comparison: 2 },
      requestUnitsPerDay: { polling: 2 * 17_280, comparison: 2 * 24 }
    });
  });
});
