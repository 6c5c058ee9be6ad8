import { expect, it } from 'vitest';

import { completeAt, optionAt } from '../checks/complete';
import { cellsOf, fixed, found } from '../testing/cells';

const HOST = 'acme.cassandra.cosmosdb.azure.com';
const FACTORY = 'com.microsoft.azure.cosmosdb.cassandra.CosmosDbConnectionFactory';
const WRITE = 'df.write.format("org.apache.spark.sql.cassandra").options(table="t", keyspace="k")';
const set = (name: string, value: string): string =>
  `spark.conf.set("spark.cassandra.${name}", "${value}")`;
const ACCOUNT = [
  set('connection.host', HOST),
  set('connection.port', '10350'),
  set('connection.ssl.enabled', 'true')
].join('\n');

it.each([
  ['spark', set('connection.host', HOST), 'cassandra-account', 'error', ACCOUNT],
  ['spark', ACCOUNT.replace('10350', '9042'), 'cassandra-account', 'error', ACCOUNT],
  ['local', `x = 1\n${set('connection.factory', FACTORY)}\n`, 'spark-2-only', 'error', 'x = 1\n'],
  [
    'spark',
    set('connection.connections_per_executor_max', '2'),
    'option-of-another-target',
    'error',
    set('connection.remoteConnectionsPerExecutor', '2')
  ],
  [
    'spark',
    set('connection.keep_alive_ms', '2'),
    'option-of-another-target',
    'warning',
    set('connection.keepAliveMS', '2')
  ],
  [
    'synapse2',
    set('input.readsPerSec', '2'),
    'option-of-another-target',
    'error',
    set('input.reads_per_sec', '2')
  ],
  [
    'spark',
    set('output.concurent.writes', '2'),
    'unknown-option',
    'error',
    set('output.concurrent.writes', '2')
  ],
  [
    'spark',
    set('connection.keepalivems', '2'),
    'option-case',
    'error',
    set('connection.keepAliveMS', '2')
  ],
  [
    'spark',
    set('query.retry.count', '-1'),
    'endless-retry',
    'warning',
    set('query.retry.count', '10')
  ],
  [
    'spark',
    `${WRITE}.mode("overwrite").save()`,
    'save-mode',
    'warning',
    `${WRITE}.mode("overwrite").save()`
  ]
] as const)('on %s, finds and fixes %s', (target, source, rule, severity, result) => {
  expect(found(source, target)).toMatchObject([{ rule, severity }]);
  expect(fixed(source, target)).toBe(result);
});

it("removes the helper's import on Spark 3 only", () => {
  const source = '%%spark\nimport com.microsoft.azure.cosmosdb.cassandra\nval a = 1';
  expect(fixed(source, 'synapse')).toBe('%%spark\nval a = 1');
  expect(found([source, set('connection.factory', FACTORY)], 'synapse2')).toEqual([]);
});

it('follows cassandraFormat', () => {
  const source = '%%spark\ndf.write.cassandraFormat("t", "k").mode(SaveMode.Overwrite).save()';
  expect(found(source, 'local')).toMatchObject([{ rule: 'save-mode' }]);
});

it('moves a password to the secret store, and never repeats it', () => {
  const source = set('auth.password', 'hunter2');
  expect(JSON.stringify(found(source, 'databricks').map(({ message }) => message))).not.toContain(
    'hunter2'
  );
  expect(fixed(source, 'databricks')).toContain('dbutils.secrets.get(');
});

it.each([
  ACCOUNT,
  set('connection.host', 'db.example.test'),
  `# ${set('connection.hots', HOST)}`,
  `${WRITE}.option("spark.cassandra.output.ifnotexists", "true").option("ttl", "60").mode("append").save()`
])('is silent on %s', source => {
  expect(found(source, 'spark')).toEqual([]);
});

it.each([
  [
    'spark.conf.set("spark.cassandra.output.thr',
    'synapse',
    'spark.cassandra.output.throughputMBPerSec'
  ],
  [
    'spark.conf.set("spark.cassandra.output.thr',
    'synapse2',
    'spark.cassandra.output.throughput_mb_per_sec'
  ],
  ['spark.conf.set("spark.cassandra.input.consistency.level", "EACH', 'spark', 'EACH_QUORUM'],
  ['spark.read.format("org.apache.spark.sql.cas', 'spark', 'org.apache.spark.sql.cassandra']
] as const)('completes %s on %s', (source, target, label) => {
  const offered = completeAt(cellsOf(source), { cell: 0, offset: source.length }, { target });
  expect(offered?.items.map(item => item.label)).toEqual([label]);
});

it('has help for a setting', () => {
  expect(optionAt(set('concurrent.reads', '1'), 25)?.spec.default).toBe('512');
});
