import { describe, expect, it } from 'vitest';

import type { JsonValue } from '../../core/common/json';
import { chartColumns, suggestChart } from './chartchoice';
import { chartData } from './chartdata';
import { topColumns } from './columns';

const rows = (count: number, make: (n: number) => JsonValue) =>
  Array.from({ length: count }, (_, n) => make(n));

describe('suggestChart', () => {
  it.each<[string, (n: number) => JsonValue, object | undefined]>([
    [
      'a time and a number',
      n => ({ at: `2026-01-0${n + 1}`, n }),
      { kind: 'line', x: ['at'], y: ['n'] }
    ],
    [
      'names, ids and numbers',
      n => ({ id: `i${n}`, kindId: `k${n % 2}`, kind: `k${n % 2}`, stock: n, p: { cost: n / 2 } }),
      { kind: 'bar', x: ['kind'], y: ['p', 'cost'] }
    ],
    [
      'sensors with levels of their own',
      n => ({ at: `2026-01-0${n + 1}`, s: `s${n % 2}`, n: (n % 2) * 100 + n }),
      { kind: 'line', x: ['at'], y: ['n'], group: ['s'] }
    ],
    [
      'items of two types',
      (n): JsonValue =>
        n < 4 ? { type: 'p', k: `k${n % 2}`, n } : { type: 'r', at: '2026-01-01' },
      { kind: 'bar', x: ['k'], y: ['n'] }
    ],
    ['two numbers', n => ({ a: n, b: n / 2 }), { kind: 'scatter', x: ['a'], y: ['b'] }],
    ['one number', n => n, { kind: 'histogram', x: ['$value'], y: undefined }],
    ['text alone', n => ({ a: `a${n % 2}` }), { kind: 'bar', x: ['a'], y: undefined }],
    ['arrays alone', n => ({ a: [n] }), undefined]
  ])('for %s', (_, make, expected) => {
    const items = rows(6, make);
    const chart = suggestChart(items, chartColumns(items, topColumns(items)));
    expect(chart).toEqual(expected && { ...expected, aggregate: 'mean' });
  });
});

describe('chartData', () => {
  const bar = { kind: 'bar', x: ['k'], y: ['n'], aggregate: 'mean' } as const;

  it('aggregates bars, largest first, and counts the rows that have no number', () => {
    const items: JsonValue[] = [
      { k: 'a', n: 1 },
      { k: 'a', n: 2 },
      { n: 9 },
      { k: 'b', n: '7' },
      { k: 'null', n: 0 }
    ];
    const data = chartData(items, bar, 'text', 'others');
    expect(data.marks.map(({ x, y }) => [x, y])).toEqual([
      ['null', 9],
      ['a', 1.5],
      ['"null"', 0]
    ]);
    expect(data).toMatchObject({ skippedRows: 1, isAggregated: true });
  });

  it('says how many bars have no room, and pools the rarest groups', () => {
    const items = rows(40, n => ({ k: `k${n}`, n, g: `g${n % 13}` }));
    const data = chartData(items, { ...bar, group: ['g'] }, 'text', 'others');
    expect([data.categories[0], data.categories.length, data.skippedBars]).toEqual(['k39', 30, 10]);
    expect(data.groups).toEqual([...rows(11, n => `g${n}`), 'others']);
  });

  it('puts a line in the order of time, whatever the zones', () => {
    const items = [
      '2026-01-01 00:30:00',
      '2026-01-01T02:00:00+02:00',
      { $date: '2026-01-01T00:30:00Z' }
    ].map(k => ({ k }));
    const { marks } = chartData(items, { ...bar, kind: 'line', y: undefined }, 'time', '');
    expect(marks.map(({ x, y }) => [x, y])).toEqual([
      [Date.UTC(2026, 0, 1), 1],
      [Date.UTC(2026, 0, 1, 0, 30), 2]
    ]);
  });
});
