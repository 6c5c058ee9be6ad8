import { expect, it } from 'vitest';

import { PathTree } from '../query/pathtree';
import { queryBox } from '../testing/querybox';
import { parseQuery } from './query';
import { language } from './querylanguage';

const items = [{ _id: { $oid: 'ab' }, lines: [{ sku: 'x' }] }];
const box = queryBox(language, PathTree.of({ items }, language.isTagged));

it('completes fields, operators, stages and values, each in its place', () => {
  expect(box.labels('{|}').slice(0, 4)).toEqual(['"_id"', '"lines"', '"lines.sku"', '"$eq"']);
  expect(box.labels('[{"|')).toContain('"$match"');
  expect(box.labels('[{"$match": {|')).not.toContain('"$match"');
  expect(box.labels('{"_id": |}')).toEqual(['{"$oid":"ab"}']);
  expect(box.completed('{"li|": 1}', '"lines.sku"')).toBe('{"lines.sku": 1}');
  expect(box.completed('[{"$unwind": "$l|}]', '"$lines"')).toBe('[{"$unwind": "$lines"}]');
});

it("turns the shell's syntax into JSON", () => {
  const query = `{_id: ObjectId('ab'), n: {$gt: NumberLong(5)}, 'a.b': 'it\\'s "x"'}`;
  expect(parseQuery(box.fixed(query))).toEqual({
    _id: { $oid: 'ab' },
    n: { $gt: { $numberLong: '5' } },
    'a.b': `it's "x"`
  });
  expect(box.problems(`{"a": "b: 'c'", "d": [true, -1e3]}`)).toEqual([]);
});

it('points at broken JSON, or at the operator that the server names', () => {
  expect(box.problems('{"a": 1 "b": 2}', 'This is not JSON')).toMatchObject([{ start: 8 }]);
  expect(box.problems('{"a": {"$gtt": 1}}', 'unknown operator: $gtt')).toMatchObject([
    { start: 7 }
  ]);
  expect(box.problems('{"a": 1}', 'The server does not answer.')).toEqual([]);
});
