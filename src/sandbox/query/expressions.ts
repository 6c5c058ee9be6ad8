import { badRequest, unsupported } from '../common/errors';
import { getProperty, setProperty, type IJsonObject, type Json } from '../common/json';
import { FUNCTIONS, describeMissing } from '../functions';
import { checkEscape, createLike } from '../functions/like';
import { AGGREGATES, type IAggregate } from '../values/aggregates';
import { BINARY_OPERATORS, UNARY_OPERATORS, type BinaryOperator } from '../values/operators';
import type { Value } from '../values/values';
import { spend, spendOn } from '../values/work';
import type { Call, Expression, IProperty, IQuery, Subquery } from './ast';
import type { Compilation } from './compilation';

/** The values that an expression can refer to, by slot. */
export type Row = Value[];
export type Evaluator = (row: Row) => Value;

/** What names mean where an expression stands. */
export interface IEnvironment {
  readonly compilation: Compilation;
  readonly identifier: (name: string) => Evaluator;
  readonly aggregate: (aggregate: IAggregate, argument: Expression) => Evaluator;
  readonly subquery: (
    query: IQuery,
    outer: IEnvironment,
    overItems?: boolean
  ) => (row: Row) => Iterable<Json>;
  /** Stands in for an expression that GROUP BY has already evaluated. */
  readonly grouped?: (expression: Expression) => Evaluator | undefined;
}

const STEPS_PER_CALL = 10;

/** Turn an expression into a closure. Names are resolved now, so errors do not depend on data. */
export function compileExpression(expression: Expression, environment: IEnvironment): Evaluator {
  return environment.compilation.nested(
    () => environment.grouped?.(expression) ?? compileNode(expression, environment)
  );
}

function compileNode(expression: Expression, environment: IEnvironment): Evaluator {
  const compile = (child: Expression): Evaluator => compileExpression(child, environment);
  switch (expression.kind) {
    case 'literal':
    case 'parameter': {
      const value = environment.compilation.constant(expression);
      return () => value;
    }
    case 'identifier':
      return environment.identifier(expression.name);
    case 'member': {
      const [target, key] = [compile(expression.target), compile(expression.key)];
      return row => memberOf(target(row), key(row));
    }
    case 'array': {
      const elements = expression.elements.map(compile);
      return row => elements.map(each => spendOn(each(row))).filter(value => value !== undefined);
    }
    case 'object':
      return compileObject(expression.properties, environment);
    case 'unary': {
      const [apply, operand] = [UNARY_OPERATORS[expression.operator], compile(expression.operand)];
      return row => apply(operand(row));
    }
    case 'binary':
      return binary(expression.operator, compile(expression.left), compile(expression.right));
    case 'in': {
      const [operand, list] = [compile(expression.operand), expression.list.map(compile)];
      const constants = new Set(expression.list.map(one => environment.compilation.constant(one)));
      // A look-up by hundreds of ids must not compare each item with them all.
      const areTexts = constants.values().every(constant => typeof constant === 'string');
      const { OR: or, '=': equals } = BINARY_OPERATORS;
      return row => {
        const value = operand(row);
        if (areTexts && typeof value === 'string') {
          return constants.has(spendOn(value));
        }
        let found: Value = false;
        for (let at = 0; at < list.length && found !== true; at++) {
          const option = list[at]?.(row);
          found = or(
            found,
            equals(typeof value === 'object' ? spendOn(value) : value, spendOn(option))
          );
        }
        return found;
      };
    }
    case 'between': {
      const operand = compile(expression.operand);
      const [low, high] = [compile(expression.low), compile(expression.high)];
      const { AND: and, '<=': atMost } = BINARY_OPERATORS;
      return row => {
        const value = spendOn(operand(row));
        return and(atMost(low(row), value), atMost(value, high(row)));
      };
    }
    case 'like': {
      const [operand, pattern] = [compile(expression.operand), compile(expression.pattern)];
      const escape = expression.escape && environment.compilation.constant(expression.escape);
      if (expression.escape) {
        checkEscape(escape);
      }
      const like = createLike();
      return row => like(operand(row), spendOn(pattern(row)), escape);
    }
    case 'conditional': {
      const test = compile(expression.test);
      const [whenTrue, otherwise] = [compile(expression.whenTrue), compile(expression.otherwise)];
      return row => (test(row) === true ? whenTrue(row) : otherwise(row));
    }
    case 'subquery':
      return compileSubquery(expression, environment);
    case 'call':
      return compileCall(expression, environment);
  }
}

