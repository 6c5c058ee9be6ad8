// The grid's filters as CQL, which can say much less than the grid.
import type { ViewQuery } from '../gestures/api';
import type { FilterValue, IRowView } from '../gestures/rowview';
import { cqlName } from './cql';

const WHOLE_TABLE = /^\s*(select\s+\*\s+from\s+(?:\w+|"[^"]+")(?:\.(?:\w+|"[^"]+"))?)\s*;?\s*$/i;

/** UUIDs and blobs, which the preview shows as text and CQL takes without quotes. */
const UNQUOTED = /^(?:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|0x(?:[\da-f]{2})*)$/;

export function queryForView(query: string, { filters = [], sort = [] }: IRowView): ViewQuery {
  const [, select] = WHOLE_TABLE.exec(query) ?? [];
  if (!select) {
    return { obstacle: 'To cover the table, run a SELECT * with no other clause.' };
  }
  if (sort.length > 0) {
    return { obstacle: 'CQL sorts only within one partition.' };
  }
  const conditions = filters.flatMap(filter => {
    const [name, member] = filter.path;
    return name && !member && 'value' in filter && /^[<>]?=?$/.test(filter.operator)
      ? `${cqlName(name)} ${filter.operator} ${literal(filter.value)}`
      : [];
  });
  if (conditions.length < filters.length) {
    return { obstacle: 'CQL filters only whole columns, by =, <, ≤, > and ≥.' };
  }
  return {
    query:
      filters.length > 0 ? `${select} WHERE ${conditions.join(' AND ')} ALLOW FILTERING` : select
  };
}

function literal(value: FilterValue): string {
  return typeof value === 'string' && !UNQUOTED.test(value)
    ? `'${value.replaceAll("'", "''")}'`
    : String(value);
}
