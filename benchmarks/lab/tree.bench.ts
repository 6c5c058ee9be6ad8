import { CosmosClient } from '@azure/cosmos';

import { expect, test } from '../../ui-tests/support/fixtures';
import { callService, sandboxConnectionString } from '../../ui-tests/support/service';
import { record, timeKey } from './timing';

const AT_ONCE = 25;

/** The filter `_` matches all of these names, and `_x` only the last. */
function namesOf(size: number): string[] {
  return [...Array.from({ length: size - 1 }, (_, index) => `tenant_${index}`), 'tenant_x'];
}

async function addLink(name: string, containers: string[]): Promise<void> {
  const connectionString = await sandboxConnectionString();
  const connectionPolicy = { enableEndpointDiscovery: false };
  const client = new CosmosClient({ connectionString, connectionPolicy });
  const { database } = await client.databases.create({ id: name });
  for (let start = 0; start < containers.length; start += AT_ONCE) {
    const ids = containers.slice(start, start + AT_ONCE);
    await Promise.all(ids.map(id => database.containers.create({ id, partitionKey: '/id' })));
  }
  client.dispose();
  await callService('links/add', { name, connectionString, database: name });
  expect(await callService('containers/list', { link: name })).toHaveLength(containers.length);
}

for (const size of [50, 5000]) {
  test(`filtering ${size} containers`, async ({ cosmos }) => {
    const link = `tenants${size}`;
    await addLink(link, namesOf(size));
    await cosmos.panel.getByRole('button', { name: /^Refresh/ }).click();
    await cosmos.row(link).click();
    await expect(cosmos.item(link, 'tenant_0')).toBeVisible();
    await cosmos.panel.getByPlaceholder('Filter by name').last().fill('_');

    const first = '[data-container="tenant_0"]';
    await record({
      [`few ${size}`]: () => timeKey(cosmos.panel, 'x', first, 'goes'),
      [`many ${size}`]: () => timeKey(cosmos.panel, 'Backspace', first, 'comes')
    });
    await callService('links/remove', { name: link });
  });
}
