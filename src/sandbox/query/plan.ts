/** Query plans, which tell an SDK what to ask of each range and how to merge the answers. */

import { badRequest } from '../common/errors';
import type { IScope } from '../keys/ranges';
import { AGGREGATES } from '../values/aggregates';
import { itemAlias, type Expression } from './ast';
import type { ICompiledQuery } from './compiler';
import { print, printClauses, printObject, printQuery } from './printer';

/** The SDKs replace this with `true`, or with the point from which they resume. */
const RESUME_FILTER = '{documentdb-formattableorderbyquery-filter}';

/** Starts a query that the first range answers for all of them. */
const WHOLE_MARK = '-- sandbox: all ranges at once\n';

const PLAIN_QUERY = {
  distinctType: 'None',
  top: null as number | null,
  offset: null as number | null,
  limit: null as number | null,
  orderBy: [] as string[],
  orderByExpressions: [] as string[],
  groupByExpressions: [] as string[],
  groupByAliases: [] as string[],
  aggregates: [] as string[],
  groupByAliasToAggregateType: {} as Record<string, string | null>,
  rewrittenQuery: '',
  hasSelectValue: false,
  hasNonStreamingOrderBy: false
};

type Steps = Partial<typeof PLAIN_QUERY>;

/** Whether the ranges' answers need more than joining end to end. */
export function needsMerging({ syntax, collects, end, inner }: ICompiledQuery): boolean {
  return syntax.from.length > 0 && (collects || end < Infinity || !!inner);
}

/** Whether a plan has asked one range to answer this query for all of them. */
export function isForAllRanges({ spec }: ICompiledQuery): boolean {
  return spec.query.startsWith(WHOLE_MARK);
}

/** Whether the SDKs merge this query rightly. The sandbox merges any other itself. */
export function sdksCanMerge(query: ICompiledQuery): boolean {
  const { syntax, inner, grouping, sortKeys, start } = query;
  const isValue = syntax.selection.kind === 'value';
  // Of bare values, one SDK's DISTINCT drops 0, false and "", and the other's OFFSET ends at null.
  if (inner || (isValue && (syntax.distinct || start > 0 || syntax.groupBy.length > 0))) {
    return false;
  }
  if (grouping) {
    const merged = selectedValues(query).filter(value => partialOf(value));
    return !syntax.distinct && merged.length === grouping.aggregates.length;
  }
  return sortKeys.length === 0 || (!syntax.distinct && itemAlias(syntax) !== undefined);
}

/** Plan a query over a scope, for a client that may say which `features` it can merge. */
export function planQuery(query: ICompiledQuery, scope: IScope, features?: string): object {
  const { syntax } = query;
  const queryInfo = {
    ...PLAIN_QUERY,
    hasSelectValue: syntax.selection.kind === 'value',
    ...(needsMerging(query) && mergeSteps(query, scope, features))
  };
  // A query with no FROM has one answer, so only the first range is asked.
  const { min, max } = syntax.from.length > 0 ? scope : { min: '', max: '00' };
  return {
    partitionedQueryExecutionInfoVersion: 2,
    queryInfo,
    queryRanges: [{ min, max, isMinInclusive: true, isMaxInclusive: false }]
  };
}

function mergeSteps(query: ICompiledQuery, scope: IScope, features?: string): Steps {
  const { syntax, grouping, sortKeys, start, end } = query;
  if (!sdksCanMerge(query)) {
    return { rewrittenQuery: WHOLE_MARK + printQuery(syntax) };
  }
  const refusal = features === undefined ? undefined : refusalFor(query, features.split(/, */));
  if (refusal) {
    if (scope.key !== undefined) {
      return {};
    }
    throw badRequest(refusal);
  }
  const window = syntax.window
    ? { offset: start, limit: end - start }
    : { top: syntax.top ? end : null };
  if (grouping) {
    return { ...window, ...groupSteps(query) };
  }
  if (sortKeys.length > 0) {
    return { ...window, ...orderBySteps(query) };
  }
  // Any range may hold all the results that OFFSET skips, and those that follow too.
  const top: Expression | undefined = end < Infinity ? { kind: 'literal', value: end } : undefined;
  return {
    ...window,
    distinctType: syntax.distinct ? 'Unordered' : 'None',
    rewrittenQuery: syntax.window ? printQuery({ ...syntax, top, window: undefined }) : ''
  };
}

function refusalFor({ syntax, grouping }: ICompiledQuery, features: string[]): string | undefined {
  if (syntax.groupBy.length > 0 && !features.includes('GroupBy')) {
    return 'This client cannot merge GROUP BY across partitions. Give a partition key.';
  }
  return grouping && syntax.selection.kind === 'list' && !features.includes('NonValueAggregate')
    ? "Cross partition query only supports 'VALUE <AggregateFunc>' for aggregates in this client."
    : undefined;
}

function orderBySteps({ syntax, end }: ICompiledQuery): Steps {
  const { selection, orderBy } = syntax;
  const alias = itemAlias(syntax) ?? '';
  const keys = orderBy.map(({ value }) => print(value));
  const payload =
    selection.kind === 'star'
      ? alias
      : print(selection.kind === 'value' ? selection.value : { ...selection, kind: 'object' });
  const filters = [`(${RESUME_FILTER})`];
  if (selection.kind === 'value') {
    filters.push(`IS_DEFINED(${payload})`);
  }
  return {
    orderBy: orderBy.map(({ descending }) => (descending ? 'Descending' : 'Ascending')),
    orderByExpressions: keys,
    rewrittenQuery:
      `SELECT ${end < Infinity ? `TOP ${end} ` : ''}${alias}._rid, ` +
      `${printItems(keys)} AS orderByItems, ${payload} AS payload ${printClauses(syntax, filters)}`
  };
}

function groupSteps({ syntax }: ICompiledQuery): Steps {
  const { selection } = syntax;
  const clauses = printClauses({ ...syntax, orderBy: [] });
  if (selection.kind !== 'list') {
    const partial = selection.kind === 'value' ? partialOf(selection.value) : undefined;
    return partial
      ? {
          aggregates: [partial.planName],
          rewrittenQuery: `SELECT VALUE [${partial.text}] ${clauses}`
        }
      : {};
  }
  const columns = selection.properties.map(column => ({ ...column, ...partialOf(column.value) }));
  const payload = printObject(columns.map(({ name, text, value }) => [name, text ?? print(value)]));
  const keys = syntax.groupBy.map(print);
  const groupItems = keys.length > 0 ? `${printItems(keys)} AS groupByItems, ` : '';
  return {
    groupByExpressions: keys,
    groupByAliases: columns.map(({ name }) => name),
    groupByAliasToAggregateType: Object.fromEntries(
      columns.map(({ name, planName }) => [name, planName ?? null])
    ),
    rewrittenQuery: `SELECT ${groupItems}${payload} AS payload ${clauses}`
  };
}

function selectedValues({ syntax: { selection } }: ICompiledQuery): Expression[] {
  if (selection.kind === 'list') {
    return selection.properties.map(({ value }) => value);
  }
  return selection.kind === 'value' ? [selection.value] : [];
}

function partialOf(expression: Expression): { planName: string; text: string } | undefined {
  if (expression.kind !== 'call' || !expression.args[0]) {
    return undefined;
  }
  const aggregate = AGGREGATES.get(expression.name);
  const argument = print(expression.args[0]);
  return aggregate && { planName: aggregate.planName, text: aggregate.partial(argument) };
}

function printItems(keys: string[]): string {
  return `[${keys.map(key => `{"item": ${key}}`).join(', ')}]`;
}
