import { expect, it } from 'vitest';

import { Shape } from '../../core/schema/shape';
import { inferSchema } from '../../core/spark/infer';
import { arraysIn, fieldTree, pickedPart, picksIn } from './fieldtree';

const schema = inferSchema(
  Shape.of([{ id: 'a', ship: { city: 'x', tags: ['t'] }, lines: [{ sku: 's', parts: [1] }] }])
);

it('picks a whole object while all its fields are ticked', () => {
  const root = fieldTree(schema);
  const some = picksIn(root, undefined, { path: ['ship', 'tags'], isPicked: false });
  expect(some).toEqual([['id'], ['ship', 'city'], ['lines']]);
  expect(root.children.map(node => pickedPart(node, some))).toEqual(['all', 'some', 'all']);
  expect(picksIn(root, some, { path: ['ship'], isPicked: true })).toBeUndefined();
  expect(picksIn(root, some, { path: [], isPicked: false })).toEqual([]);
});

it('offers the arrays outside other arrays, and the fields of the exploded one', () => {
  expect(arraysIn(schema)).toEqual([['ship', 'tags'], ['lines']]);
  const change = { path: ['lines', 'sku'], isPicked: true };
  const picks = picksIn(fieldTree(schema, ['lines']), [['id']], change);
  expect(picks).toEqual([['id'], ['lines', 'sku']]);
  expect(picksIn(fieldTree(schema), picks)).toEqual([['id'], ['lines']]);
});
