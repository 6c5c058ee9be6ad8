/** Holds a container, or a database that its containers share, to its RU/s. */
export class Throttle {
  /** The RU that may be spent now. It saves up one second's worth, and a request can overdraw it. */
  balance(ratePerSecond: number): number {
    const now = Date.now();
    this._spent = Math.max(this._spent - ((now - this._at) / 1000) * ratePerSecond, 0);
    this._at = now;
    return ratePerSecond - this._spent;
  }

  spend(requestUnits: number): void {
    this._spent += requestUnits;
  }

  private _spent = 0;
  private _at = Date.now();
}
