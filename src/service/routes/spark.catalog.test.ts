// The catalog's statements as our jar asks for them, on the sandbox.
import { afterAll, describe, expect, it } from 'vitest';

import { startSandbox } from '../../sandbox';
import { accountOf } from '../testing/clients';
import { temporaryFolders } from '../testing/folders';
import { createContext } from './context';
import { sparkRoutes } from './spark';

const newFolder = temporaryFolders();
const sandbox = await startSandbox({ folder: newFolder(), samples: false });
const context = createContext(newFolder(), 'python');
const routes = sparkRoutes(context);
for (const readOnly of [false, true]) {
  const name = readOnly ? 'locked' : 'open';
  context.links.add({ name, api: 'nosql', database: 'own', readOnly, ...accountOf(sandbox) });
}
afterAll(() => sandbox.close());

interface IReply {
  names: string[];
  exists: boolean;
  properties: Record<string, string>;
  warnings: { message: string }[];
}

async function call(route: string, fields: object, link = 'open'): Promise<IReply> {
  const { request, answer } = routes[`catalog/${route}`] ?? expect.unreachable();
  const options = { 'spark.synapse.linkedService': link };
  const common = { format: 'cosmos.oltp', streaming: false, sparkConf: {}, application: 'a' };
  const body = request.parse({ ...common, options, database: 'd', ...fields });
  return (await answer(body, new AbortController().signal)) as IReply;
}

await call('create', { properties: {} });
await call('create', { container: 'c', properties: { manualThroughput: '400' } });

describe('CREATE TABLE', () => {
  it('applies every property', async () => {
    const properties = {
      partitionKeyPath: '/tenant, /user',
      autoScaleMaxThroughput: '4000',
      defaultTtlInSeconds: '60',
      analyticalStoreTtlInSeconds: '-1',
      indexingPolicy: 'OnlySystemProperties',
      vectorEmbeddingPolicy: '{"vectorEmbeddings":[]}',
      provider: 'cosmos.oltp'
    };
    expect((await call('create', { container: 'all', properties })).warnings).toEqual([]);
    await call('alter', { container: 'all', changes: { autoscalemaxthroughput: '5000' } });
    const shown = (await call('describe', { container: 'all' })).properties;
    expect(shown).toMatchObject({
      CosmosPartitionKeyDefinition: `'{"paths":["/tenant","/user"],"kind":"MultiHash","version":2}'`,
      DefaultTtlInSeconds: "'60'",
      AnalyticalStoreTtlInSeconds: "'-1'",
      VectorEmbeddingPolicy: `'{"vectorEmbeddings":[]}'`
    });
    expect(shown.ProvisionedThroughput).toMatch(/^'AutoScale\|500\|5000\|/);
    expect(shown.IndexingPolicy).toContain('"excludedPaths":[{"path":"/*"}]');
  });

  it('says what it ignores, and which key that leaves', async () => {
    const properties = { partitionKeyPth: '/a' };
    const { warnings } = await call('create', { container: 'slip', properties });
    expect(warnings.map(({ message }) => message).join()).toMatch(/partitionKeyPath.*key \/id/);
  });

  it.each([
    [{ partitionKeyPath: 'shop' }, /shop/],
    [{ partitionKeyPath: '/a,/b', partitionKeyVersion: 'V1' }, /must be V2/],
    [{ partitionKeyKind: 'MultiHash' }, /must be Hash/],
    [{ manualThroughput: 'lots' }, /whole number/],
    [{ manualThroughput: '0' }, /above 0/],
    [{ manualThroughput: '450' }, /multiple of 100/],
    [{ manualThroughput: '400', autoScaleMaxThroughput: '1000' }, /Keep one/],
    [{ indexingPolicy: 'None' }, /OnlySystemProperties or a JSON object/],
    [{ isCosmosView: 'True' }, /views.repositoryPath/]
  ])('refuses %j and makes nothing', async (properties, message) => {
    await expect(call('create', { container: 'no', properties })).rejects.toThrow(message);
    expect((await call('exists', { container: 'no' })).exists).toBe(false);
  });

  it('makes no database', async () => {
    const fields = { database: 'absent', container: 'c', properties: {} };
    await expect(call('create', fields)).rejects.toThrow(/no database "absent"/);
  });
});

describe('ALTER', () => {
  it('changes shared throughput at the database alone', async () => {
    const database = 'shared';
    const changes = { manualThroughput: '600' };
    await call('create', { database, properties: { manualThroughput: '500' } });
    await call('create', { database, container: 'c', properties: {} });
    await expect(call('alter', { database, container: 'c', changes })).rejects.toThrow(/its own/);
    await call('alter', { database, changes });
    expect((await call('describe', { database })).properties).toEqual(changes);
    const { properties } = await call('describe', { database, container: 'c' });
    expect(properties.ProvisionedThroughput).toMatch(/^'Shared.Manual\|600\|/);
  });

  it.each([
    [null, /can only set/],
    [{ manualThroughput: '500', defaultTtlInSeconds: '1' }, /can only set/],
    [{ autoScaleMaxThroughput: '1000' }, /is manual/]
  ])('refuses %j', async (changes, message) => {
    await expect(call('alter', { container: 'c', changes })).rejects.toThrow(message);
  });
});

describe('a read-only linked service', () => {
  it.each([
    ['create', { database: 'new', properties: {} }],
    ['create', { container: 'new', properties: {} }],
    ['alter', { container: 'c', changes: { manualThroughput: '500' } }],
    ['drop', { container: 'c' }],
    ['drop', { cascade: true }]
  ])('refuses to %s %j', async (route, fields) => {
    await expect(call(route, fields, 'locked')).rejects.toThrow(/read-only/);
    expect((await call('list', {}, 'locked')).names).toContain('c');
  });
});

it.each(['', 'c/docs', '..'])('never takes the container %j for its database', async container => {
  await expect(call('drop', { container })).rejects.toThrow(/cannot name/);
  expect((await call('list', {})).names).toContain('c');
});
