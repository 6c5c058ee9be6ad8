interface IExpiring<Value> {
  readonly value: Value;
  /** When to get another, in milliseconds since the epoch. */
  readonly until: number;
}

/** Values that last a while. Callers share a fetch that is under way, and a failure is not kept. */
export class ExpiringCache<Value> {
  async get(key: string, fetch: () => Promise<IExpiring<Value>>): Promise<Value> {
    const known = this._entries.get(key);
    if (known && Date.now() < known.until) {
      return known.value;
    }
    const fetched = fetch();
    const entry = { value: fetched.then(({ value }) => value), until: Infinity };
    this._entries.set(key, entry);
    fetched.then(
      ({ until }) => (entry.until = until),
      () => (entry.until = 0)
    );
    return entry.value;
  }

  clear(): void {
    this._entries.clear();
  }

  private readonly _entries = new Map<string, IExpiring<Promise<Value>>>();
}
