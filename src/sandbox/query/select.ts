/** One SELECT, be it the query itself or a subquery. */

import { badRequest } from '../common/errors';
import type { Json } from '../common/json';
import { spend } from '../values/work';
import { itemAlias, pathOf, type Expression, type IQuery } from './ast';
import { Collector } from './collector';
import type { Compilation } from './compilation';
import { compileExpression, type Evaluator, type IEnvironment, type Row } from './expressions';
import { compileProjection, type IGrouping } from './grouping';
import { compileInputs, type IInputs } from './inputs';

export interface ISelect {
  readonly syntax: IQuery;
  readonly combinations: (row: Row) => Iterable<Row>;
  readonly passes: (row: Row) => boolean;
  readonly grouping?: IGrouping;
  readonly project: Evaluator;
  readonly sortKeys: readonly Evaluator[];
  /** Whether it must see every row before it gives a result. */
  readonly collects: boolean;
  /** How many results OFFSET skips. */
  readonly start: number;
  /** How many results it takes, those skipped included, to reach TOP or LIMIT. */
  readonly end: number;
}

const STEPS_PER_SUBQUERY = 5;

/** Where no alias is known yet. */
export function outermost(compilation: Compilation): IEnvironment {
  return {
    compilation,
    identifier: name => {
      throw badRequest(`The identifier '${name}' could not be resolved.`);
    },
    aggregate: () => {
      throw badRequest('An aggregate can stand only in SELECT, and not within another.');
    },
    subquery: (query, outer, overItems = false) => {
      const select = compilation.nested(() => compileSelect(query, outer, overItems));
      // A subquery's `*` hands on the item itself.
      compilation.readsItems ||= overItems;
      return row => resultsOf(select, row);
    }
  };
}

export function compileSelect(syntax: IQuery, outer: IEnvironment, overItems: boolean): ISelect {
  const { compilation, identifier } = outer;
  if (syntax.groupBy.length > 0 && syntax.orderBy.length > 0) {
    throw badRequest('ORDER BY cannot be used with GROUP BY.');
  }
  const inputs = compileInputs(syntax.from, { ...outermost(compilation), identifier }, overItems);
  const { project, grouping } = compileSelection(syntax, inputs);
  const where = syntax.where && compileExpression(syntax.where, inputs.environment);
  const sortKeys = syntax.orderBy.map(({ value }) => {
    const key = compileExpression(value, inputs.environment);
    const path = pathOf(value);
    if (!path || (overItems && path.length === 1 && path[0] === itemAlias(syntax))) {
      throw badRequest('ORDER BY takes property paths, such as c.name, and no other expression.');
    }
    return key;
  });
  return {
    syntax,
    combinations: inputs.combinations,
    passes: where ? row => where(row) === true : () => true,
    grouping,
    project,
    sortKeys: grouping ? [] : sortKeys,
    collects: !!grouping || syntax.distinct || sortKeys.length > 0,
    ...compileWindow(syntax, compilation)
  };
}

function compileSelection(
  { selection, from, groupBy }: IQuery,
  inputs: IInputs
): Pick<ISelect, 'project' | 'grouping'> {
  if (selection.kind !== 'star') {
    const selected: Expression =
      selection.kind === 'value' ? selection.value : { ...selection, kind: 'object' };
    return compileProjection(selected, groupBy, inputs);
  }
  if (!inputs.first) {
    throw badRequest('SELECT * needs a FROM clause.');
  }
  if (from.length > 1 || groupBy.length > 0) {
    throw badRequest('SELECT * cannot be used with JOIN or GROUP BY. Name what to select.');
  }
  return { project: inputs.first };
}

function compileWindow(
  { top, window }: IQuery,
  compilation: Compilation
): Pick<ISelect, 'start' | 'end'> {
  const countOf = (keyword: string, expression: Expression): number => {
    const count = compilation.constant(expression);
    if (typeof count !== 'number' || !Number.isSafeInteger(count) || count < 0) {
      throw badRequest(`${keyword} takes a whole number that is not negative.`);
    }
    return count;
  };
  if (!window) {
    return { start: 0, end: top ? countOf('TOP', top) : Infinity };
  }
  if (top) {
    throw badRequest('TOP cannot be used with OFFSET and LIMIT.');
  }
  const start = countOf('OFFSET', window.offset);
  return { start, end: Math.min(start + countOf('LIMIT', window.limit), Number.MAX_SAFE_INTEGER) };
}

/** The results of a subquery for one row of the query around it. */
function* resultsOf(select: ISelect, row: Row): Iterable<Json> {
  spend(STEPS_PER_SUBQUERY);
  if (select.collects) {
    const collector = new Collector(select, value => value);
    collector.add(row);
    yield* collector
      .finish(row)
      .slice(select.start, select.end)
      .map(({ result }) => result);
    return;
  }
  let taken = 0;
  for (const each of select.combinations(row)) {
    if (taken >= select.end) {
      return;
    }
    const value = select.passes(each) ? select.project(each) : undefined;
    if (value !== undefined && taken++ >= select.start) {
      yield value;
    }
  }
}