function binary(operator: BinaryOperator, left: Evaluator, right: Evaluator): Evaluator {
  const apply = BINARY_OPERATORS[operator];
  if (operator === 'AND' || operator === 'OR' || operator === '??') {
    const decisive = operator === 'OR';
    return row => {
      const first = left(row);
      const decides = operator === '??' ? first !== undefined : first === decisive;
      return decides ? first : apply(first, right(row));
    };
  }
  return row => apply(spendOn(left(row)), spendOn(right(row)));
}

function compileSubquery({ form, query }: Subquery, environment: IEnvironment): Evaluator {
  const results = environment.subquery(query, environment);
  switch (form) {
    case 'ARRAY':
      return row => Array.from(results(row), spendOn);
    case 'EXISTS':
      return row => {
        const [first] = results(row);
        return first !== undefined;
      };
    case 'scalar':
      return row => {
        const [first, second] = results(row);
        if (second !== undefined) {
          throw badRequest('A scalar subquery gave more than one result. Use ARRAY(SELECT …).');
        }
        return first;
      };
  }
}

function compileObject(properties: IProperty[], environment: IEnvironment): Evaluator {
  const evaluators = new Map<string, Evaluator>();
  for (const { name, value } of properties) {
    if (evaluators.has(name)) {
      throw badRequest(`The name "${name}" is given to more than one value.`);
    }
    evaluators.set(name, compileExpression(value, environment));
  }
  return row => {
    const object: IJsonObject = {};
    for (const [name, evaluate] of evaluators) {
      const value = evaluate(row);
      if (value !== undefined) {
        setProperty(object, name, spendOn(value));
      }
    }
    return object;
  };
}

function compileCall({ name, args }: Call, environment: IEnvironment): Evaluator {
  const aggregate = AGGREGATES.get(name);
  if (aggregate) {
    if (!args[0] || args.length > 1) {
      throw badRequest(`${name} takes 1 argument.`);
    }
    return environment.aggregate(aggregate, args[0]);
  }
  if (name === 'IIF') {
    const [test, whenTrue, otherwise] = args;
    if (!test || !whenTrue || !otherwise || args.length > 3) {
      throw badRequest('IIF takes 3 arguments.');
    }
    return compileNode({ kind: 'conditional', test, whenTrue, otherwise }, environment);
  }
  const scalar = FUNCTIONS.get(name);
  if (!scalar) {
    throw unsupported(describeMissing(name));
  }
  const { apply, arity, isCheap, varies } = scalar;
  if (args.length < arity[0] || args.length > arity[1]) {
    throw badRequest(`${name} takes ${describeArity(...arity)}.`);
  }
  environment.compilation.varies ||= varies !== undefined;
  if (varies === 'request') {
    const value = apply([]);
    return () => value;
  }
  const evaluators = args.map(argument => compileExpression(argument, environment));
  return isCheap
    ? row => apply(evaluators.map(evaluate => evaluate(row)))
    : row => {
        spend(STEPS_PER_CALL);
        return spendOn(apply(evaluators.map(evaluate => spendOn(evaluate(row)))));
      };
}

function describeArity(least: number, most: number): string {
  const range = most === Infinity ? `${least} or more` : `${least} to ${most}`;
  return `${least === most ? least : range} argument${most === 1 ? '' : 's'}`;
}

function memberOf(target: Value, key: Value): Value {
  if (typeof key === 'string') {
    return getProperty(target, key);
  }
  return typeof key === 'number' && Array.isArray(target) ? target[key] : undefined;
}
