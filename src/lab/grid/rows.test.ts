import fc from 'fast-check';
import { expect, it } from 'vitest';

import type { RowFilter } from '../../core/gestures/rowview';
import { noSqlApi } from '../../core/nosql/api';
import { runQuery } from '../../sandbox/testing/query';
import { rowsInView } from './rows';

const text = fc.constantFrom('', 'a', 'A', 'ab', 'é', '4', `"'\\ --`);
const scalar = fc.oneof(text, fc.constantFrom(-1, 0, 2.5, 4), fc.boolean());
const value = fc.oneof({ arbitrary: scalar, weight: 4 }, fc.constant(null));
const item = fc.record(
  { value, 'a "b"': value, o: fc.record({ order: value }, { noNullPrototype: true }) },
  { requiredKeys: [], noNullPrototype: true }
);
const path = fc.constantFrom<string[]>(['value'], ['a "b"'], ['o', 'order']);
const filter: fc.Arbitrary<RowFilter> = fc.oneof(
  fc.record({ path, operator: fc.constantFrom('=', '!=', '<', '<=', '>', '>='), value: scalar }),
  fc.record({ path, operator: fc.constant('contains'), value: text }),
  fc.record({ path, operator: fc.constantFrom('is-null', 'is-not-null') })
);
const view = fc.record({
  filters: fc.array(filter, { maxLength: 2 }),
  sort: fc.array(fc.record({ path, descending: fc.boolean() }), { maxLength: 1 })
});

it('keeps the rows that the query for the same view finds, in its order', async () => {
  const agrees = fc.asyncProperty(fc.array(item, { minLength: 8 }), view, async (bodies, view) => {
    const items = bodies.map((body, id) => ({ ...body, id }));
    const { query } = noSqlApi.queryForView('SELECT * FROM c', view, () => undefined) as {
      query: string;
    };
    const found = (await runQuery(query, items)) as typeof items;
    const rows = rowsInView(items, view);
    expect(found.map(({ id }) => id).sort()).toEqual(rows.toSorted());
    // Ties may come in any order, so the results are sorted again and must not move.
    expect(rowsInView(found, view)).toEqual([...found.keys()]);
  });
  await fc.assert(agrees, { seed: 16, numRuns: 200 });
});
