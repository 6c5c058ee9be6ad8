// The grid's filters and sort as a Cosmos DB query.
import { stringifyJson } from '../common/json';
import type { ViewQuery } from '../gestures/api';
import type { ColumnPath, IRowView, RowFilter } from '../gestures/rowview';

/** Text in quotes, and comments. */
const INERT = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|--.*/g;

const WHOLE_ITEMS =
  /^\s*select\s+\*\s+from\s+(\w+(?:\s+(?:as\s+)?(?!where\b|order\b)\w+)?)(?:\s+where\b([^]*?))?(?:\s+order\s+by\b([^]*?))?\s*$/di;

/** Words that cannot follow a dot. */
const KEYWORD =
  /^(?:and|array|as|asc|between|by|case|cast|convert|cross|desc|distinct|else|end|escape|exists|false|for|from|group|having|in|infinity|inner|insert|into|is|join|left|like|limit|nan|not|null|offset|on|or|order|outer|over|rank|right|select|set|then|top|true|udf|undefined|update|value|when|where|with)$/i;

export function queryForView(query: string, { filters = [], sort = [] }: IRowView): ViewQuery {
  const text = query.replace(INERT, found => (found.startsWith('--') ? '' : found));
  const masked = text.replace(INERT, found => '_'.repeat(found.length));
  const match = /\b(?:offset\s+\S+\s+limit|group\s+by)\b/i.test(masked)
    ? null
    : WHOLE_ITEMS.exec(masked);
  if (!match) {
    return {
      obstacle: 'Only a query that starts with SELECT * and has no JOIN or limit can take them.'
    };
  }
  const [source = '', where, order] = [1, 2, 3].map(group => {
    const span = match.indices?.[group];
    return span && text.slice(...span).trim();
  });
  const alias = source.split(/\s+/).at(-1) ?? source;
  const conditions = [
    ...(where ? [filters.length > 0 ? `(${where})` : where] : []),
    ...filters.map(filter => conditionOf(filter, access(alias, filter.path)))
  ];
  const keys = sort.map(
    ({ path, descending }) => `${access(alias, path)}${descending ? ' DESC' : ''}`
  );
  const clauses = [
    `SELECT * FROM ${source}`,
    conditions.length > 0 && `WHERE ${conditions.join(' AND ')}`,
    (keys.length > 0 || order) && `ORDER BY ${keys.join(', ') || order}`
  ];
  return { query: clauses.filter(Boolean).join(' ') };
}

function access(alias: string, path: ColumnPath): string {
  const steps = path.map(name =>
    /^[A-Za-z_]\w*$/.test(name) && !KEYWORD.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`
  );
  return `${alias}${steps.join('')}`;
}

function conditionOf(filter: RowFilter, property: string): string {
  const hasValue = `IS_DEFINED(${property}) AND NOT IS_NULL(${property})`;
  switch (filter.operator) {
    case 'is-null':
      return `(NOT IS_DEFINED(${property}) OR IS_NULL(${property}))`;
    case 'is-not-null':
      return hasValue;
    case 'contains':
      return `CONTAINS(${property}, ${stringifyJson(filter.value)}, true)`;
    case '!=':
      // To compare values of two types gives undefined, though they differ.
      return `${hasValue} AND ((${property} != ${stringifyJson(filter.value)}) ?? true)`;
    default:
      return `${property} ${filter.operator} ${stringifyJson(filter.value)}`;
  }
}
