import { setTimeout as sleep } from 'node:timers/promises';

import { Budget } from '../budget';

/** Keeps a store's requests under its RU/s. */
export class Meter {
  constructor(
    private readonly _requestUnitsPerSecond: () => number,
    private readonly _signal: AbortSignal
  ) {}

  /** A page size at which this many requests at once cost about half a second of the budget. */
  pageSize(requests: number): number {
    const affordable = Math.round((this._requestUnitsPerSecond() * 10) / requests);
    return Math.min(Math.max(affordable, 10), 1000);
  }

  async request<Page extends { readonly requestCharge: number }>(
    send: (signal: AbortSignal) => Promise<Page>
  ): Promise<Page> {
    // In steps, so that a budget that is raised meanwhile is not kept waiting for long.
    for (let wait = this._budget.debtMs; wait > 0; wait = this._budget.debtMs) {
      const rate = this._requestUnitsPerSecond();
      await sleep(Math.min(wait, 1000), undefined, { signal: this._signal });
      this._budget.forgiveBeyond((this._budget.debtMs * rate) / this._requestUnitsPerSecond());
    }
    const page = await send(this._signal);
    this._budget.spend(page.requestCharge, this._requestUnitsPerSecond());
    return page;
  }

  private readonly _budget = new Budget(0.5);
}
