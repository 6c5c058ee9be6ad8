import { describe, expect, it } from 'vitest';

import type { JsonValue } from '../common/json';
import { ItemShaper } from '../store/shaper';
import { DocumentShape, reportDocuments } from './schema';

const decimal = (text: string) => ({ $numberDecimal: text });

function shapeOf(values: JsonValue[]): DocumentShape {
  const shape = new DocumentShape();
  values.forEach((value, _id) => shape.add({ _id, value }));
  return shape;
}

describe('DocumentShape', () => {
  it.each<[JsonValue[], unknown]>([
    [[1, { $numberLong: '2' }, null], 'long'],
    [[1, { $numberDouble: '2.0' }], 'double'],
    [[9007199254740993n, 0.5], 'string'],
    [[decimal('19.99'), decimal('1E-4'), 7], 'decimal(38,4)'],
    [[decimal('1E+40')], 'string'],
    [[decimal('NaN')], 'string'],
    [[{ $date: '2026-03-01T00:00:00Z' }, { $timestamp: { t: 1, i: 1 } }], 'timestamp'],
    [[{ $date: '2026-03-01T00:00:00Z' }, 'soon'], 'string'],
    [[{ $oid: '65f0a1b2c3d4e5f6ff008081' }], 'string'],
    [[null], 'string'],
    [[{}], 'string'],
    [[[], [true]], { type: 'array', elementType: 'boolean', containsNull: true }]
  ])('gives %o the type %o', (values, type) => {
    expect(shapeOf(values).columns.fields[1]?.type).toEqual(type);
  });

  it('reports types that conflict, and names that differ only in case', () => {
    const shape = shapeOf([
      { kg: 4, n: 1 },
      { kg: 'n/a', n: 1.5, N: null }
    ]);
    expect(reportDocuments(shape).findings).toMatchObject([
      { rule: 'case-collision', path: 'value.n' },
      {
        message: expect.stringContaining(
          'value.kg has the types int32 (_id "0") and string (_id "1")'
        ) as unknown
      }
    ]);
    expect(shape.columns.fields[1]?.type).toMatchObject({
      fields: [{ name: 'kg' }, { name: 'n' }]
    });
  });
});

describe("a document's row in a store", () => {
  it('leaves out what Azure does, and what no column can hold, and counts each', () => {
    const { row, losses } = new ItemShaper('bson').shape({
      _id: 'é',
      price: decimal('1.5'),
      list: [{ $minKey: 1 }, 2],
      nan: { $numberDouble: 'NaN' },
      far: { $date: { $numberLong: '999999999999999' } },
      stamp: { $timestamp: { t: 60, i: 7 } }
    });
    expect(row).toEqual({
      id: 'w6k=',
      _id: { string: 'é' },
      list: { array: [null, { int32: 2 }] },
      stamp: { timestamp: '1970-01-01T00:01:00.000007Z' }
    });
    expect(losses.map(({ rule, path }) => `${path} ${rule}`)).toEqual([
      'price unsupported-type',
      'list[] unsupported-type',
      'nan out-of-range',
      'far out-of-range'
    ]);
  });
});
