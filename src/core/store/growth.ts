// Adds an item's properties and types to a store's schema.
import { isJsonObject, type IJsonObject, type JsonValue } from '../common/json';
import {
  field,
  struct,
  type ColumnType,
  type IField,
  type IStructType,
  type ScalarType
} from '../schema/storecolumns';
import { SUFFIX_TYPES } from './bson';

export const MAX_PROPERTIES = 1000;

const LONG_LIMIT = 2n ** 63n;

/** Whether there is more to a value than nulls and empty objects or arrays. */
export function hasContent(value: JsonValue): boolean {
  return typeof value === 'object' ? value !== null && Object.values(value).some(hasContent) : true;
}

/** Arrow's names are UTF-8 that ends at a NUL. */
export function canNameColumn(name: string): boolean {
  return name.isWellFormed() && !name.includes('\0');
}

export function scalarTypeOf(value: JsonValue): ScalarType | undefined {
  switch (typeof value) {
    case 'string':
      return 'string';
    case 'boolean':
      return 'boolean';
    case 'number':
      return Number.isSafeInteger(value) ? 'long' : 'double';
    case 'bigint':
      return value >= -LONG_LIMIT && value < LONG_LIMIT ? 'long' : 'double';
    default:
      return undefined;
  }
}

/** The type that a value with content gives a new column. Its structs have no fields yet. */
function firstType(value: JsonValue): ColumnType {
  if (Array.isArray(value)) {
    return {
      type: 'array',
      elementType: firstType(value.find(hasContent) ?? null),
      containsNull: true
    };
  }
  return scalarTypeOf(value) ?? struct([]);
}

/** A place in the schema with a value for it. `isWrapper` marks a full-fidelity struct of types. */
interface IVisit {
  readonly holder: { type: ColumnType };
  readonly value: JsonValue;
  readonly isWrapper: boolean;
}

/** A schema that items add to, until it has its 1,000 properties. */
export class GrowingSchema {
  /**
   * @param root Changed in place. It keeps structs that got no field before the limit was reached.
   * @param properties How many properties it has.
   */
  constructor(
    readonly root: IStructType,
    public properties: number,
    private readonly _isFullFidelity: boolean
  ) {}

  /** Whether an integer column has become a double, so that the rows so far must be rewritten. */
  hasWidened = false;

  /** The field of this name in any letter case. */
  find(parent: IStructType, name: string): IField | undefined {
    return this._indexOf(parent).get(name.toLowerCase());
  }

  /** Add an item's properties level by level, so that the limit cuts off the deepest. */
  add(item: IJsonObject): void {
    const queue: IVisit[] = [{ holder: { type: this.root }, value: item, isWrapper: false }];
    for (const visit of queue) {
      const { holder, value } = visit;
      const { type } = holder;
      if (typeof type === 'string') {
        if (type === 'long' && scalarTypeOf(value) === 'double') {
          holder.type = 'double';
          this.hasWidened = true;
        }
      } else if (type.type === 'struct' && isJsonObject(value)) {
        this._addProperties(type, value, visit.isWrapper, queue);
      } else if (type.type === 'array' && Array.isArray(value)) {
        const elements = {
          get type() {
            return type.elementType;
          },
          set type(widened) {
            type.elementType = widened;
          }
        };
        value.forEach(element =>
          queue.push({ holder: elements, value: element, isWrapper: this._isFullFidelity })
        );
      }
    }
  }

  private _addProperties(
    parent: IStructType,
    object: IJsonObject,
    isWrapper: boolean,
    queue: IVisit[]
  ): void {
    const seen = new Set<string>();
    for (const [name, value] of Object.entries(object)) {
      if (!hasContent(value) || seen.has(name.toLowerCase())) {
        continue;
      }
      seen.add(name.toLowerCase());
      let holder = this.find(parent, name);
      if (!holder && this.properties < MAX_PROPERTIES && canNameColumn(name)) {
        holder = field(name, (isWrapper ? SUFFIX_TYPES.get(name) : undefined) ?? firstType(value));
        parent.fields.push(holder);
        this._indexOf(parent).set(name.toLowerCase(), holder);
        // In full fidelity it is each pair of a property and a type that counts.
        this.properties += this._isFullFidelity && !isWrapper ? 0 : 1;
      }
      if (holder) {
        queue.push({ holder, value, isWrapper: this._isFullFidelity && !isWrapper });
      }
    }
  }

  private _indexOf(parent: IStructType): Map<string, IField> {
    let index = this._indexes.get(parent);
    if (!index) {
      index = new Map(parent.fields.map(child => [child.name.toLowerCase(), child]));
      this._indexes.set(parent, index);
    }
    return index;
  }

  private readonly _indexes = new Map<IStructType, Map<string, IField>>();
}
