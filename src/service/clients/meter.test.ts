import { afterEach, beforeEach, expect, it, vi } from 'vitest';

import { GesturesError } from '../../core/common/errors';
import { Meter } from './meter';
import { traffic } from './traffic';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const FREE = { requestCharge: 0 };

function newMeter(checkAccount = () => Promise.resolve()): Meter {
  const { signal } = new AbortController();
  return new Meter({ budget: () => 1000, signal, onThrottle: () => undefined, checkAccount });
}

function throttle(meter: Meter): Promise<unknown> {
  return meter.request(() => {
    traffic.getStore()?.onThrottle?.(10);
    return Promise.resolve(FREE);
  });
}

/** A request that is answered after a minute, unless it is cancelled. */
function slowRequest(meter: Meter): Promise<unknown> {
  return meter.request(
    signal =>
      new Promise<typeof FREE>((resolve, reject) => {
        setTimeout(() => resolve(FREE), 60_000);
        signal.addEventListener('abort', () => reject(new Error('Cancelled')));
      })
  );
}

it('halves its rate once for requests that are throttled together, and recovers slowly', async () => {
  const meter = newMeter();
  await Promise.all([throttle(meter), throttle(meter), throttle(meter)]);
  const rateAfter = (minutes: number) => (vi.advanceTimersByTime(minutes * 60_000), meter.rate);
  expect([0, 1, 1, 60].map(rateAfter).map(Math.round)).toEqual([500, 700, 900, 1000]);
});

it('keeps a twentieth of the budget, however long the throttling lasts', async () => {
  const meter = newMeter();
  for (let second = 0; second < 20; second++) {
    vi.advanceTimersByTime(1000);
    await throttle(meter);
  }
  expect([meter.rate, meter.pageSize(1)]).toEqual([50, 500]);
});

it('slows down after a request that failed for throttling', async () => {
  const meter = newMeter();
  const refusal = new GesturesError('throttled', 'Too many requests.');
  await expect(meter.request(() => Promise.reject(refusal))).rejects.toBe(refusal);
  expect(meter.rate).toBe(500);
});

it('gives up after five seconds on an account that is unreachable', async () => {
  const outage = new GesturesError('unreachable', 'It refused the connection.');
  const outcome = slowRequest(newMeter(() => Promise.reject(outage))).catch(
    (error: unknown) => error
  );
  await vi.advanceTimersByTimeAsync(5000);
  expect(await outcome).toBe(outage);
});

it('waits for a slow request while the account can be reached', async () => {
  const outcome = slowRequest(newMeter());
  await vi.advanceTimersByTimeAsync(60_000);
  expect(await outcome).toBe(FREE);
});
