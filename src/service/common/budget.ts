/** Keeps something under a rate: each spending must be waited out before the next. */
export class Budget {
  /** @param _burstSeconds How many seconds' worth of the rate can be saved up while idle. */
  constructor(private readonly _burstSeconds: number) {}

  spend(amount: number, ratePerSecond: number): void {
    const start = Math.max(this._paidUntil, Date.now() - this._burstSeconds * 1000);
    this._paidUntil = start + (amount / ratePerSecond) * 1000;
  }

  /** How long to wait before spending more. */
  get debtMs(): number {
    return Math.max(this._paidUntil - Date.now(), 0);
  }

  /** Let go of any debt beyond some milliseconds. */
  forgiveBeyond(ms: number): void {
    this._paidUntil = Math.min(this._paidUntil, Date.now() + ms);
  }

  private _paidUntil = -Infinity;
}
