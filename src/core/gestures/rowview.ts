// A way of looking at rows. It is the grid's state, and what a load cell takes over from it.

/** The names that lead to a value: `['address', 'city']` is nested, and `['a.b']` is not. */
export type ColumnPath = readonly string[];

/** An integer that a double cannot hold is a `bigint`. */
export type FilterValue = string | number | bigint | boolean;

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

/**
 * A condition on one column. Null and missing are alike, and only `is-null` lets them through.
 * `contains` ignores letter case.
 */
export type RowFilter = { readonly path: ColumnPath } & (
  | { readonly operator: Comparison; readonly value: FilterValue }
  | { readonly operator: 'contains'; readonly value: string }
  | { readonly operator: 'is-null' | 'is-not-null' }
);

export interface ISortKey {
  readonly path: ColumnPath;
  readonly descending: boolean;
}

export interface IRowView {
  /** The visible columns, in order. Left out when none is hidden. */
  readonly columns?: readonly ColumnPath[];
  /** A row must pass them all. */
  readonly filters?: readonly RowFilter[];
  /** The first key counts most. */
  readonly sort?: readonly ISortKey[];
}

/** Whether a path is `prefix` itself, or lies below it. */
export function startsWith(path: ColumnPath, prefix: ColumnPath): boolean {
  return prefix.every((name, at) => path[at] === name);
}
