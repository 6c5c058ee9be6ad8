import { badRequest } from '../common/errors';
import { boundaryAt, effectiveKey } from './hashing';
import { formatKey, type KeyDefinition, type PartitionKey } from './partitionkey';

/** The items whose effective key is in `[min, max)`. */
export interface IScope {
  readonly min: string;
  readonly max: string;
  /** Set for one logical partition, whose hash another key may share. */
  readonly key?: string;
}

/** A partition key range. It is only a view of the items, so a split moves no data. */
export interface IRange extends IScope {
  readonly id: string;
  readonly parents: readonly string[];
  /** The bounds again, as fractions of all hashes. */
  readonly from: number;
  readonly to: number;
}

export const WHOLE_CONTAINER: IScope = { min: '', max: 'FF' };

const NARROWEST_RANGE = 2 ** -30;
const MOST_ANCESTORS = 200;

export function evenRanges(definition: KeyDefinition, count: number): IRange[] {
  return Array.from({ length: count }, (_, index) =>
    makeRange(definition, index, index / count, (index + 1) / count, [])
  );
}

/** The ranges, with one of them replaced by its two halves. */
export function splitRange(
  definition: KeyDefinition,
  ranges: readonly IRange[],
  parent: IRange
): IRange[] {
  const { from, to } = parent;
  if (to - from < NARROWEST_RANGE) {
    throw badRequest(`Range ${parent.id} is too narrow to split.`);
  }
  const id = newestRangeId(ranges) + 1;
  const parents = ancestry([parent]);
  const middle = (from + to) / 2;
  const halves = [
    makeRange(definition, id, from, middle, parents),
    makeRange(definition, id + 1, middle, to, parents)
  ];
  return ranges.flatMap(range => (range.id === parent.id ? halves : range));
}

/** The ranges, with two neighbours replaced by one. */
export function mergeRanges(
  definition: KeyDefinition,
  ranges: readonly IRange[],
  left: IRange,
  right: IRange
): IRange[] {
  const id = newestRangeId(ranges) + 1;
  const merged = makeRange(definition, id, left.from, right.to, ancestry([left, right]));
  return ranges.flatMap(range =>
    range.id === left.id ? merged : range.id === right.id ? [] : range
  );
}

function ancestry(parents: readonly IRange[]): string[] {
  const ids = new Set(parents.flatMap(parent => [...parent.parents, parent.id]));
  return [...ids].sort((a, b) => Number(a) - Number(b)).slice(-MOST_ANCESTORS);
}

/** Ids only grow, so this is also the version of the list. */
export function newestRangeId(ranges: readonly IRange[]): number {
  return Math.max(...ranges.map(range => Number(range.id)));
}

/** The items under a key, or under the first levels of a hierarchical one. */
export function scopeOfKey(definition: KeyDefinition, key: PartitionKey): IScope {
  const min = effectiveKey(definition, key);
  return key.length === definition.paths.length
    ? { min, max: `${min}00`, key: formatKey(key) }
    : { min, max: `${min}FF` };
}

export function intersect(a: IScope, b: IScope): IScope {
  return {
    min: a.min > b.min ? a.min : b.min,
    max: a.max < b.max ? a.max : b.max,
    key: a.key ?? b.key
  };
}

export function contains(scope: IScope, epk: string): boolean {
  return scope.min <= epk && epk < scope.max;
}

/** Whether the scope is one key or one prefix, rather than a share of the container. */
export function isNarrow({ min, max }: IScope): boolean {
  return min >= max || (min !== '' && max.startsWith(min.slice(0, 32)));
}

function makeRange(
  definition: KeyDefinition,
  id: number,
  from: number,
  to: number,
  parents: string[]
): IRange {
  const [min, max] = [boundaryAt(definition, from), boundaryAt(definition, to)];
  return { id: String(id), min, max, from, to, parents };
}
