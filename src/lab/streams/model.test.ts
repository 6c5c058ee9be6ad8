import { beforeEach, describe, expect, it, vi } from 'vitest';

import { GesturesError } from '../../core/common/errors';
import { ManualClient } from '../testing/client';
import { StreamsModel } from './model';

const STREAM = { id: 's', label: 'a → b', state: 'running', rows: 1, rowsPerSecond: 1 } as const;

let client: ManualClient;
let model: StreamsModel;

async function nextPoll() {
  await vi.waitFor(() => expect(client.pending).toHaveLength(1), { timeout: 20_000 });
  return client.pending[0]!;
}

beforeEach(() => {
  client = new ManualClient();
  model = new StreamsModel(client);
});

describe('watch', () => {
  it('shares one request, which waits beyond the last revision until the last watcher leaves', async () => {
    const [first, second] = [model.watch(), model.watch()];
    await nextPoll();
    await client.reply('streams/list', { revision: 'r1', streams: [STREAM] });
    expect(model.streams).toEqual({ status: 'ready', value: [STREAM] });

    const { request, signal } = await nextPoll();
    expect(request).toEqual({ after: 'r1' });
    first();
    first();
    expect(signal?.aborted).toBe(false);
    second();
    expect(signal?.aborted).toBe(true);
  });

  it('starts afresh after a pause', async () => {
    const unwatch = model.watch();
    await nextPoll();
    unwatch();
    const again = model.watch();
    await client.reply('streams/list', new Error('Aborted.'));
    expect((await nextPoll()).signal?.aborted).toBe(false);
    expect(model.streams.status).toBe('loading');
    again();
  });

  it('tells of a failure and recovers', async () => {
    const unwatch = model.watch();
    await nextPoll();
    await client.reply('streams/list', new Error('Gone.'));
    expect(model.streams).toEqual({ status: 'failed', message: 'Gone.' });
    await nextPoll();
    await client.reply('streams/list', { revision: 'r1', streams: [] });
    expect(model.streams.status).toBe('ready');
    unwatch();
  });
});

describe('stop', () => {
  it('takes a stream that has ended for stopped', async () => {
    const stopped = model.stop('s');
    expect(model.isStopping('s')).toBe(true);
    await client.reply('streams/stop', new GesturesError('not-found', 'Not running.'));
    await expect(stopped).resolves.toBeUndefined();
  });

  it('can be tried again after a failure', async () => {
    const stopped = model.stop('s');
    client.take('streams/stop').reject(new Error('Gone.'));
    await expect(stopped).rejects.toThrow('Gone.');
    expect(model.isStopping('s')).toBe(false);
  });
});
