import { afterEach, beforeEach, describe, expect, it } from 'vitest';

import type { StoreStatus } from '../../core/contract/stores';
import { DEFAULT_SETTINGS } from '../../core/store/settings';
import { LINK } from '../../core/testing/requests';
import { strayStores } from '../panel/strays';
import { ManualClient } from '../testing/client';
import { LinksModel } from './links';
import { StoresModel } from './stores';

const ORDERS = { link: 'shop', container: 'orders' };

let client: ManualClient;
let model: StoresModel;
let unwatch: () => void;

function status(changes: Partial<StoreStatus> = {}): StoreStatus {
  return {
    ...ORDERS,
    path: 'table',
    version: 0,
    rows: 1,
    state: 'current',
    losses: [],
    lostValues: 0,
    readOptions: {},
    settings: DEFAULT_SETTINGS,
    ...changes
  };
}

function list(...stores: StoreStatus[]): Promise<void> {
  return client.reply('stores/list', { revision: 'r1', now: 5000, stores });
}

beforeEach(() => {
  client = new ManualClient();
  model = new StoresModel(client);
  unwatch = model.watch();
});

afterEach(() => unwatch());

describe('watch', () => {
  it("tells the lag by the service's clock, and none before the first copy is whole", async () => {
    await list(status({ caughtUpAt: 2000 }), status({ container: 'new', state: 'copying' }));
    expect(model.stores.map(({ lag }) => lag)).toEqual([3000, undefined]);
  });

  it('waits for the next revision, until the last watcher leaves', async () => {
    await list(status());
    await expect.poll(() => client.pending).toMatchObject([{ request: { after: 'r1' } }]);
    model.watch()();
    expect(client.pending[0]?.signal?.aborted).toBe(false);
    unwatch();
    expect(client.pending[0]?.signal?.aborted).toBe(true);
  });

  it('calls no store current while the service does not answer', async () => {
    await list(status());
    await client.reply('stores/list', new Error('Gone.'));
    expect(model.find(ORDERS)).toBeUndefined();
  });
});

describe('sync', () => {
  it('marks the store until it ends, even by failing', async () => {
    await list(status());
    const outcome = model.sync(ORDERS).catch(String);
    expect(model.find(ORDERS)?.isSyncRequested).toBe(true);
    await client.reply('stores/sync', new Error('The disk is full.'));
    expect(await outcome).toContain('The disk is full.');
    expect(model.find(ORDERS)?.isSyncRequested).toBe(false);
  });
});

describe('strayStores', () => {
  it('has the stores whose container is gone or cannot be listed, or whose link is gone', async () => {
    const gone = { state: 'detached', problem: 'Gone.' } as const;
    await list(status(), status({ ...gone, container: 'old' }), status({ ...gone, link: 'past' }));
    const links = new LinksModel(client);
    const strays = (link?: string) =>
      strayStores(model.stores, links, link).map(store => `${store.link}/${store.container}`);
    void links.refreshLinks();
    await client.reply('links/list', [LINK]);
    expect(strays()).toEqual(['past/orders']);

    void links.list('shop');
    expect(strays('shop')).toEqual([]);
    await client.reply('sandbox/feeds', []);
    await client.reply('containers/list', new Error('Unreachable.'));
    expect(strays('shop')).toEqual(['shop/old', 'shop/orders']);

    void links.list('shop');
    await client.reply('sandbox/feeds', []);
    await client.reply('containers/list', [
      { name: 'orders', partitionKey: ['/id'], throughput: { kind: 'serverless' } }
    ]);
    expect(strays('shop')).toEqual(['shop/old']);
    links.setFilter('ord');
    expect([strays('shop'), strays()]).toEqual([[], ['past/orders']]);
  });
});
