import type { BinaryOperator, UnaryOperator } from '../values/operators';
import type { Value } from '../values/values';

export type Expression =
  | { kind: 'literal'; value: Value }
  | { kind: 'parameter'; name: string }
  | { kind: 'identifier'; name: string }
  | { kind: 'member'; target: Expression; key: Expression }
  | { kind: 'array'; elements: Expression[] }
  | { kind: 'object'; properties: IProperty[] }
  | { kind: 'unary'; operator: UnaryOperator; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'in'; operand: Expression; list: Expression[] }
  | { kind: 'between'; operand: Expression; low: Expression; high: Expression }
  | { kind: 'conditional'; test: Expression; whenTrue: Expression; otherwise: Expression }
  | { kind: 'like'; operand: Expression; pattern: Expression; escape?: Expression }
  | Subquery
  | Call;

/** `(SELECT …)`, by itself or after `EXISTS` or `ARRAY`. */
export type Subquery = { kind: 'subquery'; form: 'scalar' | 'EXISTS' | 'ARRAY'; query: IQuery };

/** A call of a function or an aggregate, with its name in upper case. */
export type Call = { kind: 'call'; name: string; args: Expression[] };

export interface IProperty {
  name: string;
  value: Expression;
}

export type Selection =
  | { kind: 'star' }
  | { kind: 'value'; value: Expression }
  | { kind: 'list'; properties: IProperty[] };

export interface ISortKey {
  value: Expression;
  descending: boolean;
}

/** What follows FROM or JOIN. */
export interface IInput {
  alias?: string;
  /** A path, or a subquery, of which every result counts. */
  collection: Expression;
  /** Whether it is `alias IN collection`, which goes through an array. */
  iterates: boolean;
}

export interface IQuery {
  distinct: boolean;
  top?: Expression;
  selection: Selection;
  /** The input of FROM, then that of each JOIN. */
  from: IInput[];
  where?: Expression;
  groupBy: Expression[];
  orderBy: ISortKey[];
  window?: { offset: Expression; limit: Expression };
}

/** The alias that stands for the container's items themselves, if one does. */
export function itemAlias({ from: [first] }: IQuery): string | undefined {
  return first?.collection.kind === 'identifier' && !first.iterates ? first.alias : undefined;
}

/** The names along a path such as `c.a["b"][0]`, starting with the alias. */
export function pathOf(expression: Expression): (string | number)[] | undefined {
  if (expression.kind === 'identifier') {
    return [expression.name];
  }
  if (expression.kind !== 'member' || expression.key.kind !== 'literal') {
    return undefined;
  }
  const { value } = expression.key;
  const start = pathOf(expression.target);
  return start && (typeof value === 'string' || typeof value === 'number')
    ? [...start, value]
    : undefined;
}
