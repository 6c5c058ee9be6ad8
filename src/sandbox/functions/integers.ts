import { fromInteger, int64, typed, type Family, type IFunction } from './definition';

/** Arithmetic on signed 64-bit integers, which wraps around. */
export const INTEGER_FUNCTIONS: Family = {
  INTADD: binary((a, b) => a + b),
  INTSUB: binary((a, b) => a - b),
  INTMUL: binary((a, b) => a * b),
  INTDIV: binary((a, b) => (b === 0n ? undefined : a / b)),
  INTMOD: binary((a, b) => (b === 0n ? undefined : a % b)),
  INTBITAND: binary((a, b) => a & b),
  INTBITOR: binary((a, b) => a | b),
  INTBITXOR: binary((a, b) => a ^ b),
  INTBITLEFTSHIFT: binary((a, b) => a << (b & 63n)),
  INTBITRIGHTSHIFT: binary((a, b) => a >> (b & 63n)),
  INTBITNOT: typed([int64], a => fromInteger(~a))
};

function binary(operation: (a: bigint, b: bigint) => bigint | undefined): IFunction {
  return typed([int64, int64], (a, b) => {
    const result = operation(a, b);
    return result === undefined ? undefined : fromInteger(BigInt.asIntN(64, result));
  });
}
