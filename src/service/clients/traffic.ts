// The limits and counters of the job that a request belongs to.
import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';

import pLimit from 'p-limit';

import { countOf } from '../../core/common/text';
import { Budget } from '../common/budget';

/** About what one request at a time can draw. */
const RU_PER_CONNECTION = 5000;

export interface ITraffic {
  readonly cap?: RateCap;
  readonly headers?: Readonly<Record<string, string>>;
  readonly tally?: WriteTally;
  /** How long to wait out throttling, a split or a replica that lags, if not the usual time. */
  readonly patienceMs?: number;
  readonly onCharge?: (requestUnits: number) => void;
  readonly onThrottle?: (waitMs: number) => void;
}

/** The job that the running code works for. A request with no job is interactive. */
export const traffic = new AsyncLocalStorage<ITraffic>();

export class WriteTally {
  written = 0;
  /** The requests with no answer that says whether they were applied. Each tells its size. */
  readonly unanswered = new Set<() => number>();

  describe(noun: string): string {
    const written = `${countOf(this.written, noun)} ${this.written === 1 ? 'was' : 'were'} written`;
    const unsure = [...this.unanswered].reduce((sum, size) => sum + size(), 0);
    const more = `, and up to ${unsure.toLocaleString('en-US')} more may have been`;
    return `${written}${unsure > 0 ? more : ''}.`;
  }
}

/** Keeps the requests of several tasks, together, under some RU/s. */
export class RateCap {
  constructor(readonly requestUnitsPerSecond: number) {
    this._limit = pLimit(Math.ceil(requestUnitsPerSecond / RU_PER_CONNECTION));
  }

  /** How many items of a usual cost make a request that takes a quarter of a second's worth. */
  itemsPerRequest(requestUnitsEach: number): number {
    return Math.max(Math.floor(this.requestUnitsPerSecond / 4 / requestUnitsEach), 1);
  }

  run<T>(
    send: () => Promise<T>,
    chargeOf: (result: T) => number,
    signal?: AbortSignal
  ): Promise<T> {
    return this._limit(async () => {
      await sleep(this._budget.debtMs, undefined, { signal });
      const result = await send();
      this._budget.spend(chargeOf(result), this.requestUnitsPerSecond);
      return result;
    });
  }

  private readonly _budget = new Budget(0.25);
  private readonly _limit;
}
