import { isNumber, isObject, type Json } from '../common/json';
import { AGGREGATES } from '../values/aggregates';
import { every, some } from '../values/operators';
import { hasProperties, identityOf, isSame, type Value } from '../values/values';
import { spendOn } from '../values/work';
import {
  array,
  count,
  flag,
  object,
  optional,
  text,
  typed,
  variadic,
  type Family,
  type IFunction
} from './definition';

export const ARRAY_FUNCTIONS: Family = {
  ARRAY_LENGTH: { ...typed([array], list => list.length), isCheap: true },
  ARRAY_CONCAT: variadic(array, lists => lists.flat()),
  ARRAY_SLICE: typed([array, count, optional(count, Infinity)], (list, start, length) =>
    list.slice(start).slice(0, Math.max(length, 0))
  ),
  ARRAY_CONTAINS: { arity: [2, 3], apply: contains },
  ARRAY_CONTAINS_ALL: containsEach(every),
  ARRAY_CONTAINS_ANY: containsEach(some),

  ARRAY_AVG: folded('AVG'),
  ARRAY_MAX: folded('MAX'),
  ARRAY_MIN: folded('MIN'),
  ARRAY_SUM: folded('SUM'),
  ARRAY_MEDIAN: typed([array], median),

  SETUNION: typed([array, array], (a, b) => [...setOf([...a, ...b]).values()]),
  SETINTERSECT: typed([array, array], (a, b) => sift(b, a, true)),
  SETDIFFERENCE: typed([array, array], (a, b) => sift(a, b, false)),
  SETEQUAL: typed(
    [array, array],
    (a, b) => sift(a, b, false).length + sift(b, a, false).length === 0
  ),

  CHOOSE: {
    arity: [2, Infinity],
    isCheap: true,
    apply: args => (typeof args[0] === 'number' && args[0] >= 1 ? args[args[0]] : undefined)
  },
  OBJECTTOARRAY: typed([object, optional(text, 'k'), optional(text, 'v')], (whole, key, value) =>
    Object.entries(whole).map(([name, member]) => ({ [key]: name, [value]: member }))
  )
};

function contains(args: Value[]): Value {
  const [list, wanted] = args;
  const partial = args.length > 2 ? flag(args[2]) : false;
  if (!Array.isArray(list) || partial === undefined) {
    return undefined;
  }
  return list.some(element => {
    if (isObject(element)) {
      spendOn(wanted);
    }
    return isSame(element, wanted) || (partial && hasProperties(element, wanted));
  });
}

function containsEach(combine: (answers: Value[]) => Value): IFunction {
  return {
    arity: [2, Infinity],
    apply: ([list, ...wanted]) => {
      if (!Array.isArray(list)) {
        return undefined;
      }
      const set = setOf(list);
      return combine(
        wanted.map(value => (value === undefined ? value : set.has(identityOf(value))))
      );
    }
  };
}

function folded(aggregate: string): IFunction {
  return typed([array], list => {
    const accumulator = AGGREGATES.get(aggregate)?.start();
    list.forEach(element => accumulator?.add(element));
    return accumulator?.result();
  });
}

function median(list: Json[]): Value {
  if (!list.every(isNumber)) {
    return undefined;
  }
  const sorted = Float64Array.from(list, Number).sort();
  const [low, high] = [sorted[(list.length - 1) >> 1], sorted[list.length >> 1]];
  return low === undefined || high === undefined ? undefined : (low + high) / 2;
}

function setOf(list: Json[]): Map<string, Json> {
  return new Map(list.map(element => [identityOf(element), element]));
}

/** The distinct elements of a list that are, or are not, in another. */
function sift(list: Json[], other: Json[], shared: boolean): Json[] {
  const others = setOf(other);
  return [...setOf(list)].filter(([key]) => others.has(key) === shared).map(([, value]) => value);
}
