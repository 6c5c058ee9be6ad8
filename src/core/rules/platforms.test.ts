// The rules for cells that run here and fail on a platform.
import { describe, expect, it } from 'vitest';

import { DIRECT, LINKED, fixed, found } from '../testing/cells';

const rules = (...args: Parameters<typeof found>) =>
  found(...args).map(({ rule, severity, text }) => [rule, severity, text]);

describe('all versions and deletes', () => {
  const feed = (account: string, rest = '') =>
    `spark.readStream.format("cosmos.oltp.changeFeed")${account}.option("~changeFeed.mode", "AllVersionsAndDeletes").option("~changeFeed.startFrom", "Now")${rest}.load()`;
  const OFF = '.option("~read.inferSchema.enabled", "false")';

  it.each(['', OFF.replace('false', 'true')])('needs inference off, given %j', rest => {
    expect(rules(feed(DIRECT, rest), 'fabric')).toEqual([
      ['all-versions-inference', 'error', 'AllVersionsAndDeletes']
    ]);
    expect(fixed(feed(DIRECT, rest), 'fabric')).toBe(feed(DIRECT, OFF));
  });

  it('is only a warning here, where the columns are filled', () => {
    expect(found(feed(LINKED), 'local')).toMatchObject([{ severity: 'warning' }]);
  });

  it.each([OFF, '.options(**unknown())', '.schema(own)'])('is left alone with %s', rest => {
    expect(rules(feed(DIRECT, rest), 'fabric')).toEqual([]);
  });
});

describe('a table over a live container', () => {
  const ACCOUNT =
    "~accountEndpoint 'https://a.documents.azure.com/', ~accountKey '${k}', ~database 'd', ~container 'c'";
  const table = (head: string) => `%%sql\n${head} USING cosmos.oltp OPTIONS (${ACCOUNT})`;

  it('fails on Spark 3, and becomes a view', () => {
    expect(rules(table('CREATE TABLE t'), 'fabric', { runtime: '1.3' })).toEqual([
      ['table-outside-catalog', 'error', 't']
    ]);
    expect(fixed(table('create table t'), 'spark')).toBe(
      table('create or replace temporary view t')
    );
    expect(found(table('CREATE TABLE db.t'), 'spark')).toMatchObject([{ fix: undefined }]);
  });

  it('is fine on Spark 4, here, as a view and in the catalog', () => {
    expect(rules(table('CREATE TABLE t'), 'fabric')).toEqual([]);
    expect(rules(table('CREATE TABLE t'), 'local')).toEqual([]);
    expect(rules(table('CREATE TEMPORARY VIEW t'), 'spark')).toEqual([]);
    const inCatalog =
      "%%sql\nCREATE TABLE c.d.t USING cosmos.oltp TBLPROPERTIES (partitionKeyPath = '/id')";
    expect(rules(inCatalog, 'spark')).toEqual([]);
  });
});

describe('system columns', () => {
  const read = (rest = '') => `df = spark.read.format("cosmos.oltp")${DIRECT}${rest}.load()`;

  it.each([
    ['df.where("_ts > 5")', '_ts', 'includeTimestamp'],
    ['df.select(df._etag)', '_etag', 'includeSystemProperties'],
    ['%%sql\nSELECT _rid FROM v', '_rid', 'includeSystemProperties']
  ])('must be asked for: %j', (use, column, option) => {
    expect(rules([read(), use], 'spark')).toEqual([['missing-system-column', 'warning', column]]);
    expect(fixed([read(), use], 'spark')).toBe(
      `${read(`.option("~read.inferSchema.${option}", "true")`)}\n${use}`
    );
  });

  it.each([
    [read(), '# sort by _ts'],
    [read(), 'df.drop("_rid", "_ts").withColumn("_etag", x).select(my_ts)'],
    [read('.option("~read.customQuery", "SELECT * FROM c WHERE c._ts > 5")'), ''],
    [read('.option("~read.inferSchema.includeSystemProperties", "true")'), 'df._ts'],
    [read('.schema(own)'), 'df._ts'],
    [read(), 'spark.read.format("delta").load("t")._ts']
  ])('are not missed in %s and %j', (...cells) => {
    expect(rules(cells, 'spark')).toEqual([]);
  });
});

