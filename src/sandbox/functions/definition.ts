import { isNumber, isObject, type IJsonObject, type Json } from '../common/json';
import type { Value } from '../values/values';

export interface IFunction {
  /** The least and the most arguments. */
  readonly arity: readonly [number, number];
  readonly apply: (args: Value[]) => Value;
  /** Whether it takes no longer for a larger argument. */
  readonly isCheap?: boolean;
  /** Set if equal arguments can give another result: on each call, or in each request. */
  readonly varies?: 'call' | 'request';
}

/** Functions by name in upper case. */
export type Family = Record<string, IFunction>;

/** Reads an argument, or gives `undefined` if it has the wrong type. */
export type Parameter<T> = (value: Value) => T | undefined;

interface IOptional<T> {
  readonly read: Parameter<T>;
  readonly fallback: T;
}

type Signature = readonly (Parameter<unknown> | IOptional<unknown>)[];
type Arguments<P extends Signature> = {
  -readonly [K in keyof P]: P[K] extends Parameter<infer T> | IOptional<infer T> ? T : never;
};

export const text: Parameter<string> = value => (typeof value === 'string' ? value : undefined);
export const flag: Parameter<boolean> = value => (typeof value === 'boolean' ? value : undefined);
export const array: Parameter<Json[]> = value => (Array.isArray(value) ? value : undefined);
export const object: Parameter<IJsonObject> = value => (isObject(value) ? value : undefined);
export const number: Parameter<number> = value => (isNumber(value) ? Number(value) : undefined);

/** A position or a length. Its fraction is dropped. */
export const count: Parameter<number> = value =>
  isNumber(value) && Number.isFinite(Number(value)) ? Math.trunc(Number(value)) : undefined;

export const int64: Parameter<bigint> = value =>
  isNumber(value) && Number.isInteger(Number(value)) && value >= -(2 ** 63) && value < 2 ** 63
    ? BigInt(value)
    : undefined;

/** An integer as queries hold it: a `bigint` only if a double would lose digits. */
export function fromInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export function optional<T>(read: Parameter<T>, fallback: T): IOptional<T> {
  return { read, fallback };
}

/** A function that is undefined unless every argument suits its parameter. */
export function typed<const P extends Signature>(
  parameters: P,
  apply: (...args: Arguments<P>) => Value
): IFunction {
  return {
    arity: [parameters.filter(each => typeof each === 'function').length, parameters.length],
    apply: args => {
      const values = parameters.map((each, at) => {
        if (typeof each === 'function') {
          return each(args[at]);
        }
        return at < args.length ? each.read(args[at]) : each.fallback;
      });
      return values.includes(undefined) ? undefined : apply(...(values as Arguments<P>));
    }
  };
}

/** A function of two or more arguments of one type. */
export function variadic<T>(parameter: Parameter<T>, apply: (args: T[]) => Value): IFunction {
  return {
    arity: [2, Infinity],
    apply: args => {
      const read = args.map(value => parameter(value));
      return read.every(value => value !== undefined) ? apply(read) : undefined;
    }
  };
}
