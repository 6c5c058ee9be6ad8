import { assertStorable, isNumber, parseJson, stringifyJson } from '../common/json';
import { MAX_DEPTH } from '../common/limits';
import { isPrimitive, typeOf, type Value } from '../values/values';
import { spend } from '../values/work';
import { int64, text, typed, type Family, type IFunction } from './definition';

type Type = ReturnType<typeof typeOf>;

/** Throwing an error is slow. */
const STEPS_PER_FAILURE = 50;

/** Tests of a value's type, and conversions from and to text. */
export const TYPE_FUNCTIONS: Family = {
  IS_DEFINED: test(value => value !== undefined),
  IS_NULL: isOfType('null'),
  IS_BOOL: isOfType('boolean'),
  IS_NUMBER: isOfType('number'),
  IS_STRING: isOfType('string'),
  IS_ARRAY: isOfType('array'),
  IS_OBJECT: isOfType('object'),
  IS_PRIMITIVE: test(isPrimitive),
  IS_INTEGER: test(value => int64(value) !== undefined),
  IS_FINITE_NUMBER: test(value => isNumber(value) && Number.isFinite(Number(value))),

  STRINGTOARRAY: parser('array'),
  STRINGTOBOOLEAN: parser('boolean'),
  STRINGTONULL: parser('null'),
  STRINGTONUMBER: parser('number'),
  STRINGTOOBJECT: parser('object'),
  TOSTRING: { arity: [1, 1], apply: ([value]) => toText(value) }
};

function test(holds: (value: Value) => boolean): IFunction {
  return { arity: [1, 1], isCheap: true, apply: ([value]) => holds(value) };
}

function isOfType(type: Type): IFunction {
  return test(value => typeOf(value) === type);
}

function parser(type: Type): IFunction {
  return typed([text], source => {
    try {
      const value = parseJson(source);
      assertStorable(value, MAX_DEPTH);
      return typeOf(value) === type ? value : undefined;
    } catch {
      spend(STEPS_PER_FAILURE);
      return undefined;
    }
  });
}

function toText(value: Value): Value {
  if (value === undefined) {
    return undefined;
  }
  return typeof value === 'object' ? stringifyJson(value) : String(value);
}
