/** Request units, estimated from sizes alone. docs/sandbox.md lists the same figures. */

const KILOBYTE = 1024;

export const BASE_CHARGE = 1;

export function readCharge(bytes: number): number {
  return rounded(Math.max(1, 0.9 + (0.1 * bytes) / KILOBYTE));
}

export function writeCharge(bytes: number): number {
  return rounded(5 + (0.7 * bytes) / KILOBYTE);
}

/** One page of a query or a feed. Only matching items count, as if an index had found them. */
export function pageCharge(matchedBytes: number): number {
  return rounded(2.3 + (0.03 * matchedBytes) / KILOBYTE);
}

export function rounded(charge: number): number {
  return Math.round(charge * 100) / 100;
}
