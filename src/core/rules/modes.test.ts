import { describe, expect, it } from 'vitest';

import { LINKED, fixed, found } from '../testing/cells';

const write = (mode: string) => `df.write.format("cosmos.oltp")${LINKED}${mode}.save()`;
const stream = (options: string) =>
  `df.writeStream.format("cosmos.oltp")${LINKED}${options}.start()`;
const CHECKPOINT = '.option("checkpointLocation", "/c")';

describe('save modes', () => {
  it('turn overwrite into append with ItemOverwrite on Spark 3', () => {
    const cell = write('.mode("overwrite")');
    expect(found(cell, 'synapse')).toMatchObject([
      {
        rule: 'save-mode',
        severity: 'error',
        text: 'overwrite',
        message: expect.stringContaining('old items stay')
      }
    ]);
    expect(fixed(cell, 'synapse')).toBe(
      write('.mode("append").option("~write.strategy", "ItemOverwrite")')
    );
    expect([...found(cell, 'synapse2'), ...found(cell, 'local')]).toEqual([]);
  });

  it('leave a Parquet write alone, and the variable that it shares', () => {
    const parquet =
      'df.write.mode(m).parquet("out")\ndf.write.format("parquet").mode("overwrite").save("out")';
    const cell = `m = "overwrite"\n${parquet}\n${write('.mode(m)')}`;
    expect(found(cell, 'synapse')).toHaveLength(1);
    expect(fixed(cell, 'synapse')).toContain(`m = "overwrite"\n${parquet}\n`);
  });

  it("read Scala's SaveMode and Python's keyword", () => {
    expect(fixed(`%%spark\n${write('.mode(SaveMode.Overwrite)')}`, 'synapse')).toContain(
      '.mode(SaveMode.Append)'
    );
    expect(fixed(write('').replace('save()', 'save(mode="overwrite")'), 'synapse')).toContain(
      'save(mode="append")'
    );
  });

  it('must be given, and be append', () => {
    expect(fixed(write(''), 'local')).toBe(write('.mode("append")'));
    expect(fixed(write('.mode("apend")'), 'synapse2')).toBe(write('.mode("append")'));
    expect(found(write('.mode("ignore")'), 'synapse').map(({ rule, fix }) => [rule, fix])).toEqual([
      ['save-mode', undefined]
    ]);
    expect(found(write('.mode(chosen)'), 'synapse')).toEqual([]);
  });

  it('hold for INSERT OVERWRITE and for complete output', () => {
    const view =
      "%%sql\nCREATE TEMP VIEW v USING cosmos.oltp OPTIONS (spark.synapse.linkedService 's', ~container 'c');\n";
    expect(
      fixed(`${view}INSERT OVERWRITE v SELECT 1; INSERT OVERWRITE other SELECT 1`, 'synapse')
    ).toBe(`${view}INSERT INTO v SELECT 1; INSERT OVERWRITE other SELECT 1`);
    expect(found(stream(`${CHECKPOINT}.outputMode("complete")`), 'synapse')).toMatchObject([
      { rule: 'output-mode' }
    ]);
  });
});

describe('checkpoints', () => {
  const feed = `s = spark.readStream.format("cosmos.oltp.changeFeed")${LINKED}.load()`;

  it('are needed by a stream to or from Cosmos DB', () => {
    expect(found(stream(''), 'local')).toMatchObject([
      { rule: 'missing-checkpoint', severity: 'warning', text: 'start()' }
    ]);
    expect(
      found([feed, 't = s.select("id")', 't.writeStream.format("delta").start("out")'], 'local')
    ).toMatchObject([{ rule: 'missing-checkpoint', cell: 2 }]);
  });

  it.each([
    's.writeStream.format("console").start()',
    'other.writeStream.format("delta").start("out")',
    `spark.conf.set("spark.sql.streaming.checkpointLocation", "/c")\n${stream('')}`,
    stream('').replace('start()', 'start(checkpointLocation=path)')
  ])('are not missed in %s', cell => {
    expect(found([feed, cell], 'local')).toEqual([]);
  });

  it('are not for two streams, unless those are alternatives', () => {
    expect(
      found([stream(CHECKPOINT), stream(CHECKPOINT.replace('/c', '/c/'))], 'local')
    ).toMatchObject([{ rule: 'shared-checkpoint', severity: 'warning', cell: 1, text: '/c/' }]);
    expect(
      found(`if a:\n  ${stream(CHECKPOINT)}\nelse:\n  ${stream(CHECKPOINT)}`, 'local')
    ).toEqual([]);
  });
});
