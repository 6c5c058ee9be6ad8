import { assertStorable } from '../common/json';
import { isPrimitive, sortOrder, type Value } from '../values/values';
import type { IQuery } from './ast';

/** A result's place in an order. No two are equal, so a page can resume after any. */
export interface IRank {
  readonly keys: readonly Value[];
  /** That of its item. */
  readonly serial: number;
  /** Its number among the item's rows. */
  readonly rows?: number;
}

type Comparator = (a: IRank, b: IRank) => number;

/** Arrays and objects sort by their type alone. */
export function sortKey(value: Value): Value {
  if (value === undefined) {
    return value;
  }
  if (isPrimitive(value)) {
    // A continuation token must be able to hold it.
    assertStorable(value, 0);
    return value;
  }
  return Array.isArray(value) ? [] : {};
}

export function comparator({ orderBy }: IQuery): Comparator {
  const signs = orderBy.map(({ descending }) => (descending ? -1 : 1));
  // When an SDK resumes, it expects ties in the order of `_rid`, reversed by any DESC.
  const tieSign = signs.includes(-1) ? -1 : 1;
  return (a, b) => {
    for (let at = 0; at < a.keys.length; at++) {
      const order = sortOrder(a.keys[at], b.keys[at]);
      if (order !== 0) {
        return order * (signs[at] ?? 1);
      }
    }
    return (a.serial - b.serial) * tieSign || (a.rows ?? 0) - (b.rows ?? 0);
  };
}

export function firstAfter(ranks: readonly IRank[], last: IRank, compare: Comparator): number {
  let [low, high] = [0, ranks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(ranks[middle] ?? last, last) <= 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/** About how much memory the keys take. */
export function sizeOfKeys(keys: readonly Value[]): number {
  return keys.reduce<number>((sum, key) => sum + 8 + (typeof key === 'string' ? key.length : 0), 0);
}
