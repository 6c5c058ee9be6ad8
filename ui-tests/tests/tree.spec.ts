import { CosmosClient } from '@azure/cosmos';

import { expect, test } from '../support/fixtures';
import { callService, sandboxConnectionString } from '../support/service';

test('the tree works by keyboard alone', async ({ page, cosmos }) => {
  const press = async (...keys: string[]) => {
    for (const key of keys) {
      await page.keyboard.press(key);
    }
  };
  await cosmos.panel.getByPlaceholder('Filter by name').last().focus();
  await page.keyboard.type('PROD');
  await expect(cosmos.item('sandbox').getByRole('treeitem')).toHaveCount(1);

  await press('Tab');
  await expect(cosmos.item('sandbox')).toBeFocused();
  await press('ArrowLeft');
  await expect(cosmos.item('sandbox', 'products')).toBeHidden();
  await press('Enter');
  await expect(cosmos.item('sandbox', 'products')).toBeVisible();
  // Both keys before the panel can draw again.
  await cosmos.item('sandbox').evaluate(async item => {
    for (const key of ['ArrowLeft', 'Enter']) {
      item.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
    }
    await new Promise(resolve => setTimeout(resolve, 200));
  });
  await expect(cosmos.item('sandbox', 'products')).toBeVisible();
  await press('ArrowDown', 'Shift+F10');
  await expect(cosmos.menuItem('Preview')).toBeVisible();
  await expect(cosmos.menuItem('Remove…')).toBeHidden();
  await press('Escape');
  await expect(cosmos.item('sandbox', 'products')).toBeFocused();

  await press('Enter');
  await expect(page.getByRole('grid', { name: 'Rows' })).toBeVisible();
  await cosmos.item('sandbox', 'products').focus();
  await press('ContextMenu', 'ArrowDown', 'ArrowDown', 'ArrowRight', 'Enter');
  expect((await cosmos.expectCells(1))[0]).toContain('products_df');
});

test(
  'a reload brings back the tree and the previews, and reads only what is in view',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    await cosmos.openPreview('orders');
    const preview = await cosmos.openPreview('products');
    await preview.getByLabel('Query').fill('SELECT VALUE COUNT(1) FROM c');
    await page.keyboard.press('Enter');
    await expect(preview.getByRole('gridcell', { name: '200' })).toBeVisible();

    const saved = page.waitForRequest(request => request.postData()?.includes('"ord"') ?? false);
    await cosmos.panel.getByPlaceholder('Filter by name').last().fill('ord');
    await (await saved).response();
    const requests = cosmos.recordRequests();
    await page.reload();

    await expect(cosmos.panel.getByPlaceholder('Filter by name').last()).toHaveValue('ord');
    await expect(cosmos.item('sandbox').getByRole('treeitem')).toHaveText([/^orders/]);
    await expect(preview.getByRole('gridcell', { name: '200' })).toBeVisible();
    await expect(page.getByRole('tab', { name: 'orders' })).toBeVisible();
    expect(requests.filter(route => route === 'items/preview')).toHaveLength(1);
  }
);

test(
  'containers are listed on expand, and a failure says what to do',
  { tag: '@long' },
  async ({ cosmos }) => {
    const connectionString = await sandboxConnectionString();
    await callService('links/add', { name: 'typo', connectionString, database: 'smaples' });
    try {
      const requests = cosmos.recordRequests();
      await cosmos.row('sandbox').click();
      await cosmos.panel.getByRole('button', { name: /^Refresh/ }).click();
      await expect(cosmos.item('typo')).toHaveAttribute('aria-expanded', 'false');
      expect(requests).not.toContain('containers/list');

      await cosmos.row('typo').click();
      const failure = cosmos.item('typo').getByRole('treeitem', { name: /smaples.*Try again/ });
      await expect(failure).toBeVisible();
      await callService('links/edit', { name: 'typo', database: 'samples' });
      await failure.click();
      await expect(cosmos.item('typo', 'products')).toBeVisible();
    } finally {
      await callService('links/remove', { name: 'typo' });
    }
  }
);

test(
  'a long list is drawn in parts, and the filter searches all of it',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    const connectionString = await sandboxConnectionString();
    const connectionPolicy = { enableEndpointDiscovery: false };
    const client = new CosmosClient({ connectionString, connectionPolicy });
    const { database } = await client.databases.create({ id: 'tenants' });
    await callService('links/add', { name: 'long', connectionString, database: 'tenants' });
    try {
      for (let number = 1; number <= 60; number++) {
        await database.containers.create({ id: `t${number}`, partitionKey: '/id' });
      }
      await cosmos.panel.getByRole('button', { name: /^Refresh/ }).click();
      await cosmos.row('long').click();
      const rows = cosmos.item('long').getByRole('treeitem');
      await expect(rows).toHaveCount(51);

      await cosmos.item('long', '50 of 60 shown. Show more').focus();
      await page.keyboard.press('Enter');
      await expect(rows).toHaveCount(60);
      await page.keyboard.press('ArrowDown');
      await expect(cosmos.item('long', 't51')).toBeFocused();

      const filter = cosmos.panel.getByPlaceholder('Filter by name').last();
      await filter.fill('t60');
      await expect(rows).toHaveText([/^t60/]);
      await filter.fill('');
      await cosmos.row('long', '50 of 60 shown. Show more').click();
      await expect(rows).toHaveCount(60);
    } finally {
      await callService('links/remove', { name: 'long' });
      await database.delete();
      client.dispose();
    }
  }
);
