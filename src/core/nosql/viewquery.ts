// The grid's filters and sort as a Cosmos DB query.
import { stringifyJson } from '../common/json';
import type { ViewQuery } from '../gestures/api';
import type { ColumnPath, IRowView, RowFilter } from '../gestures/rowview';
import { is, withoutComments, type IToken } from '../query/tokens';
import { CLAUSES, stepTo, tokenize } from './querytokens';

export function queryForView(query: string, { filters = [], sort = [] }: IRowView): ViewQuery {
  const clauses = outerClauses(withoutComments(tokenize(query)));
  const { SELECT: selected = [], FROM: source = [], WHERE: where, ORDER: order, ...rest } = clauses;
  const alias = source.at(-1);
  const isPlain = source.every(token => token.kind === 'name' || is(token, 'AS'));
  if (textOf(selected) !== '*' || !alias || !isPlain || Object.keys(rest).length > 0) {
    return { obstacle: 'To cover the container, run a SELECT * with no JOIN or limit.' };
  }
  const access = (path: ColumnPath): string => alias.text + path.map(stepTo).join('');
  const conditions = [
    ...(where ? [filters.length > 0 ? `(${textOf(where)})` : textOf(where)] : []),
    ...filters.map(filter => conditionOf(filter, access(filter.path)))
  ];
  const keys = sort.map(({ path, descending }) => `${access(path)}${descending ? ' DESC' : ''}`);
  const parts = [
    `SELECT * FROM ${textOf(source)}`,
    conditions.length > 0 && `WHERE ${conditions.join(' AND ')}`,
    keys.length > 0 ? `ORDER BY ${keys.join(', ')}` : order && `ORDER BY ${textOf(order.slice(1))}`
  ];
  return { query: parts.filter(Boolean).join(' ') };
}

/** The tokens that follow each clause's first word. Subqueries stay within their clause. */
function outerClauses(tokens: readonly IToken[]): Partial<Record<string, IToken[]>> {
  const clauses: Record<string, IToken[]> = {};
  let clause: IToken[] = [];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(is(token, '(')) - Number(is(token, ')'));
    if (depth === 0 && is(token, ...CLAUSES)) {
      clause = clauses[token.text.toUpperCase()] = [];
    } else {
      clause.push(token);
    }
  }
  return clauses;
}

/** On one line, with a space wherever the query had a gap. */
function textOf(tokens: readonly IToken[]): string {
  return tokens
    .map(({ text, start }, at) => (start > (tokens[at - 1]?.end ?? start) ? ` ${text}` : text))
    .join('');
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
