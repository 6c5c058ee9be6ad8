/** Bin `i` holds the values from `edges[i]` up to, but without, `edges[i + 1]`. */
export interface IHistogram {
  readonly edges: number[];
  readonly counts: number[];
}

/** A value and how often it occurs. */
export type Weighted = readonly [value: number, count: number];

const MAX_BINS = 20;

const SECOND = 1000;
const HOUR = 3600 * SECOND;
const DAY = 24 * HOUR;
const TIME_STEPS = [
  ...[1, 10, 100],
  ...[1, 5, 15, 30, 60, 300, 900, 1800].map(seconds => seconds * SECOND),
  ...[1, 3, 6, 12].map(hours => hours * HOUR),
  ...[1, 2, 7, 14].map(days => days * DAY)
];
const MONTH_STEPS = [1, 3, 6, 12, 24, 60, 120, 600, 1200, 12_000, 600_000];

/** Bins with round edges. There are none if doubles cannot tell such edges apart. */
export function binNumbers(sorted: readonly Weighted[]): IHistogram | undefined {
  const [min, max] = boundsOf(sorted);
  const least = sorted.every(([value]) => Number.isInteger(value)) ? 1 : 0;
  const rough = Math.max((max - min) / MAX_BINS, least);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find(factor => factor * power >= rough) ?? 10);
  // Rounding makes 3 × 0.1 the same as 0.3.
  const edgeAt = (index: number): number => Number((index * step).toPrecision(15));
  return fill(sorted, Math.floor(min / step), edgeAt);
}

/** Bins of milliseconds since 1970, whose edges are round times, days or months in UTC. */
export function binInstants(sorted: readonly Weighted[]): IHistogram | undefined {
  const [min, max] = boundsOf(sorted);
  const rough = (max - min) / MAX_BINS;
  const step = TIME_STEPS.find(candidate => candidate >= rough);
  if (step !== undefined) {
    return fill(sorted, Math.floor(min / step), index => index * step);
  }
  const months = MONTH_STEPS.find(candidate => candidate * 31 * DAY >= rough) ?? NaN;
  const start = new Date(min);
  const first = Math.floor((start.getUTCFullYear() * 12 + start.getUTCMonth()) / months);
  return fill(sorted, first, index => new Date(0).setUTCFullYear(0, index * months));
}

function boundsOf(sorted: readonly Weighted[]): [number, number] {
  return [sorted[0]?.[0] ?? NaN, sorted.at(-1)?.[0] ?? NaN];
}

function fill(
  sorted: readonly Weighted[],
  estimate: number,
  edgeAt: (index: number) => number
): IHistogram | undefined {
  const [min, max] = boundsOf(sorted);
  // A division can miss the first bin by one.
  const first = [estimate + 1, estimate].find(index => edgeAt(index) <= min) ?? estimate - 1;
  const edges = [edgeAt(first)];
  for (let last = edgeAt(first); last <= max;) {
    const next = edgeAt(first + edges.length);
    if (!(next > last && Number.isFinite(next))) {
      return undefined;
    }
    edges.push((last = next));
  }
  if (edges.length < 2 || !(edgeAt(first) <= min)) {
    return undefined;
  }
  const counts = edges.slice(1).map(() => 0);
  for (const [value, count] of sorted) {
    const bin = edges.findIndex(edge => edge > value) - 1;
    counts[bin] = (counts[bin] ?? 0) + count;
  }
  return { edges, counts };
}
