import { expect, it } from 'vitest';

import { checkCells } from '../checks/check';
import { TARGETS, TARGET_IDS } from '../targets';
import { LINK, request } from '../testing/requests';
import { generateCell, generateSetup } from './generate';

const setup = (changes: Parameters<typeof request>[0]) => {
  const cell = generateSetup(request(changes));
  return [cell?.before?.source, cell?.source].filter(source => source !== undefined);
};

it.each([
  ['fabric', undefined, '4-1_2-13'],
  ['fabric', '1.3', '3-5_2-12'],
  ['databricks', undefined, '4-0_2-13'],
  ['databricks', '18', '4-1_2-13'],
  ['databricks', '15.4', '3-5_2-12'],
  ['spark', undefined, '3-5_2-12'],
  ['spark', '3.5-2.13', '3-5_2-13']
] as const)('%s with the runtime %s takes the build %s', (target, runtime, build) => {
  expect(setup({ target, runtime }).join()).toContain(`azure-cosmos-spark_${build}:4.50.0`);
});

it.each(TARGET_IDS)(
  'every set-up cell for %s suits its runtime, or names one that it suits',
  target => {
    for (const { id: runtime } of TARGETS[target].runtimes) {
      for (const api of ['nosql', 'mongodb', 'cassandra'] as const) {
        const sources = setup({ target, runtime, link: { ...LINK, api } });
        const advised = /Use runtime (\S+)\.$/m.exec(sources.join('\n'))?.[1] ?? runtime;
        const cells = sources.map(source => ({ source, language: 'python' }) as const);
        const findings = checkCells(cells, { target, runtime: advised });
        expect(findings.filter(({ rule }) => rule === 'connector-build')).toEqual([]);
      }
    }
  }
);

it('a cell for Cosmos DB in Fabric says which runtime has its sign-in', () => {
  const link = { ...LINK, endpoint: 'https://a.z1.sql.cosmos.fabric.microsoft.com:443/' };
  const { source, warnings } = generateCell(request({ target: 'fabric', link, language: 'scala' }));
  expect(warnings).toEqual([expect.stringMatching(/runtime 2\.0 .* Use runtime 1\.3\.$/)]);
  expect(source.split('\n').slice(0, 2)).toEqual(['%%spark', `// ${warnings[0]}`]);
  expect(setup({ target: 'fabric', link }).join()).toMatch(/3-5_2-12.*fabric-cosmos-spark-auth_3/);
  expect(generateCell(request({ target: 'fabric', runtime: '1.3', link })).warnings).toEqual([]);
});

it("Databricks' cells name the access mode, and keep checkpoints in a volume", () => {
  expect(setup({ target: 'databricks' }).join()).toContain('access mode Dedicated');
  expect(generateCell(request({ target: 'databricks', gesture: 'write-stream' })).source).toMatch(
    /CREATE VOLUME main.default.checkpoints[^]*"checkpointLocation", "\/Volumes\/main\/default\/checkpoints\/orders-/
  );
});

it('a table of a live container is a view on Synapse, and a table here', () => {
  const table = (target: 'synapse' | 'local') =>
    generateCell(request({ target, gesture: 'table', language: 'sql' })).source;
  expect(table('synapse')).toContain('CREATE OR REPLACE TEMPORARY VIEW orders\nUSING cosmos.oltp');
  expect(table('local')).toContain('CREATE TABLE IF NOT EXISTS orders\nUSING cosmos.oltp');
});

it('the feed of all versions is read without inference, which a cluster cannot turn on', () => {
  const mode = { 'spark.cosmos.changeFeed.mode': 'AllVersionsAndDeletes' };
  const feed = (options: object) =>
    generateCell(
      request({ target: 'fabric', gesture: 'read-stream', options: { ...mode, ...options } })
    );
  expect(feed({}).source).toContain('"spark.cosmos.read.inferSchema.enabled", "false"');
  expect(() => feed({ 'spark.cosmos.read.inferSchema.enabled': 'true' })).toThrow('erases data');
});

it('a mirror follows deletes where the account shows them, and else says that it does not', () => {
  const mirror = (hasAllVersions: boolean, changes = {}) =>
    generateCell(
      request({
        gesture: 'mirror',
        container: { name: 'orders', partitionKey: ['/a'], hasAllVersions },
        ...changes
      })
    ).source;
  const checkpoint = (source: string) => /checkpointLocation", "(.*)"/.exec(source)![1];
  expect(mirror(true)).toMatch(/orders_mirror equal[^]*THEN DELETE[^]*AllVersionsAndDeletes/);
  expect(mirror(false)).toContain('Deletes are missed');
  expect(mirror(false)).not.toMatch(/THEN DELETE|AllVersionsAndDeletes/);
  expect(checkpoint(mirror(true, { language: 'scala' }))).toBe(checkpoint(mirror(true)));
  expect(checkpoint(mirror(false))).not.toBe(checkpoint(mirror(true)));
  expect(() => mirror(true, { parameters: { table: 'a; DROP' } })).toThrow('cannot name a table');
  expect(() => mirror(true, { target: 'synapse2' })).toThrow('too old');
  expect(setup({ target: 'spark', gesture: 'mirror' }).join()).toMatch(
    /delta-spark_2.12[^]*DeltaCatalog/
  );
});
