import {
  isJsonObject,
  jsonTypeOf,
  propertyOf,
  type JsonType,
  type JsonValue
} from '../common/json';

/** How many items the Schema tab and `cosmos.oltp` look at, unless told otherwise. */
export const DEFAULT_SAMPLE_SIZE = 1000;

/** What the sampled items hold at one path. */
export class Shape {
  /** Each type met, in order of first appearance, with the id of an item that has it. */
  readonly examples = new Map<JsonType, string | undefined>();
  readonly properties = new Map<string, Shape>();
  /** The shape of the elements, once an array here has had one. */
  elements?: Shape;
  /** How many items have this path. */
  count = 0;
  hasFraction = false;
  /** The lowest and highest of the integers that a double cannot hold. */
  bigIntegers?: { min: bigint; max: bigint };
  /** Whether one of those would come back from a double with other digits. */
  outgrowsDouble = false;

  /** The shape of a sample. Its own `count` is the number of items. */
  static of(items: Iterable<JsonValue>): Shape {
    const shape = new Shape();
    for (const item of items) {
      shape.add(item);
    }
    return shape;
  }

  /** Take one more item into a sample's shape. */
  add(item: JsonValue): void {
    const id = propertyOf(item, 'id');
    this._observe(item, this.count, typeof id === 'string' ? id : undefined);
  }

  private _observe(value: JsonValue, itemNumber: number, id: string | undefined): void {
    if (this._lastItemNumber !== itemNumber) {
      this._lastItemNumber = itemNumber;
      this.count++;
    }
    const type = jsonTypeOf(value);
    if (!this.examples.has(type)) {
      this.examples.set(type, id);
    }
    if (typeof value === 'number') {
      this.hasFraction ||= !Number.isSafeInteger(value);
    } else if (typeof value === 'bigint') {
      const { min, max } = this.bigIntegers ?? { min: value, max: value };
      this.bigIntegers = { min: value < min ? value : min, max: value > max ? value : max };
      this.outgrowsDouble ||= String(Number(value)) !== String(value);
    } else if (Array.isArray(value)) {
      for (const element of value) {
        (this.elements ??= new Shape())._observe(element, itemNumber, id);
      }
    } else if (isJsonObject(value)) {
      for (const [name, member] of Object.entries(value)) {
        const shape = this.properties.get(name) ?? new Shape();
        this.properties.set(name, shape);
        shape._observe(member, itemNumber, id);
      }
    }
  }

  private _lastItemNumber = -1;
}
