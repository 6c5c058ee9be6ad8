import { describe, expect, it } from 'vitest';

import { checkKeyPaths, idProblem, keyColumns, keyPathSegments, valueAt } from './itemrules';

describe('idProblem', () => {
  it.each([
    [undefined, 'no id'],
    [null, 'null'],
    [7, 'type number'],
    ['', 'empty'],
    ['a/b', "'/'"],
    ['a\\b', "'\\'"],
    ['a#b', "'#'"],
    ['é'.repeat(512), '1023 bytes']
  ])('refuses %j', (id, cause) => {
    expect(idProblem(id)).toContain(cause);
  });

  it.each(['a', 'a b?', 'x'.repeat(1023), 'é'.repeat(511)])('accepts an id (%#)', id => {
    expect(idProblem(id)).toBeUndefined();
  });
});

describe('key paths', () => {
  it('may be nested or quoted', () => {
    expect(keyPathSegments('/address/zip')).toEqual(['address', 'zip']);
    expect(keyPathSegments('/"a/b"/c')).toEqual(['a/b', 'c']);
    expect(keyColumns(['/a/x', '/a/y', '/b'])).toEqual(['a', 'b']);
  });

  it.each([[['category']], [['/']], [['/a/']], [[]], [['/a', '/b', '/c', '/d']]])(
    'refuses %j',
    paths => {
      expect(() => checkKeyPaths(paths)).toThrow(/partition key/);
    }
  );

  it('tell absent from null', () => {
    expect(valueAt({ a: { b: null } }, ['a', 'b'])).toBeNull();
    expect(valueAt({ a: null }, ['a', 'b'])).toBeUndefined();
  });
});
