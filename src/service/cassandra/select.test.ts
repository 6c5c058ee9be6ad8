import { expect, it } from 'vitest';

import { isSelect } from './select';

it.each([
  ['select * from t', true],
  ['-- note\r\n// another\n/* a\n*b* */ SELECT * FROM t', true],
  ['selection', false],
  ['-- SELECT\nTRUNCATE t', false],
  ['/* old */ TRUNCATE t -- */ SELECT * FROM t', false],
  ["/* old */ DELETE FROM t WHERE k = '*/ select'", false]
])('%j is a SELECT: %s', (cql, expected) => {
  expect(isSelect(cql)).toBe(expected);
});

it('gets through many comments at once', () => {
  expect(isSelect(`${'/* note */'.repeat(1000)} TRUNCATE t`)).toBe(false);
});
