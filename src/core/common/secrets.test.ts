import { expect, it } from 'vitest';

import { CATALOGUE } from '../catalogue';
import { REDACTION_PATTERN, withoutSecrets } from './secrets';

const redaction = new RegExp(REDACTION_PATTERN.replace('(?i)', ''), 'i');

it.each([
  ...CATALOGUE.filter(({ secret }) => secret).map(({ name }) => name),
  'spark.cassandra.auth.password',
  'spark.hadoop.fs.azure.account.key.lake.dfs.core.windows.net',
  'spark.hadoop.fs.azure.sas.files.lake.blob.core.windows.net',
  'spark.hadoop.fs.s3a.access.key',
  'spark.storage.synapse.lake.sas',
  'spark.mongodb.input.uri',
  'spark.mongodb.read.connection.uri',
  'spark.executorEnv.MONGO_URI'
])('%s is a secret, to Spark and in a message', name => {
  expect(name).toMatch(redaction);
  expect(withoutSecrets(`Not "${name}=hunter2" here`)).toBe(`Not "${name}=…" here`);
});

it.each([
  'https://me:hunter2@repo.test/maven',
  'https://lake.test/a.jar?sv=2024&sig=hunter2',
  'AccountEndpoint=https://shop.test/;AccountKey=hunter2'
])('the value %s holds a secret', value => {
  expect(value).toMatch(redaction);
  expect(withoutSecrets(value)).not.toContain('hunter2');
});

it.each([
  'spark.cosmos.accountEndpoint=https://shop.documents.azure.com/',
  'spark.jars=abfss://files@lake.dfs.core.windows.net/a.jar',
  'spark.sql.storeAssignmentPolicy=ANSI',
  'spark.security.credentials.hive.enabled=false',
  'spark.network.sasl.serverAlwaysEncrypt=true'
])('%s is no secret', setting => {
  expect(setting).not.toMatch(redaction);
  expect(withoutSecrets(setting)).toBe(setting);
});
