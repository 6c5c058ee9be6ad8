import { addAbortListener, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

import { GesturesError } from '../../core/common/errors';
import { Budget } from '../common/budget';
import { traffic } from './traffic';

const LEAST_SHARE = 0.05;
/** How long the rate takes to climb by the whole budget. */
const RECOVERY_MS = 300_000;
/** Requests that are sent together are throttled together, which counts once. */
const SAME_THROTTLING_MS = 1000;
/** How long a request goes unanswered before the account is checked. */
const SILENCE_MS = 5000;

export interface IMeterOptions {
  /** The RU/s to keep under. It can change at any time. */
  readonly budget: () => number;
  readonly signal: AbortSignal;
  readonly onThrottle: () => void;
  /** Makes an interactive request, which fails soon if the account is unreachable. */
  readonly checkAccount: () => Promise<unknown>;
}

/** Keeps a store's requests under its RU/s. Throttling halves the rate, which then climbs slowly. */
export class Meter {
  constructor(private readonly _options: IMeterOptions) {
    // Each range has a request that listens.
    setMaxListeners(0, _options.signal);
  }

  /** The RU/s that it allows now. */
  get rate(): number {
    return this._options.budget() * this._share;
  }

  /** A page size at which this many requests at once cost about half a second of the rate. */
  pageSize(requests: number): number {
    const affordable = Math.round((this.rate * 10) / requests);
    return Math.min(Math.max(affordable, 10), 1000);
  }

  async request<Page extends { readonly requestCharge: number }>(
    send: (signal: AbortSignal) => Promise<Page>
  ): Promise<Page> {
    // In steps, so that a budget that is raised meanwhile is not kept waiting for long.
    for (let wait = this._budget.debtMs; wait > 0; wait = this._budget.debtMs) {
      const { rate } = this;
      await sleep(Math.min(wait, 1000), undefined, { signal: this._options.signal });
      this._budget.forgiveBeyond((this._budget.debtMs * rate) / this.rate);
    }
    const page = await this._sendAsJob(send);
    this._budget.spend(page.requestCharge, this.rate);
    return page;
  }

  private get _share(): number {
    return Math.min(this._cut.share + Math.max(Date.now() - this._cut.at, 0) / RECOVERY_MS, 1);
  }

  /** A job hears of throttling, but also waits out an outage, which the status must not hide. */
  private async _sendAsJob<Page>(send: (signal: AbortSignal) => Promise<Page>): Promise<Page> {
    const { signal } = this._options;
    signal.throwIfAborted();
    const request = new AbortController();
    const listener = addAbortListener(signal, () => request.abort(signal.reason));
    const watchdog = setInterval(() => {
      void this._findOutage().then(outage => outage && request.abort(outage));
    }, SILENCE_MS).unref();
    const onThrottle = (): void => {
      watchdog.refresh();
      this._slowDown();
    };
    try {
      return await traffic.run({ onThrottle }, () => send(request.signal));
    } catch (error) {
      request.signal.throwIfAborted();
      if (error instanceof GesturesError && error.code === 'throttled') {
        this._slowDown();
      }
      throw error;
    } finally {
      clearInterval(watchdog);
      listener[Symbol.dispose]();
    }
  }

  /** Requests that wait at the same time share one check. */
  private _findOutage(): Promise<GesturesError | undefined> {
    return (this._check ??= traffic
      .exit(this._options.checkAccount)
      .then(
        () => undefined,
        (error: unknown) =>
          error instanceof GesturesError && error.code === 'unreachable' ? error : undefined
      )
      .finally(() => (this._check = undefined)));
  }

  private _slowDown(): void {
    if (Date.now() - this._cut.at >= SAME_THROTTLING_MS) {
      this._cut = { share: Math.max(this._share / 2, LEAST_SHARE), at: Date.now() };
    }
    this._options.onThrottle();
  }

  /** The share of the budget that the last throttling left, and when. */
  private _cut = { share: 1, at: 0 };
  private _check?: Promise<GesturesError | undefined>;
  private readonly _budget = new Budget(0.5);
}
