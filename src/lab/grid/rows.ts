import type { JsonValue } from '../../core/common/json';
import type { Comparison, IRowView, RowFilter } from '../../core/gestures/rowview';
import { compareValues, rankOf, untagged, valueAt } from './values';

const HOLDS: Record<Comparison, (order: number) => boolean> = {
  '=': order => order === 0,
  '!=': order => order !== 0,
  '<': order => order < 0,
  '<=': order => order <= 0,
  '>': order => order > 0,
  '>=': order => order >= 0
};

/** The places of the items that pass a view's filters, in its order. */
export function rowsInView(items: readonly JsonValue[], view: IRowView): number[] {
  const { filters = [], sort = [] } = view;
  const rows = items.flatMap((item, row) => (filters.every(one => passes(item, one)) ? row : []));
  // The sort is stable, so the last key goes first.
  for (const { path, descending } of sort.toReversed()) {
    const values = items.map(item => untagged(valueAt(item, path)));
    rows.sort((a, b) => compareValues(values[a], values[b]) * (descending ? -1 : 1));
  }
  return rows;
}

function passes(item: JsonValue, filter: RowFilter): boolean {
  const value = untagged(valueAt(item, filter.path));
  const isNull = value === undefined || value === null;
  if (isNull || !('value' in filter)) {
    return filter.operator === (isNull ? 'is-null' : 'is-not-null');
  }
  if (filter.operator === 'contains') {
    return typeof value === 'string' && value.toLowerCase().includes(filter.value.toLowerCase());
  }
  return rankOf(value) === rankOf(filter.value)
    ? HOLDS[filter.operator](compareValues(value, filter.value))
    : filter.operator === '!=';
}
