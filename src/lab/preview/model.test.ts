import { beforeEach, describe, expect, it } from 'vitest';

import { ManualClient } from '../testing/client';
import { PreviewModel } from './model';

let client: ManualClient;
let model: PreviewModel;

function page(items: number[], cursor?: string) {
  return { items, requestCharge: 1.5, more: cursor !== undefined, capped: false, cursor };
}

beforeEach(() => {
  client = new ManualClient();
  model = new PreviewModel({
    address: { link: 'shop', container: 'orders' },
    client,
    settings: { previewLimit: 2, previewMaxRequestCharge: 50 }
  });
  void model.run();
});

describe('run', () => {
  it('replaces a query that is under way, whose reply is then ignored', async () => {
    void model.run('SELECT VALUE 2');
    expect(client.pending.map(({ signal }) => signal?.aborted)).toEqual([true, false]);
    await client.reply('items/preview', page([1]));
    expect(model.results).toMatchObject({ status: 'loading', items: [] });
    await client.reply('items/preview', page([2]));
    expect(model.results).toMatchObject({ status: 'ready', items: [2], complete: true });
  });
});

describe('setFromStore', () => {
  it('sends no query to the store, and has it again for the live container', () => {
    void model.run('SELECT VALUE 2');
    void model.setFromStore(true);
    expect(client.pending.at(-1)?.request).toMatchObject({ fromStore: true });
    expect(client.pending.at(-1)?.request).not.toHaveProperty('query');
    void model.setFromStore(false);
    expect(client.pending.at(-1)?.request).toMatchObject({ query: 'SELECT VALUE 2' });
  });
});

describe('loadMore', () => {
  beforeEach(() => client.reply('items/preview', page([1, 2], 'next')));

  it('adds items and RU, under the cap of the moment, and uses a cursor once', async () => {
    model.setMaxRequestCharge(5);
    void model.loadMore();
    void model.loadMore();
    expect(client.pending).toMatchObject([
      { request: { cursor: 'next', limit: 2, maxRequestCharge: 5 } }
    ]);
    await client.reply('items/more', page([3]));
    expect(model.results).toMatchObject({ items: [1, 2, 3], requestCharge: 3, complete: true });
  });

  it('keeps earlier pages when it fails', async () => {
    void model.loadMore();
    await client.reply('items/more', new Error('Throttled.'));
    expect(model.results).toMatchObject({ status: 'failed', error: 'Throttled.', items: [1, 2] });
  });

  it('keeps earlier pages when it is cancelled, and does not call them complete', async () => {
    void model.loadMore();
    model.cancel();
    await client.reply('items/more', page([3]));
    expect(model.results).toMatchObject({ status: 'cancelled', items: [1, 2], complete: false });
    expect(model.canLoadMore).toBe(false);
  });
});

describe('close', () => {
  it('aborts the query and the sample', () => {
    void model.sample();
    model.close();
    expect(client.pending.map(({ signal }) => signal?.aborted)).toEqual([true, true]);
  });
});

describe('applyView', () => {
  const above = (value: number) => [{ path: ['n'], operator: '>', value } as const];

  it('replaces the filters that it added before, and takes them out again', () => {
    for (const filters of [above(1), above(2)]) {
      model.grid.update({ filters });
      void model.applyView();
    }
    expect(client.pending.at(-1)?.request).toMatchObject({
      query: 'SELECT * FROM c WHERE c.n > 2'
    });
    expect(model.baseQuery).toBe('SELECT * FROM c');
    model.grid.update({ filters: [] });
    void model.applyView();
    expect([model.query, model.hasAppliedView]).toEqual(['SELECT * FROM c', false]);
  });

  it('gives way to a query that the user types', () => {
    model.grid.update({ filters: above(1) });
    void model.applyView();
    void model.run('SELECT VALUE 2');
    expect([model.baseQuery, model.grid.state.filters]).toEqual(['SELECT VALUE 2', []]);
  });
});
