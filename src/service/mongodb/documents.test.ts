import { expect, it } from 'vitest';

import type { JsonValue } from '../../core/common/json';
import { toDocument, toItem } from './documents';

it.each<[JsonValue, JsonValue]>([
  [{ $numberInt: '-7' }, -7],
  [{ $numberLong: 7 }, { $numberLong: '7' }],
  [{ $numberDouble: '2.5E-1' }, 0.25],
  [{ $numberDouble: '-Infinity' }, { $numberDouble: '-Infinity' }],
  [{ $date: '2024-02-29' }, { $date: '2024-02-29T00:00:00.000Z' }],
  [{ $date: '2024-03-01T00:30:00.5+0100' }, { $date: '2024-02-29T23:30:00.500Z' }],
  [{ $date: { $numberLong: '1000' } }, { $date: '1970-01-01T00:00:01.000Z' }]
])('takes %j as %j', (value, expected) => {
  expect(toItem(toDocument({ value }))).toEqual({ value: expected });
});

it.each<[JsonValue, string]>([
  [{ $numberInt: '3000000000' }, '3000000000'],
  [{ $numberInt: '1.5' }, '1.5'],
  [{ $numberLong: '9223372036854775808' }, '9223372036854775808'],
  [{ $numberDouble: '1,5' }, '1,5'],
  [{ $date: '01/02/2024' }, 'ISO 8601'],
  [{ $date: '2024-01-02T03:00:00' }, 'with its zone'],
  [{ $date: '2024-02-30T03:00:00Z' }, 'ISO 8601']
])('refuses %j rather than store another value', (value, cause) => {
  expect(() => toDocument({ value })).toThrow(cause);
});
