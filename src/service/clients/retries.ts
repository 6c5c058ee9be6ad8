// The one retry policy, for every API and every kind of request.
import { setTimeout as sleep } from 'node:timers/promises';

import { traffic } from './traffic';

export const MOST_RETRIES = 10;
const JOB_PATIENCE_MS = 120_000;
const INTERACTIVE_PATIENCE_MS = 30_000;
const FIRST_WAIT_MS = 20;
const LONGEST_WAIT_MS = 2000;

/** Backs off between the tries of one piece of work. Each method says whether to try again. */
export class Retries {
  constructor(private readonly _signal?: AbortSignal) {}

  /** After something that is known to pass, such as throttling or a split. Time is the limit. */
  async waitOut(askedMs = 0): Promise<boolean> {
    const job = traffic.getStore();
    const patience = job ? (job.patienceMs ?? JOB_PATIENCE_MS) : INTERACTIVE_PATIENCE_MS;
    const left = (this._deadline ??= Date.now() + patience) - Date.now();
    return left > 0 && this._wait(Math.min(Math.max(askedMs, this._backOff()), left));
  }

  /** After the account has throttled a request, which the job is told of. */
  afterThrottling(askedMs = 0): Promise<boolean> {
    traffic.getStore()?.onThrottle?.(askedMs);
    return this.waitOut(askedMs);
  }

  /** After a failure that may or may not pass. A slow one can count as several. */
  async afterFailure(weight = 1): Promise<boolean> {
    this._failures += weight;
    return this._failures <= MOST_RETRIES && this._wait(this._backOff());
  }

  /** Some of the work has been done, so the limits start again. */
  progressed(): void {
    this._deadline = undefined;
    this._failures = this._waits = 0;
  }

  /** Doubles, with jitter so that tasks do not come back together. */
  private _backOff(): number {
    return (
      Math.min(FIRST_WAIT_MS * 2 ** this._waits++, LONGEST_WAIT_MS) * (0.5 + Math.random() / 2)
    );
  }

  private _wait(ms: number): Promise<true> {
    return sleep(ms, true, { signal: this._signal });
  }

  private _deadline?: number;
  private _failures = 0;
  private _waits = 0;
}

/** The wait that the MongoDB and Cassandra APIs ask for in a message, as `RetryAfterMs=12`. */
export function retryAfterIn(message: string): number {
  return Number(/RetryAfterMs=(\d+)/.exec(message)?.[1] ?? 0);
}
