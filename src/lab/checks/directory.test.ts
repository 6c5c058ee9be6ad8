import { expect, it } from 'vitest';

import schema from '../../../schema/checks.json';
import { RULE_IDS } from '../../core/rules/finding';
import { LINK } from '../../core/testing/requests';
import { ManualClient } from '../testing/client';
import { LinkDirectory } from './directory';

const CODE = 'option("spark.synapse.linkedService", "shop")';
const container = (name: string) => ({
  name,
  partitionKey: ['/id'],
  throughput: { kind: 'unknown' as const }
});

async function learnt() {
  const client = new ManualClient();
  const directory = new LinkDirectory(client);
  void directory.learn(CODE, false);
  await client.reply('links/list', [LINK, { ...LINK, name: 'other' }]);
  await client.reply('containers/list', [container('orders')]);
  return { client, directory };
}

it('asks only about the links that the code names, and once', async () => {
  const { client, directory } = await learnt();
  await directory.learn(CODE, false);
  expect(client.pending).toEqual([]);
  expect(directory.links?.map(({ containers }) => containers)).toEqual([['orders'], undefined]);
});

it('asks again when in doubt, and then knows nothing of an account that does not answer', async () => {
  const { client, directory } = await learnt();
  directory.doubt();
  void directory.learn(CODE, true);
  await client.reply('links/list', [LINK]);
  await client.reply('containers/list', new Error('unreachable'));
  expect(directory.links).toEqual([{ name: 'shop', api: 'nosql' }]);
});

it('has more to learn only after an edit of a link or of the kind of store', async () => {
  const { directory } = await learnt();
  expect(directory.needsTheSame(CODE, `${CODE}.option("x", "y")`)).toBe(true);
  expect(directory.needsTheSame(CODE, CODE.replace('shop', 'other'))).toBe(false);
  expect(directory.needsTheSame(CODE, `${CODE}.format("cosmos.olap")`)).toBe(false);
  expect(directory.needsTheSame('option("", "shop")', CODE)).toBe(false);
});

it('offers every rule in the settings', () => {
  expect(schema.properties.disabledRules.items.enum).toEqual(RULE_IDS);
});
