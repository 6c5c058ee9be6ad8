import { expect, it } from 'vitest';

import { found } from '../testing/cells';

const links = [
  { name: 'shop', api: 'nosql', containers: ['orders', 'stock'], stores: ['stock'] },
  { name: 'offline', api: 'nosql' },
  { name: 'mongo', api: 'mongodb' }
];
const read = (link: string, container: string, format = 'cosmos.oltp') =>
  `spark.read.format("${format}").option("spark.synapse.linkedService", "${link}").option("~container", "${container}").load()`;

it.each([
  [read('shpo', 'orders'), 'unknown-link', 'shpo', '"shop", "offline" and "mongo"'],
  [read('shop', 'order'), 'unknown-container', 'order', 'Did you mean "orders"?'],
  [read('shop', 'orders', 'cosmos.olap'), 'no-analytical-store', 'cosmos.olap', 'costs RU'],
  [read('mongo', 'orders'), 'link-of-another-api', 'cosmos.oltp', 'the format mongodb']
])('finds what this machine lacks: %#', (cell, rule, text, words) => {
  expect(found(cell, 'local', { links })).toMatchObject([
    { rule, text, severity: 'error', message: expect.stringContaining(words) }
  ]);
  expect(found(cell, 'local')).toEqual([]);
});

it('is silent about what exists, and about what could not be listed', () => {
  expect(
    found([read('shop', 'stock', 'cosmos.olap'), read('offline', 'any', 'cosmos.olap')], 'local', {
      links
    })
  ).toEqual([]);
});

it('only hints for Synapse, which has linked services of its own', () => {
  expect(found(read('theirs', 'orders'), 'synapse', { links })).toMatchObject([
    { severity: 'hint' }
  ]);
});
