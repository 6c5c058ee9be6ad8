import { isJsonObject, type IJsonObject, type JsonValue } from '../common/json';
import type { ColumnType, IField, IStructType } from '../schema/storecolumns';

/**
 * Tells the items that are rows as they stand: they add nothing to the schema, and lose nothing.
 * Nearly all are, and this takes one pass that allocates nothing.
 */
export class ExactFit {
  /** @param _ignored The top-level properties that have no column and need none. */
  constructor(
    private readonly _root: IStructType,
    private readonly _ignored: ReadonlySet<string>
  ) {}

  fits(item: IJsonObject): boolean {
    return this._fitsStruct(item, this._root);
  }

  private _fitsStruct(object: IJsonObject, type: IStructType): boolean {
    const fields = this._fieldsOf(type);
    for (const name in object) {
      const value = object[name] ?? null;
      const column = fields.get(name);
      const fits = column
        ? this._fits(value, column.type)
        : (value === null && !name.startsWith('_')) ||
          (type === this._root && this._ignored.has(name));
      if (!fits) {
        return false;
      }
    }
    return true;
  }

  private _fits(value: JsonValue, type: ColumnType): boolean {
    switch (typeof value) {
      case 'string':
        return type === 'string' && value.isWellFormed();
      case 'number':
        return type === 'double' || (type === 'long' && Number.isSafeInteger(value));
      case 'boolean':
        return type === 'boolean';
    }
    if (value === null || typeof type === 'string') {
      return value === null;
    }
    return type.type === 'struct'
      ? isJsonObject(value) && this._fitsStruct(value, type)
      : Array.isArray(value) && value.every(element => this._fits(element, type.elementType));
  }

  /** By exact spelling. A struct only ever gains fields, so its length tells whether this is current. */
  private _fieldsOf(type: IStructType): Map<string, IField> {
    let fields = this._indexes.get(type);
    if (fields?.size !== type.fields.length) {
      fields = new Map(type.fields.map(column => [column.name, column]));
      this._indexes.set(type, fields);
    }
    return fields;
  }

  private readonly _indexes = new Map<IStructType, Map<string, IField>>();
}
