import { badRequest } from '../common/errors';
import { MAX_QUERY_BYTES } from '../common/limits';
import type { Value } from '../values/values';
import { MAX_STEPS, allow } from '../values/work';
import { itemAlias, type Expression, type IQuery } from './ast';
import { Compilation, tooDeep, type QuerySpec } from './compilation';
import type { Row } from './expressions';
import { parseQuery } from './parser';
import { compileSelect, outermost, type ISelect } from './select';

/** A checked query, ready to run. A row holds the item in its first slot. */
export interface ICompiledQuery extends ISelect {
  readonly spec: QuerySpec;
  /** A subquery in FROM that works across items. Its results are this query's items. */
  readonly inner?: ICompiledQuery;
  /** Whether each item is one row, with no JOIN, sub-path or subquery in FROM. */
  readonly isFlat: boolean;
  /** Whether a result is an item's text as it is stored. */
  readonly returnsItems: boolean;
  /** Whether it is `SELECT VALUE COUNT(1) FROM c`, which an index answers. */
  readonly onlyCounts: boolean;
  /** Whether an item's text needs parsing. */
  readonly readsItems: boolean;
  /** Whether the clock or chance has a part in the results. */
  readonly varies: boolean;
  readonly stepsPerRow: number;
  /** The value of a literal or a parameter; `undefined` for anything else. */
  readonly constant: (expression: Expression) => Value;
  /** Whether any row of one item passes the filter. */
  readonly matches: (row: Row) => boolean;
}

/** Each level is compiled again by those around it. */
const MAX_NESTED_FROMS = 16;

export function compileQuery(spec: QuerySpec): ICompiledQuery {
  if (Buffer.byteLength(spec.query) > MAX_QUERY_BYTES) {
    throw badRequest('A query can have at most 512 KB of text.');
  }
  try {
    return compile(spec, parseQuery(spec.query), 0);
  } catch (error) {
    throw error instanceof RangeError ? tooDeep() : error;
  }
}

function compile(spec: QuerySpec, written: IQuery, depth: number): ICompiledQuery {
  if (depth > MAX_NESTED_FROMS) {
    throw tooDeep();
  }
  const { syntax, inner } = splitOffInner(spec, written, depth);
  const compilation = new Compilation(spec);
  const select = compileSelect(syntax, outermost(compilation), true);
  const isFlat = syntax.from.length === 1 && itemAlias(syntax) !== undefined;
  const isStar = syntax.selection.kind === 'star';
  const returnsItems = isFlat && isStar && !syntax.distinct;
  return {
    ...select,
    syntax: written,
    spec,
    inner,
    isFlat,
    returnsItems,
    onlyCounts: isFlat && !inner && isBareCount(syntax),
    readsItems: compilation.readsItems || (isStar && !returnsItems),
    varies: compilation.varies || !!inner?.varies,
    stepsPerRow: compilation.stepsPerRow,
    constant: expression => compilation.constant(expression),
    matches: row => {
      allow(MAX_STEPS);
      return Iterator.from(select.combinations(row)).some(select.passes);
    }
  };
}

function isBareCount({ selection, where, groupBy, orderBy, top, window }: IQuery): boolean {
  const call = selection.kind === 'value' ? selection.value : undefined;
  const [counted] = call?.kind === 'call' && call.name === 'COUNT' ? call.args : [];
  const hasClause = [where, top, window, ...groupBy, ...orderBy].some(Boolean);
  return counted?.kind === 'literal' && counted.value === 1 && !hasClause;
}

/** A subquery in FROM runs item by item if it can. If not, it runs first, as a query of its own. */
function splitOffInner(
  spec: QuerySpec,
  syntax: IQuery,
  depth: number
): { syntax: IQuery; inner?: ICompiledQuery } {
  const [first, ...joins] = syntax.from;
  if (first?.collection.kind !== 'subquery') {
    return { syntax };
  }
  const inner = compile(spec, first.collection.query, depth + 1);
  if (!inner.collects && !inner.inner && inner.end === Infinity && inner.syntax.from.length > 0) {
    return { syntax };
  }
  // Each of its results arrives as an array of one, since it need not be an object.
  const collection: Expression = {
    kind: 'member',
    target: { kind: 'identifier', name: 'results' },
    key: { kind: 'literal', value: 0 }
  };
  return { syntax: { ...syntax, from: [{ ...first, collection }, ...joins] }, inner };
}
