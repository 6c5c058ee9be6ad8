import fc from 'fast-check';
import { expect, test } from 'vitest';

import type { ISourceCell } from '../cells/model';
import { Rechecker, checkCells } from './check';

const LINKED = '.option("spark.synapse.linkedService", "shop")';
const READ = `spark.read.format("cosmos.oltp")${LINKED}`;
/** Cells that affect each other in every way there is. */
const SOURCES = [
  'name = "orders"',
  'name = "ordrs"',
  'if flag:\n    name = "<container>"',
  'del name',
  `df = ${READ}.option("spark.cosmos.container", name).load()`,
  `df = ${READ}.option("spark.cosmos.contaner", "orders").load()`,
  `df = ${READ}.load()`,
  'cfg = {"spark.cosmos.container": name, "spark.cosmos.write.strategy": "ItemApend"}',
  'cfg["spark.cosmos.read.maxItemCount"] = "many"',
  'cfg = None',
  `${READ}.options(**cfg).load()`,
  `reader = ${READ}`,
  'reader.option("spark.cosmos.container", "nope").load()',
  `${READ}.option("spark.cosmos.typo", "1")`,
  `df = spark.readStream.format("cosmos.oltp.changeFeed")${LINKED}.load()`,
  'df.writeStream.format("delta").start()',
  'df.writeStream.format("delta").option("checkpointLocation", "a").start()',
  'spark.conf.set("spark.cosmos.container", "orders")',
  'spark.conf.set(key, value)',
  'spark.sql("CREATE TABLE t USING cosmos.oltp OPTIONS (spark.cosmos.container \'orders\')")',
  '%%sql\nINSERT OVERWRITE t SELECT 1',
  "%%sql\nCREATE TABLE t USING cosmos.oltp OPTIONS (spark.cosmos.contaner 'orders')",
  '%%configure\n{"conf": {"spark.cosmos.container": "orders"}}',
  '%%spark\nval name = "other"',
  'spark.read.format("mongodb").option("colection", name).load()',
  '%run other',
  '# cosmos-gestures: ignore-file'
];
const links = [{ name: 'shop', api: 'nosql', containers: ['orders'] }] as const;

test('checking again after any edit finds what a first check finds', () => {
  const cell = fc.record({
    source: fc.constantFrom(...SOURCES),
    language: fc.constant('python' as const),
    holdsParameters: fc.constantFrom(false, false, false, true)
  });
  const edit = fc.record({
    at: fc.nat(8),
    removed: fc.nat(1),
    added: fc.array(cell, { maxLength: 2 }),
    target: fc.constantFrom(...Array<'local'>(8).fill('local'), 'databricks' as const)
  });
  fc.assert(
    fc.property(fc.array(edit, { minLength: 25, maxLength: 25 }), edits => {
      const rechecker = new Rechecker();
      let cells: ISourceCell[] = [];
      for (const { at, removed, added, target } of edits) {
        cells = cells.toSpliced(at, removed, ...added);
        expect(rechecker.check(cells, { target, links })).toEqual(
          checkCells(cells, { target, links })
        );
      }
    }),
    { seed: 1, numRuns: 40 }
  );
});

test('an edit reads again only the cells that it affects', () => {
  const rechecker = new Rechecker();
  const usesWith = (name: string) => {
    const reads = ['name', '"orders"'].map(
      value => `${READ}.option("spark.cosmos.container", ${value}).load()`
    );
    const cells = [`name = "${name}"`, ...reads].map(source => ({
      source,
      language: 'python' as const
    }));
    rechecker.check(cells, { target: 'local' });
    return rechecker.reader.closedUses;
  };
  const [before, after] = [usesWith('a'), usesWith('b')];
  expect(after.map((uses, index) => uses === before[index])).toEqual([false, false, true]);
});
