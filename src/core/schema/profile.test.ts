import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import type { JsonValue } from '../common/json';
import { SampleProfile } from './profile';
import { reportSchema } from './report';
import { Shape } from './shape';
import { KeySpread } from './spread';

function profilesOf(items: JsonValue[], isTagged = false) {
  const sample = new SampleProfile(isTagged);
  items.forEach(item => sample.add(item));
  return reportSchema(Shape.of(items)).fields.map(({ path }) => sample.profileOf(path));
}

function profileOf(values: JsonValue[], isTagged = false) {
  const items = values.map(v => ({ v }));
  return profilesOf(items, isTagged)[0]!;
}

describe('a profile', () => {
  it('counts nulls apart, and tells values of different types apart', () => {
    expect(profileOf([4, '4', 4, null, true, {}, 7])).toEqual({
      path: 'v',
      values: 6,
      nulls: 1,
      counted: 6,
      distinct: 4,
      top: [
        { value: 4, count: 2 },
        { value: '4', count: 1 },
        { value: true, count: 1 },
        { value: 7, count: 1 }
      ],
      range: { of: 'number', min: 4, max: 7 },
      histogram: { edges: [4, 5, 6, 7, 8], counts: [2, 0, 0, 1] }
    });
  });

  it('has the lengths of arrays, and their elements at a path of their own', () => {
    const [tags, elements] = profilesOf([{ tags: ['a', 'b', 'a'] }, { tags: [] }]);
    expect(tags?.range).toEqual({ of: 'length', min: 0, max: 3 });
    expect(elements).toMatchObject({ path: 'tags[]', values: 3, distinct: 2 });
  });

  it('keeps every digit of large integers', () => {
    const [min, max] = [2n ** 60n + 1n, 2n ** 60n + 2n];
    expect(profileOf([max, min])).toMatchObject({ distinct: 2, range: { min, max } });
  });

  it('has round edges, and puts a value that is on one in the bin above', () => {
    const { edges, counts } = profileOf([0.3, 0.6, 0.7, 2.2]).histogram!;
    expect(edges.slice(0, 5)).toEqual([0.3, 0.4, 0.5, 0.6, 0.7]);
    expect(counts.slice(0, 5)).toEqual([1, 0, 0, 1, 1]);
  });

  it('orders dates by their instant, and bins them by the calendar', () => {
    const dates = ['2026-01-15T01:00:00+05:00', '2026-01-14T23:00:00', '2026-12-31'];
    const { range, histogram } = profileOf(dates);
    expect(range).toEqual({ of: 'date', min: dates[0], max: dates[2] });
    expect(histogram?.edges[1]).toBe('2026-02-01T00:00:00.000Z');
    expect(histogram?.counts).toEqual([2, ...Array<number>(10).fill(0), 1]);
  });

  it('has each number and date in the bin that its edges name', () => {
    const numbers = fc.array(
      fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }))
    );
    const dates = fc.array(
      fc.integer({ min: -2e13, max: 2e13 }).map(ms => new Date(ms).toISOString())
    );
    const check = (values: (number | string)[]): void => {
      const { edges = [], counts = [] } = profileOf([null, ...values]).histogram ?? {};
      const within = (bin: number) => values.filter(v => v >= edges[bin]! && v < edges[bin + 1]!);
      expect(counts).toEqual(counts.map((_, bin) => within(bin).length));
      expect([0, values.length]).toContain(counts.reduce((a, b) => a + b, 0));
      expect(counts.length).toBeLessThan(23);
    };
    fc.assert(fc.property(fc.oneof(numbers, dates), check), { seed: 1, numRuns: 300 });
  });

  it('shortens long texts, and still tells them apart', () => {
    const start = 'x'.repeat(500);
    const { distinct, top } = profileOf([`${start}a`, `${start}b`, `${start}a`]);
    expect(distinct).toBe(2);
    expect(top?.[0]).toEqual({ value: `${'x'.repeat(120)}…`, count: 2 });
  });

  it('says when it has counted only the first values, and has the range of all', () => {
    const [, elements] = profilesOf([{ vector: Array.from({ length: 20_005 }, (_, n) => n) }]);
    expect(elements).toMatchObject({
      values: 20_005,
      counted: 20_000,
      range: { max: 20_004 }
    });
  });

  it('reads Extended JSON only where the API has it', () => {
    const values = [{ $numberDecimal: '10.5' }, 11, { $numberLong: '9' }, { $numberDouble: 'NaN' }];
    expect(profileOf(values, true)).toMatchObject({
      distinct: 4,
      range: { of: 'number', min: values[2], max: 11 }
    });
    expect(profileOf(values).distinct).toBe(1);
  });
});

describe('the spread over the partition key', () => {
  function spreadOf(items: JsonValue[], paths = ['/k'], isWhole = true) {
    const spread = new KeySpread(paths);
    items.forEach(item => spread.add(item));
    return spread.report(isWhole);
  }
  const withCounts = (counts: number[]) =>
    counts.flatMap((count, key) => Array<JsonValue>(count).fill({ k: `k${key}` }));

  it.each([
    [[100], true],
    [[70, 30], true],
    [[25, ...Array<number>(75).fill(1)], true],
    [[55, 45], false],
    [[30, 25, 25, 20], false],
    [[10, ...Array<number>(90).fill(1)], false],
    [[9, 1], false]
  ])('judges %j', (counts, isHot) => {
    expect(spreadOf(withCounts(counts))?.warning !== undefined).toBe(isHot);
  });

  it('is less sure of a part of the container', () => {
    const items = withCounts([70, 30]);
    expect(spreadOf(items)?.warning).toMatch(/^"k0" is a hot key: it has 70% of the items/);
    expect(spreadOf(items, ['/k'], false)?.warning).toMatch(/^"k0" may be.* the sampled items/);
  });

  it('counts whole keys, in which null differs from absent', () => {
    const items: JsonValue[] = [{ a: 1, b: { c: null } }, { a: 1 }, { a: 1, b: 2 }];
    expect(spreadOf(items, ['/a', '/b/c'])?.top).toEqual([
      { value: [1, {}], count: 2 },
      { value: [1, null], count: 1 }
    ]);
    expect(spreadOf(withCounts([40]), ['/K'])?.warning).toMatch(/^100% of the items lack \/K/);
  });

  it('is absent with no key or no item', () => {
    expect([spreadOf([{}], []), spreadOf([])]).toEqual([undefined, undefined]);
  });
});
