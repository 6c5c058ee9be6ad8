import * as z from 'zod';

import { childPath } from '../common/itemrules';
import { isJsonObject, type IJsonObject, type JsonValue } from '../common/json';
import {
  RESERVED_PREFIX,
  SYSTEM_COLUMNS,
  field,
  filterFields,
  struct,
  structType,
  type ColumnType,
  type IField,
  type IStructType,
  type Representation
} from '../schema/storecolumns';
import { encodeId, wrapDocument } from './bson';
import { limitDepth } from './depth';
import { ExactFit } from './fit';
import { wrapProperties } from './fullfidelity';
import { GrowingSchema, canNameColumn, hasContent, scalarTypeOf } from './growth';
import type { ILoss } from './losses';

/** A representation. MongoDB's documents have a full fidelity of their own. */
export type Layout = Representation | 'bson';

/** How many levels get columns of their own. Full fidelity takes two columns for each. */
const TYPED_LEVELS: Record<Layout, number> = { 'well-defined': 30, 'full-fidelity': 15, bson: 15 };
/** A suffix decides on these, and its values always fit. */
const BSON_TYPES = new Set<ColumnType>(['integer', 'binary', 'timestamp']);
const NOT_KEPT = new Set(['_self', '_attachments', '_lsn']);

/** All that a shaper has learnt, which a store saves with each commit. */
export const savedSchema = z.object({ root: structType, properties: z.int() });
export type SavedSchema = z.infer<typeof savedSchema>;

export interface IShapedItem {
  /** It can be the item itself, with properties that have no column and are to be ignored. */
  readonly row: IJsonObject;
  readonly losses: readonly ILoss[];
}

/** Turns items into the rows of an analytical store, in the order in which they arrive. */
export class ItemShaper {
  constructor(
    private readonly _layout: Layout,
    saved?: SavedSchema
  ) {
    // Parsing copies it, and the caller's own must stay as it was.
    const { root, properties } = saved ? savedSchema.parse(saved) : emptySchema(_layout);
    this._schema = new GrowingSchema(root, properties, _layout !== 'well-defined');
    this._exact = _layout === 'well-defined' ? new ExactFit(root, NOT_KEPT) : undefined;
  }

  get saved(): SavedSchema {
    return { root: this._schema.root, properties: this._schema.properties };
  }

  get hasWidened(): boolean {
    return this._schema.hasWidened;
  }

  shape(item: IJsonObject): IShapedItem {
    const losses: ILoss[] = [];
    if (this._exact?.fits(item)) {
      return { row: item, losses };
    }
    const prepared =
      this._layout === 'bson' ? this._prepareDocument(item, losses) : this._prepare(item, losses);
    this._schema.add(prepared);
    return { row: this._fitObject(prepared, this._schema.root, '', losses), losses };
  }

  /** Put `id` and the system columns first, so that no property in another case displaces them. */
  private _prepare(item: IJsonObject, losses: ILoss[]): IJsonObject {
    const { id = null, _rid = null, _ts = null, _etag = null, ...rest } = item;
    const limited = this._limit(rest, losses, NOT_KEPT);
    const isWrapped = this._layout === 'full-fidelity';
    return { id, _rid, _ts, _etag, ...(isWrapped ? wrapProperties(limited) : limited) };
  }

  private _prepareDocument({ id, ...rest }: IJsonObject, losses: ILoss[]): IJsonObject {
    const { _id = null } = rest;
    // An id that only repeats _id, as after an import, is no loss.
    if (id !== undefined && id !== _id) {
      losses.push({ rule: 'replaced-id', path: 'id' });
    }
    return { id: encodeId(_id), ...wrapDocument(this._limit({ _id, ...rest }, losses), losses) };
  }

  private _limit(properties: IJsonObject, losses: ILoss[], notKept?: Set<string>): IJsonObject {
    const own = Object.entries(properties).filter(([name]) => {
      const isReserved = name.toLowerCase().startsWith(RESERVED_PREFIX);
      if (isReserved) {
        losses.push({ rule: 'reserved-name', path: childPath('', name) });
      }
      return !isReserved && !notKept?.has(name);
    });
    return limitDepth(Object.fromEntries(own), TYPED_LEVELS[this._layout], path =>
      losses.push({ rule: 'too-deep', path })
    );
  }

  private _fitObject(
    object: IJsonObject,
    type: IStructType,
    parent: string,
    losses: ILoss[]
  ): IJsonObject {
    const row = new Map<string, JsonValue>();
    const filled = new Set<IField>();
    for (const [name, value] of Object.entries(object)) {
      const column = this._schema.find(type, name);
      if (value === null) {
        continue;
      }
      if (column && !filled.has(column)) {
        row.set(column.name, this._fit(value, column.type, childPath(parent, column.name), losses));
        if (hasContent(value)) {
          filled.add(column);
        }
      } else if (hasContent(value)) {
        const lack = canNameColumn(name) ? 'too-many-properties' : 'broken-name';
        losses.push({
          rule: column ? 'case-collision' : lack,
          path: childPath(parent, name.toWellFormed())
        });
      }
    }
    return Object.fromEntries(row);
  }

  private _fit(value: JsonValue, type: ColumnType, path: string, losses: ILoss[]): JsonValue {
    if (value === null) {
      return null;
    }
    if (typeof type !== 'string') {
      if (type.type === 'struct' && isJsonObject(value)) {
        return this._fitObject(value, type, path, losses);
      }
      if (type.type === 'array' && Array.isArray(value)) {
        return value.map(element => this._fit(element, type.elementType, `${path}[]`, losses));
      }
    } else if (
      scalarTypeOf(value) === type ||
      (type === 'double' && scalarTypeOf(value) === 'long') ||
      BSON_TYPES.has(type)
    ) {
      return fitScalar(value, path, losses);
    }
    losses.push({ rule: 'type-conflict', path });
    return null;
  }

  private readonly _exact?: ExactFit;
  private readonly _schema: GrowingSchema;
}

/** The columns that readers see: `id`, the properties in order of arrival, the system columns. */
export function columnsOf({ root }: SavedSchema): IStructType {
  const isSystem = ({ name }: IField): boolean => Object.hasOwn(SYSTEM_COLUMNS, name);
  const { fields } = filterFields(root);
  return struct([...fields.filter(column => !isSystem(column)), ...fields.filter(isSystem)]);
}

/** The MongoDB API does not show the system properties. */
function emptySchema(layout: Layout): SavedSchema {
  const system = Object.entries(layout === 'bson' ? {} : SYSTEM_COLUMNS).map(([name, type]) =>
    field(name, type)
  );
  return { root: struct([field('id', 'string'), ...system]), properties: 1 };
}

function fitScalar(value: JsonValue, path: string, losses: ILoss[]): JsonValue {
  // Noted even in an integer column: it counts from the moment that the column becomes a double.
  if (typeof value === 'bigint' && !isExactAsDouble(value)) {
    losses.push({ rule: 'rounded', path });
  }
  if (typeof value !== 'string') {
    return value;
  }
  const text = value.toWellFormed();
  if (text !== value) {
    losses.push({ rule: 'broken-text', path });
  }
  return text;
}

function isExactAsDouble(value: bigint): boolean {
  const double = Number(value);
  // Above 2^63 the digits are those of a double that was written out in full.
  return Number.isFinite(double) && (BigInt(double) === value || String(double) === String(value));
}