describe('a checkpoint', () => {
  const write = (path: string) =>
    `s.writeStream.format("cosmos.oltp")${DIRECT}.option("checkpointLocation", "${path}").start()`;

  it.each([
    ['databricks', '/checkpoints/a', '/Volumes/main/default/checkpoints/a'],
    ['databricks', 'dbfs:/tmp/a', '/Volumes/main/default/checkpoints/tmp/a'],
    ['fabric', '/a', 'Files/checkpoints/a']
  ] as const)('on %s moves from %s', (target, path, right) => {
    expect(rules(write(path), target)).toEqual([['checkpoint-place', 'warning', path]]);
    expect(fixed(write(path), target)).toBe(write(right));
  });

  it.each(['/Volumes/a/b/c', 'dbfs:/Volumes/a/b/c', 'abfss://a@b/c', '/mnt/a'])(
    'may be %s',
    path => {
      expect(rules(write(path), 'databricks')).toEqual([]);
    }
  );
});

describe("a connector's build", () => {
  const cosmos = (rest: string) => `com.azure.cosmos.spark:azure-cosmos-spark_${rest}`;
  const configure = (name: string) =>
    `%%configure -f\n{"conf": {"spark.jars.packages": "a:b:1,${name}"}}`;

  it.each([
    [cosmos('3-5_2-12:4.41.0'), cosmos('4-1_2-13:4.50.0')],
    [cosmos('4-1_2-13:4.45.0'), cosmos('4-1_2-13:4.50.0')],
    [
      'org.mongodb.spark:mongo-spark-connector_2.12:10.5.0',
      'org.mongodb.spark:mongo-spark-connector_2.13:11.1.0'
    ]
  ])('%s fails on Fabric 2.0', (name, right) => {
    expect(rules(configure(name), 'fabric')).toEqual([['connector-build', 'error', name]]);
    expect(fixed(configure(name), 'fabric')).toBe(configure(right));
  });

  it.each([
    'com.datastax.spark:spark-cassandra-connector-assembly_2.12:3.5.1',
    'com.azure.cosmos.spark:fabric-cosmos-spark-auth_3:1.1.0'
  ])('%s has no counterpart there, so the runtime must change', name => {
    expect(found(configure(name), 'fabric')).toMatchObject([
      { message: expect.stringMatching(/Use runtime 1\.3\.$/), fix: undefined }
    ]);
    expect(found(configure(name), 'fabric', { runtime: '1.3' })).toEqual([]);
  });

  it("is judged on one's own Spark only once a runtime is chosen", () => {
    const builder = `SparkSession.builder.config("spark.jars.packages", "${cosmos('3-4_2-12:4.45.0')}")`;
    expect(rules(builder, 'spark')).toEqual([]);
    expect(rules(builder, 'spark', { runtime: '4.0' })).toHaveLength(1);
    expect(rules(builder, 'local')).toEqual([]);
  });

  it('must be new enough for streams on Databricks 17.3, and for the options', () => {
    const library = `# ${cosmos('4-0_2-13:4.45.0')}`;
    const read = `spark.read.format("cosmos.oltp")${DIRECT}.option("~additionalHeaders", "{}").load()`;
    const stream = `spark.readStream.format("cosmos.oltp.changeFeed")${DIRECT}.load()`;
    expect(rules(library, 'databricks')).toEqual([]);
    expect(found([library, stream], 'databricks')).toMatchObject([
      { message: expect.stringContaining('4.47.0') }
    ]);
    expect(rules([library, read], 'databricks')).toEqual([
      ['option-of-newer-connector', 'error', 'spark.cosmos.additionalHeaders']
    ]);
    expect(fixed([library, read], 'databricks')).toBe(`# ${cosmos('4-0_2-13:4.50.0')}\n${read}`);
  });
});

it.each([
  ['TokenLibrary.getSecret("v", "s")', 1, 1],
  ['mssparkutils.credentials.getFullConnectionString("shop")', 1, 1],
  ['mssparkutils.credentials.getSecret("v", "s", "linked")', 1, 1],
  ['mssparkutils.credentials.getSecret("v", "s")', 0, 1],
  ['# TokenLibrary.getSecret("v", "s")', 0, 0]
])('knows which platforms lack %s', (call, onFabric, onDatabricks) => {
  expect(found(call, 'fabric')).toHaveLength(onFabric);
  expect(found(call, 'databricks')).toHaveLength(onDatabricks);
  expect(found(call, 'synapse')).toEqual([]);
});
