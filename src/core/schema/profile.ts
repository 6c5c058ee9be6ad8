// The figures of each path in a sample: its commonest values, its range and its histogram.
import { childPath } from '../common/itemrules';
import { isJsonObject, jsonTypeOf, stringifyJson, type JsonValue } from '../common/json';
import { bsonTypeOf, plainText, tagOf } from './extendedjson';
import { binInstants, binNumbers, type Weighted } from './histogram';
import type { Profile } from './report';
import { Tally, clip } from './tally';

/** Bounds the memory that a large sample or long arrays take. */
const MAX_COUNTED = 20_000;
const TOP_VALUES = 10;

const ISO_DATE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

type Scale = NonNullable<Profile['range']>['of'];

/** A value with its place on a scale. */
interface IPoint {
  readonly scale: Scale;
  readonly place: number | bigint | string;
  readonly value: JsonValue;
}

/** Profiles every path of the items that it is given. */
export class SampleProfile {
  /** @param _isTagged Whether the items are Extended JSON, in which `{"$oid": …}` is one value. */
  constructor(private readonly _isTagged = false) {}

  add(item: JsonValue): void {
    this._visitChildren(item, '');
  }

  /** Each path that was met, with its types. */
  get fields(): { path: string; types: string[] }[] {
    return [...this._paths].map(([path, { types }]) => ({ path, types: [...types] }));
  }

  profileOf(path: string): Profile {
    return { path, ...(this._paths.get(path) ?? new PathValues()).profile() };
  }

  private _visitChildren(value: JsonValue, path: string): void {
    if (Array.isArray(value)) {
      const elements = `${path}[]`;
      value.forEach(element => this._visit(element, elements));
    } else if (isJsonObject(value)) {
      Object.entries(value).forEach(([name, member]) => this._visit(member, childPath(path, name)));
    }
  }

  private _visit(value: JsonValue, path: string): void {
    const values = this._paths.get(path) ?? new PathValues();
    this._paths.set(path, values);
    const type = this._isTagged ? bsonTypeOf(value) : jsonTypeOf(value);
    values.add(value, type);
    if (type === 'array' || type === 'object') {
      this._visitChildren(value, path);
    }
  }

  private readonly _paths = new Map<string, PathValues>();
}

/** The values at one path. */
class PathValues {
  readonly types = new Set<string>();

  add(value: JsonValue, type: string): void {
    this.types.add(type);
    if (value === null) {
      this._nulls++;
      return;
    }
    this._values++;
    if (type === 'object') {
      return;
    }
    const point = pointOf(value);
    const isCounted = this._values <= MAX_COUNTED;
    if (isCounted && type !== 'array') {
      const text = typeof value === 'string' ? `"${value}` : stringifyJson(value);
      this._tally.add(text, point?.value ?? (isJsonObject(value) ? shortened(value) : value));
    }
    if (point) {
      const extent = this._extents.get(point.scale) ?? new Extent(point);
      this._extents.set(point.scale, extent);
      extent.add(point, isCounted);
    }
  }

  profile(): Omit<Profile, 'path'> {
    const { distinct } = this._tally;
    // Where types mix, the range is that of the commonest.
    const [extent] = [...this._extents.values()].sort((a, b) => b.count - a.count);
    return {
      values: this._values,
      nulls: this._nulls,
      counted: Math.min(this._values, MAX_COUNTED),
      ...(distinct > 0 && { distinct, top: this._tally.ranked().slice(0, TOP_VALUES) }),
      ...extent?.figures()
    };
  }

  private _values = 0;
  private _nulls = 0;
  private readonly _tally = new Tally<JsonValue>();
  private readonly _extents = new Map<Scale, Extent>();
}

/** Where the values of one scale lie. */
class Extent {
  count = 0;

  constructor(first: IPoint) {
    this._min = this._max = first;
  }

  add(point: IPoint, isCounted: boolean): void {
    this.count++;
    this._min = point.place < this._min.place ? point : this._min;
    this._max = point.place > this._max.place ? point : this._max;
    if (isCounted && typeof point.place !== 'string') {
      const place = Number(point.place);
      this._places.set(place, (this._places.get(place) ?? 0) + 1);
    }
  }

  figures(): Pick<Profile, 'range' | 'histogram'> {
    const of = this._min.scale;
    const range = { of, min: this._min.value, max: this._max.value };
    const sorted: Weighted[] = [...this._places].sort(([a], [b]) => a - b);
    const bins = sorted.length > 1 && (of === 'date' ? binInstants : binNumbers)(sorted);
    if (!bins) {
      return { range };
    }
    const edges = of === 'date' ? bins.edges.map(edge => new Date(edge).toISOString()) : bins.edges;
    return { range, histogram: { edges, counts: bins.counts } };
  }

  private _min: IPoint;
  private _max: IPoint;
  private readonly _places = new Map<number, number>();
}

function pointOf(value: JsonValue): IPoint | undefined {
  if (Array.isArray(value)) {
    return { scale: 'length', place: value.length, value: value.length };
  }
  if (typeof value === 'number' || typeof value === 'bigint') {
    return { scale: 'number', place: value, value };
  }
  const { type, content } = tagOf(value) ?? { type: 'string', content: value };
  if (typeof content !== 'string') {
    return undefined;
  }
  if (['int32', 'int64', 'double', 'decimal128'].includes(type)) {
    const place = /^-?\d+$/.test(content) ? BigInt(content) : Number(content);
    return Number.isFinite(Number(place)) ? { scale: 'number', place, value } : undefined;
  }
  const instant = instantOf(content);
  return Number.isNaN(instant)
    ? { scale: 'text', place: clip(content), value: type === 'string' ? clip(content) : value }
    : { scale: 'date', place: instant, value };
}

/** A time with no zone is taken as UTC, so that the figures are the same on every machine. */
function instantOf(text: string): number {
  const [match, time, zone] = ISO_DATE.exec(text) ?? [];
  return match === undefined ? NaN : Date.parse(time && !zone ? `${text}Z` : text);
}

/** A tagged value, or the start of its text if it is long, as binary data can be. */
function shortened(value: JsonValue): JsonValue {
  const text = plainText(value);
  return clip(text) === text ? value : clip(text);
}
