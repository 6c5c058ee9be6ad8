import { isNumber } from '../common/json';
import { count, number, optional, typed, type Family, type IFunction } from './definition';

export const MATH_FUNCTIONS: Family = {
  ABS: exact(Math.abs, value => (value < 0 ? -value : value)),
  CEILING: exact(Math.ceil),
  FLOOR: exact(Math.floor),
  TRUNC: exact(Math.trunc),
  ROUND: keepingIntegers(typed([number, optional(count, 0)], round)),
  NUMBERBIN: typed([number, optional(number, 1)], bin),
  SIGN: typed([number], Math.sign),

  EXP: typed([number], Math.exp),
  LOG: typed([number, optional(number, Math.E)], logarithm),
  LOG10: typed([number], Math.log10),
  POWER: typed([number, number], Math.pow),
  SQRT: typed([number], Math.sqrt),
  SQUARE: typed([number], x => x * x),

  PI: typed([], () => Math.PI),
  DEGREES: typed([number], x => (x * 180) / Math.PI),
  RADIANS: typed([number], x => (x * Math.PI) / 180),
  SIN: typed([number], Math.sin),
  COS: typed([number], Math.cos),
  TAN: typed([number], Math.tan),
  COT: typed([number], x => 1 / Math.tan(x)),
  ASIN: typed([number], Math.asin),
  ACOS: typed([number], Math.acos),
  ATAN: typed([number], Math.atan),
  ATN2: typed([number, number], Math.atan2),

  RAND: { ...typed([], Math.random), varies: 'call' }
};

/** A function that keeps every digit of a large integer. */
function exact(ofDouble: (x: number) => number, ofInteger = (x: bigint) => x): IFunction {
  return {
    arity: [1, 1],
    apply: ([x]) => (typeof x === 'bigint' ? ofInteger(x) : isNumber(x) ? ofDouble(x) : undefined)
  };
}

function keepingIntegers({ arity, apply }: IFunction): IFunction {
  return {
    arity,
    apply: args => (args.length === 1 && typeof args[0] === 'bigint' ? args[0] : apply(args))
  };
}

/** Dividing natural logarithms would make that of 1000 to base 10 less than 3. */
function logarithm(x: number, base: number): number {
  if (base === Math.E) {
    return Math.log(x);
  }
  return base === 2 ? Math.log2(x) : Math.log10(x) / Math.log10(base);
}

/** Halves go away from zero. */
function round(x: number, places: number): number {
  const scale = 10 ** Math.abs(places);
  const size = Math.abs(x);
  const rounded = places < 0 ? Math.round(size / scale) * scale : Math.round(size * scale) / scale;
  return Number.isFinite(rounded) ? Math.sign(x) * rounded : places < 0 ? 0 : x;
}

function bin(x: number, size: number): number | undefined {
  if (size === 0) {
    return undefined;
  }
  // A size such as 0.1 is not exact in binary, which must not show in the bin or in its name.
  const tidy = (value: number): number =>
    Number.isInteger(size) ? value : Number(value.toPrecision(15));
  return tidy(Math.floor(tidy(x / size)) * size);
}
