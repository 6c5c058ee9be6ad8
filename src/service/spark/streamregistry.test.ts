import { afterEach, expect, it, vi } from 'vitest';

import { StreamRegistry } from './streamregistry';

const stream = (id: string) => ({
  id,
  label: id,
  state: 'running' as const,
  rows: 0,
  rowsPerSecond: 0
});
const { signal } = new AbortController();

afterEach(() => vi.useRealTimers());

it('passes a stop to the kernel that runs the stream', () => {
  const registry = new StreamRegistry();
  registry.report('k1', [stream('a')]);
  registry.report('k2', [stream('b')]);
  registry.requestStop('b');
  expect(registry.report('k1', [stream('a')])).toEqual([]);
  expect(registry.report('k2', [stream('b')])).toEqual(['b']);
  expect(() => registry.requestStop('c')).toThrow('not running');
});

it('answers a waiting list when something changes', async () => {
  const registry = new StreamRegistry();
  const { revision } = await registry.list(undefined, signal);
  const waiting = registry.list(revision, signal);
  registry.report('k', [stream('a'), { ...stream('b'), state: 'stopped' }]);
  expect((await waiting).streams).toEqual([stream('a')]);
});

it('forgets the streams of a kernel that has died', async () => {
  vi.useFakeTimers();
  const registry = new StreamRegistry();
  registry.report('k', [stream('a')]);
  vi.runAllTimers();
  expect((await registry.list(undefined, signal)).streams).toEqual([]);
});
