import { expect, it } from 'vitest';

import type { TargetId } from '../targets';
import { LINKED, cellsOf, expand } from '../testing/cells';
import { completeAt, optionAt } from './complete';

const links = [
  { name: 'shop', api: 'nosql', containers: ['orders', 'stock'] },
  { name: 'lab', api: 'nosql', containers: ['runs'] }
];

/** `¦` is the cursor. */
function complete(marked: string, target: TargetId = 'synapse') {
  const offset = expand(marked).indexOf('¦');
  const cells = cellsOf(marked.replace('¦', ''));
  const result = completeAt(cells, { cell: 0, offset }, { target, links });
  return (
    result && {
      replaces: cells[0]!.source.slice(result.start, result.end),
      labels: result.items.map(({ label }) => label.replace('spark.cosmos.', '~'))
    }
  );
}

it.each([
  [
    'spark.read.format("cosmos.ol¦',
    'cosmos.ol',
    ['cosmos.oltp', 'cosmos.oltp.changeFeed', 'cosmos.olap']
  ],
  ['%%sql\nCREATE TABLE t USING cosmos.ola¦', 'cosmos.ola', ['cosmos.olap']],
  [
    'spark.read.format("cosmos.oltp").option("~read.cus¦',
    'spark.cosmos.read.cus',
    ['~read.customQuery']
  ],
  ['spark.read.format("cosmos.oltp").option("maxIt¦em", 1)', 'maxItem', ['~read.maxItemCount']],
  ['cfg = {"a": 1, "~write.stra¦"}', 'spark.cosmos.write.stra', ['~write.strategy']],
  ['spark.conf.set("spark.sql.catalog.c.~accountE¦', 'spark.cosmos.accountE', ['~accountEndpoint']],
  [
    '%%sql\nCREATE TABLE t USING cosmos.oltp OPTIONS (\n  ~conta¦',
    'spark.cosmos.conta',
    ['~container']
  ],
  ['w.option("~write.strategy", "Delete¦")', 'Delete', ['ItemDelete', 'ItemDeleteIfNotModified']],
  ['%%spark\nMap("~useGatewayMode" -> "¦")', '', ['true', 'false']],
  ["r.option('spark.synapse.linkedService', '¦')", '', ['shop', 'lab']],
  [
    'spark.read.option("~container", "¦").option("spark.synapse.linkedService", "lab")',
    '',
    ['runs']
  ],
  [
    "%%sql\nCREATE TABLE t USING cosmos.oltp OPTIONS (spark.synapse.linkedService 'shop', ~container 'or¦",
    'or',
    ['orders']
  ]
])('completes %s', (marked, replaces, labels) => {
  expect(complete(marked)).toEqual({ replaces, labels });
});

it('offers only what suits the target and the operation, and is not there yet', () => {
  const { labels } = complete(`df.write.format("cosmos.oltp")${LINKED}.option("¦")`)!;
  expect(labels).toContain('~write.strategy');
  expect(
    labels.filter(label => /^~(container|read\.customQuery|write\.upsertEnabled)$/.test(label))
  ).toEqual([]);
  expect(complete('spark.read.format("¦")', 'spark')?.labels).not.toContain('cosmos.olap');
});

it.each([
  'spark.read.format("csv").option("¦") # cosmos',
  'print("cosmos ¦")',
  'spark.co¦',
  '"{}".format("¦'
])('offers nothing in %s', marked => {
  expect(complete(marked)).toBeUndefined();
});

it('finds the option under the pointer', () => {
  const source = 'a\nset("spark.sql.catalog.c.spark.cosmos.accountkey", k)';
  expect(optionAt(source, 35)).toMatchObject({
    start: 27,
    end: 50,
    spec: { name: 'spark.cosmos.accountKey' }
  });
  expect(optionAt(source, 10)).toBeUndefined();
});
