import { isNumber } from '../common/json';
import { isPrimitive, isSame, sortOrder, typeOf, type Value } from './values';
import { checkLength } from './work';

type Binary = (a: Value, b: Value) => Value;

export type UnaryOperator = keyof typeof UNARY_OPERATORS;
export type BinaryOperator = keyof typeof BINARY_OPERATORS;

export const UNARY_OPERATORS = {
  NOT: not,
  '-': a => (isNumber(a) ? -a : undefined),
  '+': a => (isNumber(a) ? a : undefined),
  '~': a => (isNumber(a) ? ~Number(a) : undefined)
} satisfies Record<string, (a: Value) => Value>;

export const BINARY_OPERATORS = {
  '??': coalesce,
  OR: (a, b) => (a === true || b === true ? true : a === false && b === false ? false : undefined),
  AND: (a, b) => (a === false || b === false ? false : a === true && b === true ? true : undefined),
  '=': equals,
  '!=': (a, b) => not(equals(a, b)),
  '<': comparison(order => order < 0),
  '<=': comparison(order => order <= 0),
  '>': comparison(order => order > 0),
  '>=': comparison(order => order >= 0),
  '||': concatenate,
  '|': arithmetic((a, b) => a | b),
  '^': arithmetic((a, b) => a ^ b),
  '&': arithmetic((a, b) => a & b),
  '<<': arithmetic((a, b) => a << b),
  '>>': arithmetic((a, b) => a >> b),
  '>>>': arithmetic((a, b) => a >>> b),
  '+': arithmetic((a, b) => a + b),
  '-': arithmetic((a, b) => a - b),
  '*': arithmetic((a, b) => a * b),
  '/': arithmetic((a, b) => a / b),
  '%': arithmetic((a, b) => a % b)
} satisfies Record<string, Binary>;

/** The AND of many values. */
export function every(values: Value[]): Value {
  return values.reduce<Value>(BINARY_OPERATORS.AND, true);
}

/** The OR of many values. */
export function some(values: Value[]): Value {
  return values.reduce<Value>(BINARY_OPERATORS.OR, false);
}

function concatenate(a: Value, b: Value): Value {
  if (typeof a !== 'string' || typeof b !== 'string') {
    return undefined;
  }
  checkLength(a.length + b.length);
  return a + b;
}

/** Unlike in JavaScript, null is a value, so `??` keeps it. */
function coalesce(a: Value, b: Value): Value {
  if (a === undefined) {
    return b;
  }
  return a;
}

function not(a: Value): Value {
  return typeof a === 'boolean' ? !a : undefined;
}

/**
 * Values of different types do not compare, except with null. Microsoft's reference makes no such
 * exception, but Entity Framework's tests expect Cosmos DB to keep every string for `c.a != null`.
 */
function equals(a: Value, b: Value): Value {
  if (a === undefined || b === undefined) {
    return undefined;
  }
  return a === null || b === null || typeOf(a) === typeOf(b) ? isSame(a, b) : undefined;
}

function comparison(holds: (order: number) => boolean): Binary {
  return (a, b) => {
    if (!isPrimitive(a) || typeOf(a) !== typeOf(b)) {
      return undefined;
    }
    return !Number.isNaN(a) && !Number.isNaN(b) && holds(sortOrder(a, b));
  };
}

function arithmetic(operation: (a: number, b: number) => number): Binary {
  return (a, b) => (isNumber(a) && isNumber(b) ? operation(Number(a), Number(b)) : undefined);
}
