import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { parseJson, propertyOf, stringifyJson } from './json';

describe('parseJson and stringifyJson', () => {
  it.each([
    '9007199254740993',
    '[-9007199254740993]',
    '{"a":{"b":[1,123456789012345678901234567890]}}',
    '{"__proto__":9007199254740993,"text":"[9007199254740993]"}'
  ])('keep every digit of %s', text => {
    expect(stringifyJson(parseJson(text))).toBe(text);
  });

  it('leave fractions and safe integers as numbers', () => {
    expect(parseJson('[9007199254740991, 0.12345678901234567, 1e30, 9007199254740993 ]')).toEqual([
      9007199254740991,
      0.12345678901234566,
      1e30,
      9007199254740993n
    ]);
  });

  it('carry any integer', () => {
    fc.assert(
      fc.property(fc.bigInt(), value => {
        expect(stringifyJson(parseJson(`{"n": ${value}}`))).toBe(`{"n":${value}}`);
      }),
      { seed: 1 }
    );
  });
});

it('propertyOf sees no inherited names', () => {
  expect(propertyOf({}, 'constructor')).toBeUndefined();
  expect(propertyOf({ constructor: 1 }, 'constructor')).toBe(1);
});
