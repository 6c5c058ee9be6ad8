import { describe, expect, it } from 'vitest';

import { checkCells } from '../checks/check';
import { field, struct } from '../schema/sparktypes';
import { LINKED, cellsOf } from '../testing/cells';
import { convert } from '../testing/conversions';
import { LINK } from '../testing/requests';
import { planStore, storeSources } from './storeplans';

const SOURCE = { link: 'shop', container: 'c' };
const READ = `df = spark.read.format("cosmos.olap")${LINKED}.load().where("_ts > 5")`;
const TABLE =
  "%%sql\ncreate table t using cosmos.olap options (spark.synapse.linkedService 'shop', ~container 'c');\nselect 1";

it('lists each store that is read once, and none of MongoDB', () => {
  const cells = cellsOf([
    READ,
    TABLE,
    READ.replace('"c"', '"d"'),
    READ.replace('"c"', 'unknown()')
  ]);
  expect(storeSources(cells, [LINK])).toEqual([SOURCE, { ...SOURCE, container: 'd' }]);
  expect(storeSources(cells, [{ ...LINK, api: 'mongodb' }])).toEqual([]);
});

it('does without an account that does not answer', async () => {
  const plan = await planStore(SOURCE, 'mirror', () => Promise.reject(new Error('unreachable')));
  const { sources, listed } = convert(cellsOf(READ), 'synapse', 'fabric', { stores: [plan] });
  expect(sources[1]).toContain("from_json(_rawBody, '_rid STRING')._rid");
  expect(listed).toContain('Deletes are missed, because the account could not be asked');
});

describe('a mirror', () => {
  const details = { name: 'c', partitionKey: ['/pk'], hasAllVersions: true };
  const stores = [{ ...SOURCE, choice: 'mirror', details }] as const;

  it.each(['spark', 'databricks', 'fabric'] as const)(
    'is filled once, above its first read, on %s',
    to => {
      const { cells, sources, listed } = convert(cellsOf(['x = 1', READ, TABLE]), 'synapse', to, {
        stores
      });
      expect(sources.slice(1)).toEqual([
        'x = 1',
        expect.stringMatching(/c_mirror equal[^]*availableNow=True[^]*awaitTermination/),
        'df = spark.table("c_mirror").drop("_partitionKey").where("_ts > 5")',
        expect.stringContaining('CREATE OR REPLACE TEMPORARY VIEW t AS SELECT * FROM c_mirror')
      ]);
      expect(sources[0]!.includes('delta-spark')).toBe(to === 'spark');
      expect(listed).not.toMatch(/missed|Not converted/);
      expect(checkCells(cells, { target: to })).toEqual([]);
    }
  );

  it('lists the options that a table cannot honour', () => {
    const read = READ.replace('.load', '.option("~dropColumn", "a").load');
    expect(convert(cellsOf(read), 'synapse', 'spark', { stores }).listed).toContain(
      'no spark.cosmos.dropColumn'
    );
  });

  it('leaves a read that is spread over statements to the live container', () => {
    const cell = `reader = spark.read.format("cosmos.olap")${LINKED}\nprint(1)\ndf = reader.load()`;
    const { last, listed } = convert(cellsOf(cell), 'synapse', 'spark', { stores });
    expect(last).toMatch(/cosmos.oltp.*\nprint\(1\)\ndf = reader.*load\(\)$/);
    expect(listed).toContain('could not be pointed at a Delta table');
  });

  it('is a job of its own for a script', () => {
    const { sources, listed } = convert(cellsOf(READ), 'synapse', 'spark', {
      stores,
      isScript: true
    });
    expect(sources).toEqual([
      'df = spark.table("c_mirror").drop("_partitionKey").where("_ts > 5")'
    ]);
    expect(listed).toContain('generate mirror');
  });
});

describe("Fabric's mirroring", () => {
  const plan = { ...SOURCE, choice: 'fabric' } as const;

  it('parses the nested columns that are known', () => {
    const schema = struct([
      field('id', 'string'),
      field('ship to', struct([field('zip', 'long')]))
    ]);
    const { sources } = convert(cellsOf(TABLE), 'synapse', 'fabric', {
      stores: [{ ...plan, schema }]
    });
    expect(sources).toEqual([
      "%%sql\nCREATE OR REPLACE TEMPORARY VIEW t AS SELECT id, from_json(`ship to`, 'STRUCT<zip: BIGINT>') AS `ship to`, _rid, _ts FROM retail_c;\nselect 1"
    ]);
    expect(
      convert(cellsOf(READ), 'synapse', 'fabric', { stores: [{ ...plan, schema }] }).last
    ).toBe(
      `from pyspark.sql.functions import expr\ndf = spark.table("retail_c").withColumn("ship to", expr("from_json(\`ship to\`, 'STRUCT<zip: BIGINT>')")).where("_ts > 5")`
    );
  });

  it('says what to do about the others', () => {
    const { last, listed } = convert(cellsOf(READ), 'synapse', 'fabric', { stores: [plan] });
    expect(last).toBe('df = spark.table("retail_c").where("_ts > 5")');
    expect(listed).toMatch(/parse them with from_json[^]*shortcut to it named retail_c/);
  });
});
