/** A small seeded generator, so that samples and faults can be repeated. */
export class Random {
  constructor(private _state: number) {}

  /** A number in `[0, 1)`, from a Weyl sequence whose bits are mixed. */
  next(): number {
    this._state = (this._state + 0x9e3779b9) | 0;
    let bits = Math.imul(this._state ^ (this._state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  /** A whole number between the bounds, both included. */
  integer(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  decimal(low: number, high: number, digits: number): number {
    return round(low + this.next() * (high - low), digits);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.integer(0, options.length - 1)] as T;
  }
}

export function round(value: number, digits: number): number {
  return Number(value.toFixed(digits));
}
