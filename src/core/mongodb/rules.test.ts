import { describe, expect, it } from 'vitest';

import { completeAt } from '../checks/complete';
import { cellsOf, fixed, found } from '../testing/cells';
import { SINGLE_PARTITION } from './catalogue';

const COSMOS = 'mongodb://shop:{key}@shop.mongo.cosmos.azure.com:10255/?ssl=true&retrywrites=false';
const read = (calls: string, format = 'mongodb') =>
  `df = spark.read.format("${format}")${calls}.load()`;
const summary = (...args: Parameters<typeof found>) =>
  found(...args).map(({ severity, rule, text }) => `${severity} ${rule} ${text}`);

describe('MongoDB code', () => {
  it('is warned that overwrite drops the collection', () => {
    expect(found('df.write.format("mongodb").mode("overwrite").save()', 'spark')).toMatchObject([
      {
        severity: 'warning',
        text: 'overwrite',
        message: expect.stringContaining('drops the collection') as unknown
      }
    ]);
  });

  it('moves from the names of version 3 to those of 10, and back for Spark 2', () => {
    const old = [
      'spark.conf.set("spark.mongodb.output.uri", uri)',
      read('.option("uri", uri).option("pipeline", "[]")', 'mongo')
    ].join('\n');
    const current = [
      'spark.conf.set("spark.mongodb.write.connection.uri", uri)',
      read('.option("connection.uri", uri).option("aggregation.pipeline", "[]")')
    ].join('\n');
    expect(found(old, 'local').map(({ severity }) => severity)).toEqual(Array(4).fill('error'));
    expect(found(old, 'spark').map(({ severity }) => severity)).toEqual(Array(4).fill('warning'));
    expect(fixed(old, 'local')).toBe(current);
    expect(fixed(current, 'synapse2')).toBe(old);
    expect([...found(old, 'synapse2'), ...found(current, 'local')]).toEqual([]);
  });

  it.each([
    ['.option("colection", "c")', 'error unknown-option colection'],
    ['.option("sampleSize", "many")', 'error invalid-value many'],
    ['.option("idFieldList", "a")', 'warning option-without-effect idFieldList'],
    ['.option("batchSize", "5")', 'error option-of-another-target batchSize'],
    [
      '.option("partitioner", "MongoSinglePartitioner")',
      'error invalid-value MongoSinglePartitioner'
    ],
    [`.option("connection.uri", f"${COSMOS}")`, 'warning missing-option mongodb']
  ])('flags %s', (calls, finding) => {
    expect(summary(read(calls), 'local')).toEqual([finding]);
  });

  it.each([
    '.option("connection.uri", "mongodb://localhost/")',
    '.option("SampleSize", "5").option("spark.mongodb.read.database", "d")',
    '.option("partitioner", "org.example.OwnPartitioner")',
    `.option("connection.uri", f"${COSMOS}").options(**more)`
  ])('is silent on %s', calls => {
    expect(found(read(calls), 'local')).toEqual([]);
  });

  it('gets a partitioner that Cosmos DB supports', () => {
    const uri = `.option("connection.uri", f"${COSMOS}")`;
    expect(fixed(read(uri), 'spark')).toBe(
      read(`${uri}.option("partitioner", "${SINGLE_PARTITION}")`)
    );
    const sampling = SINGLE_PARTITION.replace('SinglePartition', 'Sample');
    expect(found(read(`.option("partitioner", "${sampling}")`), 'spark')[0]?.message).toContain(
      '$collStats'
    );
  });

  it('has a password moved to the secret store, and never repeated', () => {
    const source = read('.option("connection.uri", "mongodb://me:hunter2@db.example/")');
    const findings = found(source, 'databricks');
    expect(findings.map(({ rule }) => rule)).toEqual(['literal-secret']);
    expect(findings[0]?.message).not.toContain('hunter2');
    expect(fixed(source, 'databricks')).toBe(
      read('.option("connection.uri", dbutils.secrets.get("cosmos", "mongodb-key"))')
    );
  });

  it.each([
    ['df.write.format("mongodb").option("id', '").save()', 'idFieldList'],
    ['df.write.format("mongodb").option("operationType", "up', '").save()', 'update'],
    ['spark.conf.set("spark.mongodb.read.samp', '", 1)', 'spark.mongodb.read.sampleSize']
  ])('completes %s', (before, after, label) => {
    const place = { cell: 0, offset: before.length };
    const completions = completeAt(cellsOf(before + after), place, { target: 'local' });
    expect(completions?.items.map(item => item.label)).toContain(label);
  });
});
