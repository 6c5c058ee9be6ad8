/** A map that holds only the entries that were set most recently. */
export class RecentMap<Key, Value> extends Map<Key, Value> {
  constructor(private readonly _capacity: number) {
    super();
  }

  override set(key: Key, value: Value): this {
    this.delete(key);
    super.set(key, value);
    const oldest = this.keys().next();
    if (!oldest.done && this.size > this._capacity) {
      this.delete(oldest.value);
    }
    return this;
  }
}
