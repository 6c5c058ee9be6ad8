/** Turns what the grammar has matched into syntax trees. */

import type { IToken } from 'chevrotain';

import { badRequest } from '../common/errors';
import { parseNumber } from '../common/json';
import type { BinaryOperator } from '../values/operators';
import type { Value } from '../values/values';
import type { Expression, IProperty } from './ast';

/** An operator with the operand on its right. */
export type Link = readonly [IToken, Expression];

/** From the loosest to the tightest. */
const PRECEDENCE: readonly (readonly BinaryOperator[])[] = [
  ['??'],
  ['OR'],
  ['AND'],
  ['=', '!='],
  ['<', '<=', '>', '>='],
  ['||'],
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>', '>>>'],
  ['+', '-'],
  ['*', '/', '%']
];
const ASSOCIATIVE = new Set<BinaryOperator>(['OR', 'AND']);
const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const CONSTANTS: Record<string, Value> = { TRUE: true, FALSE: false, NULL: null };

export function literal(value: Value): Expression {
  return { kind: 'literal', value };
}

export function constantOf(token: IToken): Expression {
  return literal(CONSTANTS[token.image.toUpperCase()]);
}

export function numberOf(token: IToken): Expression {
  const value = parseNumber(token.image);
  if (Number(value) === Infinity) {
    throw badRequest(`The number ${token.image.slice(0, 40)} at ${placeOf(token)} is too large.`);
  }
  return literal(value);
}

export function textOf(token: IToken): string {
  return token.image.slice(1, -1).replace(/\\(u[\da-fA-F]{4}|[^])/g, (whole, escape: string) => {
    if (escape.length > 1) {
      return String.fromCharCode(parseInt(escape.slice(1), 16));
    }
    if (!/["'\\/bfnrt]/.test(escape)) {
      throw badRequest(`Syntax error at ${placeOf(token)}: ${whole} is not an escape sequence.`);
    }
    return ESCAPES[escape] ?? escape;
  });
}

export function placeOf({ startLine, startColumn }: IToken): string {
  return `line ${startLine ?? 1}, column ${startColumn ?? 1}`;
}

/** Group a flat run of binary operators by precedence. */
export function groupOperators(first: Expression, links: Link[], level = 0): Expression {
  const loosest = PRECEDENCE[level];
  if (!loosest || links.length === 0) {
    return first;
  }
  const head: Link[] = [];
  const runs: { operator: BinaryOperator; start: Expression; rest: Link[] }[] = [];
  for (const link of links) {
    const operator = operatorOf(link[0]);
    if (loosest.includes(operator)) {
      runs.push({ operator, start: link[1], rest: [] });
    } else {
      (runs.at(-1)?.rest ?? head).push(link);
    }
  }
  const terms = runs.map(({ operator, start, rest }) => ({
    operator,
    right: groupOperators(start, rest, level + 1)
  }));
  return chain(groupOperators(first, head, level + 1), terms);
}

function chain(
  first: Expression,
  terms: { operator: BinaryOperator; right: Expression }[]
): Expression {
  const at = terms.length >> 1;
  const middle = terms[at];
  // Cutting a run of ANDs or ORs in the middle keeps the tree of a long filter shallow.
  if (middle && ASSOCIATIVE.has(middle.operator)) {
    const left = chain(first, terms.slice(0, at));
    const right = chain(middle.right, terms.slice(at + 1));
    return { kind: 'binary', operator: middle.operator, left, right };
  }
  return terms.reduce<Expression>((left, term) => ({ kind: 'binary', left, ...term }), first);
}

/** Name each selected value: by its alias, else by the end of its path, else `$1`, `$2`… */
export function nameColumns(columns: { alias?: string; value: Expression }[]): IProperty[] {
  let unnamed = 0;
  return columns.map(({ alias, value }) => ({
    name: alias ?? lastName(value) ?? `$${++unnamed}`,
    value
  }));
}

export function lastName(path: Expression): string | undefined {
  if (path.kind === 'member' && path.key.kind === 'literal') {
    return typeof path.key.value === 'string' ? path.key.value : undefined;
  }
  return path.kind === 'identifier' ? path.name : undefined;
}

export function identifierOf(name: string): Expression {
  return name === 'NaN' || name === 'Infinity'
    ? literal(Number(name))
    : { kind: 'identifier', name };
}

function operatorOf({ image }: IToken): BinaryOperator {
  return (image === '<>' ? '!=' : image.toUpperCase()) as BinaryOperator;
}
