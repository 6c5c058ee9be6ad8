// One level of a partition key as a DataFrame holds it. A column shows some different keys alike:
// 7 and "7", null and absent, or a value that does not fit it and null.
import { valueAt } from '../common/itemrules';
import type { IJsonObject, JsonValue } from '../common/json';
import type { OptionSet } from '../options/optionset';
import { INTEGER_BITS, field, struct, typeAt, type IStruct } from '../schema/sparktypes';
import { valueBehind } from './jsontext';
import { pathOf } from './mixed';
import { access } from './pushdown';
import { rowReader } from './reading';
import { timeCodec } from './times';
import { itemWriter } from './writing';

/** Undefined is a key that is absent. */
type Key = JsonValue | undefined;

/** The stored keys that a row's key may stand for. */
interface ICandidates {
  /** It is `any` if they cannot be listed. */
  readonly keys: readonly Key[] | 'any';
  /** A query's condition that an item meets if it has one of them other than the row's own. */
  readonly others?: string;
}

export const ANY_ITEM = 'true';

const EXACT_TYPES = ['double', 'boolean', 'binary', ...INTEGER_BITS.keys()];

export class KeyLevel {
  constructor(
    readonly segments: readonly string[],
    schema: IStruct,
    options: OptionSet
  ) {
    this.path = pathOf(segments);
    const type = typeAt(schema, segments);
    if (typeof type === 'string' && this.path !== 'id') {
      this._type = /^void|char\(/.test(type) ? 'string' : type;
      const column = struct([field('key', this._type)]);
      const read = rowReader(column, { times: timeCodec(options) });
      const write = itemWriter(column, options, [['key']]);
      this._reload = key => write(read({ key })).key ?? null;
    }
  }

  readonly path: string;

  /** The column may show two stored keys alike if each condition of one list is met by some item. */
  get clashes(): string[][] {
    const [type, stored] = [this._type, access(this.segments)];
    if (type === undefined) {
      return [];
    }
    if (type === 'string') {
      return [
        [isOtherAtom(stored), `IS_STRING(${stored})`],
        [`IS_NULL(${stored})`, `NOT IS_DEFINED(${stored})`]
      ];
    }
    return [[type === 'double' || INTEGER_BITS.has(type) ? `NOT IS_NUMBER(${stored})` : ANY_ITEM]];
  }

  candidates(row: IJsonObject): ICandidates {
    const key = valueAt(row, this.segments);
    const [type, stored] = [this._type, access(this.segments)];
    if (type === undefined) {
      return { keys: [key] };
    }
    if (key === undefined || key === null) {
      const other = key === null ? `NOT IS_DEFINED(${stored})` : `IS_NULL(${stored})`;
      return type === 'string'
        ? { keys: [null, undefined], others: other }
        : { keys: 'any', others: ANY_ITEM };
    }
    if (EXACT_TYPES.includes(type)) {
      return { keys: [key] };
    }
    if (type !== 'string') {
      // A count of days or of smaller units is read exactly, unless a date rounds it down.
      const isCount = type.startsWith('timestamp') || (type === 'date' && this._reload?.(1) === 1);
      return { keys: 'any', others: isCount ? `IS_STRING(${stored})` : ANY_ITEM };
    }
    const other = typeof key === 'string' ? valueBehind(key) : undefined;
    return other === undefined || typeof other === 'object'
      ? { keys: [key] }
      : { keys: [key, other], others: isOtherAtom(stored) };
  }

  /** Whether loading the item and writing it unchanged would give the row's key. */
  matches(row: IJsonObject, item: IJsonObject): boolean {
    const [key, stored] = [valueAt(row, this.segments), valueAt(item, this.segments)];
    if (key === stored || !this._reload) {
      return key === stored;
    }
    const loaded = this._reload(stored ?? null);
    return typeof loaded === 'number' && typeof key === 'number'
      ? this._rounded(loaded) === this._rounded(key)
      : loaded === (key ?? null);
  }

  /** Spark rounds these types itself, after the service has sent the row. */
  private _rounded(value: number): number {
    const [, scale] = /^decimal\(\d+,\s*(\d+)\)$/.exec(this._type ?? '') ?? [];
    if (scale !== undefined) {
      const [digits, exponent] = Math.abs(value).toExponential().split('e');
      return (
        Math.sign(value) * Math.round(Number(`${digits ?? ''}e${Number(exponent) + Number(scale)}`))
      );
    }
    return this._type === 'float' ? Math.fround(value) : value;
  }

  private readonly _type?: string;
  private readonly _reload?: (key: JsonValue) => JsonValue;
}

function isOtherAtom(property: string): string {
  return `IS_NUMBER(${property}) OR IS_BOOL(${property})`;
}
