import { afterEach, beforeEach, expect, it, vi } from 'vitest';

import { Budget } from '../common/budget';
import { SyncSchedule } from './schedule';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it('backs off while nothing changes, and comes back with a change', () => {
  const schedule = new SyncSchedule();
  const pauseAfter = (seconds: number, changed = false) => {
    vi.advanceTimersByTime(seconds * 1000);
    schedule.succeeded({ changed, isFirstCopy: false });
    return schedule.pauseMs;
  };
  expect([pauseAfter(1), pauseAfter(29), pauseAfter(3600), pauseAfter(1, true)]).toEqual([
    500, 1500, 5000, 500
  ]);
});

it('waits twice as long after each failure, up to two minutes', () => {
  const schedule = new SyncSchedule();
  const pauses = Array.from({ length: 9 }, () => (schedule.failed(), schedule.pauseMs / 1000));
  expect(pauses).toEqual([1, 2, 4, 8, 16, 32, 64, 120, 120]);
});

it('lets no more be spent than the rate allows, however long it was idle', () => {
  const budget = new Budget(0.5);
  vi.advanceTimersByTime(3_600_000);
  const start = Date.now();
  for (let request = 0; request < 100; request++) {
    budget.spend(30, 200);
    vi.advanceTimersByTime(budget.debtMs);
  }
  expect(Date.now() - start).toBe((3000 / 200 - 0.5) * 1000);
});
