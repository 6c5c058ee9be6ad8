// What a load does with its rows: filter, sort, explode one array, and select or flatten fields.
import { unusedName } from '../code/names';
import { indent, sqlName } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { GesturesError } from '../common/errors';
import { listOf, quoted } from '../common/text';
import type { IStruct } from '../schema/sparktypes';
import { pathOf } from '../spark/mixed';
import { TARGETS } from '../targets';
import { UNKNOWN_TYPE, asText, conditionOf, valueAt, type IExpression } from './expressions';
import { reshapesRows, type IGestureRequest } from './request';
import { startsWith, type ColumnPath, type RowFilter } from './rowview';

/** The steps as Spark SQL expressions, in the order in which they apply. */
export interface IShaping {
  readonly where: readonly string[];
  readonly orderBy: readonly { readonly sql: string; readonly descending: boolean }[];
  /** The array, and the name under which `select` finds each element. */
  readonly explode?: { readonly array: string; readonly element: string };
  /** Empty if the columns stay as they are. */
  readonly select: readonly string[];
  /** For the cell's comments. */
  readonly notes: readonly string[];
}

/**
 * The steps that the request asks for, if any.
 *
 * @param schema The columns as loaded. Without them every path is taken to exist.
 * @param staysInSpark Whether the server would misread a filter's text, as it does for an ObjectId.
 */
export function shapingOf(
  request: IGestureRequest,
  schema: IStruct | undefined,
  staysInSpark: (filter: RowFilter) => boolean = () => false
): IShaping | undefined {
  if (!reshapesRows(request)) {
    return undefined;
  }
  const { filters = [], sort = [] } = request.view ?? {};
  const row = { sql: '', type: schema ?? UNKNOWN_TYPE };
  const missing = new Set<string>();
  const find = (
    path: ColumnPath,
    parent: IExpression = row,
    depth = 0
  ): IExpression | undefined => {
    const value = valueAt(parent, path.slice(depth));
    if (!value) {
      missing.add(quoted(pathOf(path)));
    }
    return value;
  };

  // Spark 2 has neither try_cast nor an ANSI mode.
  const cast = TARGETS[request.target].isSpark2 ? 'CAST' : 'try_cast';
  const where = filters.map(filter => {
    const column = find(filter.path) ?? { sql: 'NULL', type: UNKNOWN_TYPE };
    // A connector hands the server only filters on a bare column.
    const hides = column.type === 'string' && staysInSpark(filter);
    return conditionOf(filter, hides ? { ...column, sql: `lower(${column.sql})` } : column, cast);
  });
  // A stream cannot be sorted.
  const orderBy = (request.gesture === 'load' ? sort : []).flatMap(({ path, descending }) => {
    const key = find(path);
    return key ? { sql: typeof key.type === 'string' ? key.sql : asText(key), descending } : [];
  });
  const selection = selectionOf(request, schema, find);
  const note = `There is no column ${listOf([...missing], 'or')}. A filter takes it for null.`;
  return { where, orderBy, ...selection, notes: missing.size > 0 ? [note] : [] };
}

function selectionOf(
  { view, flatten, explode }: IGestureRequest,
  schema: IStruct | undefined,
  find: (path: ColumnPath, parent?: IExpression, depth?: number) => IExpression | undefined
): Pick<IShaping, 'explode' | 'select'> {
  if (view?.columns?.length === 0) {
    throw new GesturesError('invalid', 'Choose at least one field.');
  }
  const topNames = schema?.fields.map(({ name }) => name) ?? [];
  const paths = view?.columns ?? topNames.map(name => [name]);
  const taken = [...topNames, ...paths.flatMap(path => path.slice(0, 1))];
  const array = explode && find(explode);
  const element = explode && { sql: unusedName('element', taken), type: elementOf(explode, array) };

  const select = (path: ColumnPath): string[] => {
    const value =
      explode && startsWith(path, explode) ? find(path, element, explode.length) : find(path);
    if (!value) {
      return [];
    }
    const { sql, type } = value;
    if (flatten && typeof type !== 'string' && type.type === 'struct') {
      return type.fields.flatMap(({ name }) => select([...path, name]));
    }
    const name = path.length > 1 ? unusedName(path.join('_'), taken) : path.join('');
    taken.push(name);
    const holdsArray = explode && explode.length > path.length && startsWith(explode, path);
    return [
      sql === sqlName(name) ? sql : `${sql} AS ${sqlName(name)}`,
      ...(holdsArray ? select(explode) : [])
    ];
  };

  return {
    explode: array && element && { array: array.sql, element: element.sql },
    select: (view?.columns ?? explode ?? flatten) ? paths.flatMap(select) : []
  };
}

function elementOf(path: ColumnPath, array: IExpression | undefined): IExpression['type'] {
  if (typeof array?.type !== 'object' || array.type.type !== 'array') {
    throw new GesturesError('invalid', `${quoted(pathOf(path))} is not known to be an array.`);
  }
  return array.type.elementType;
}

/** The calls that follow `load()`, and the imports that they need. */
export function shapingCalls(
  shaping: IShaping | undefined,
  syntax: HostSyntax
): { imports: string[]; calls: string[] } {
  const { where = [], orderBy = [], explode, select = [] } = shaping ?? {};
  const parentheses = syntax.language === 'python' ? '()' : '';
  const keys = orderBy.map(
    ({ sql, descending }) =>
      `expr(${syntax.string(sql)}).${descending ? 'desc' : 'asc'}${parentheses}`
  );
  const selectExpr = (expressions: readonly string[]): string =>
    syntax.call(
      'selectExpr',
      expressions.map(sql => syntax.string(sql))
    );
  return {
    imports: keys.length > 0 ? [syntax.importFunction('expr')] : [],
    calls: [
      ...where.map(sql => `where(${syntax.string(sql)})`),
      ...(keys.length > 0 ? [syntax.call('orderBy', keys)] : []),
      ...(explode
        ? [selectExpr(['*', `explode_outer(${explode.array}) AS ${explode.element}`])]
        : []),
      ...(select.length > 0 ? [selectExpr(select)] : [])
    ]
  };
}

/** The query that reads a table or view. */
export function shapedQuery(shaping: IShaping | undefined, source: string): string {
  if (!shaping) {
    return `SELECT * FROM ${source}`;
  }
  const { where, orderBy, explode, select } = shaping;
  const keys = orderBy.map(({ sql, descending }) => (descending ? `${sql} DESC` : sql));
  return [
    select.length > 0 ? `SELECT\n${indent(select.join(',\n'), 'scala')}` : 'SELECT *',
    `FROM ${source}`,
    ...(explode
      ? [`LATERAL VIEW OUTER explode(${explode.array}) exploded AS ${explode.element}`]
      : []),
    ...(where.length > 0 ? [`WHERE ${where.join('\n  AND ')}`] : []),
    ...(keys.length > 0 ? [`ORDER BY ${keys.join(', ')}`] : [])
  ].join('\n');
}

/**
 * The statements that make a temporary view of a data source.
 *
 * @param definition What follows the view's name: any columns, `USING` and `OPTIONS`.
 */
export function shapedView(
  shaping: IShaping | undefined,
  name: string,
  definition: string
): string[] {
  const create = (view: string): string => `CREATE OR REPLACE TEMPORARY VIEW ${sqlName(view)}`;
  const source = `${name}_source`;
  return shaping
    ? [create(source) + definition, `${create(name)} AS\n${shapedQuery(shaping, sqlName(source))}`]
    : [create(name) + definition];
}
