import { expect, test } from '../support/fixtures';
import { callService, sandboxConnectionString } from '../support/service';

test('a linked service is added, tested, edited and removed', async ({ page, cosmos }) => {
  const { dialog } = cosmos;
  const connectionString = await sandboxConnectionString();
  const key = /AccountKey=([^;]+)/.exec(connectionString)![1]!;

  await cosmos.panel.getByRole('button', { name: 'Add linked service…' }).click();
  await expect(dialog.getByLabel('Connection string')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(dialog.getByLabel('Connection string')).toHaveAccessibleDescription(/^Paste a/);
  await dialog.getByLabel('Connection string').fill('Server=somewhere');
  await expect(dialog.getByRole('alert')).toContainText('has no AccountEndpoint');

  await dialog.getByLabel('Connection string').fill(connectionString);
  await dialog.getByRole('checkbox', { name: 'samples' }).check();
  const name = dialog.getByLabel('Name for samples');
  await name.fill('sandbox');
  await expect(name).toHaveAccessibleDescription('Another linked service has this name.');
  await name.fill('shop');
  await dialog.getByRole('button', { name: 'Add', exact: true }).click();
  await expect(cosmos.item('shop', 'orders')).toBeVisible();
  expect(await page.content()).not.toContain(key);

  await cosmos.choose(cosmos.row('shop'), 'Test connection');
  await expect(page.getByRole('alert').getByText(/^shop works, and has \d+ cont/)).toBeVisible();

  await cosmos.choose(cosmos.row('shop'), 'Edit…');
  await expect(dialog.getByText(/^Connected to/)).toBeVisible();
  await dialog.getByLabel('Name').fill('sandbox');
  await dialog.getByRole('checkbox', { name: /^Read-only/ }).check();
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(dialog.getByRole('alert')).toContainText('sandbox');
  await dialog.getByLabel('Name').fill('archive');
  await page.keyboard.press('Enter');
  await expect(cosmos.row('archive')).toContainText('read-only');
  await expect(cosmos.item('shop')).toBeHidden();

  await cosmos.choose(cosmos.row('archive', 'orders'), 'Write DataFrame to container');
  await expect(cosmos.menuItem('Python (the linked service is read-only)')).toBeDisabled();
  await page.menu.closeAll();

  await cosmos.choose(cosmos.row('archive'), 'Remove…');
  await dialog.getByRole('button', { name: 'Remove' }).click();
  await expect(cosmos.item('archive')).toBeHidden();
  expect((await callService('links/list', {})).map(link => link.name)).toEqual(['sandbox']);
});

test(
  'a new container appears in the tree, and previews as empty',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    const { dialog } = cosmos;
    await cosmos.choose(cosmos.row('sandbox'), 'New container…');
    await dialog.getByLabel('Name').fill('a/b');
    await expect(dialog.getByLabel('Name')).toHaveAccessibleDescription(/the character '\/'/);
    await dialog.getByLabel('Name').fill('products');
    await dialog.getByLabel('Partition key').fill('tenant');
    await dialog.getByRole('button', { name: 'Create' }).click();
    await expect(dialog.getByLabel('Partition key')).toBeFocused();

    await dialog.getByLabel('Partition key').fill('/tenant, /user');
    await dialog.getByLabel('Throughput').fill('1000');
    await page.keyboard.press('Enter');
    await expect(dialog.getByRole('alert')).toContainText('already');
    await dialog.getByLabel('Name').fill('visits');
    await page.keyboard.press('Enter');

    await expect(cosmos.row('sandbox', 'visits')).toContainText('/tenant, /user · 1,000 RU/s');
    await expect(await cosmos.openPreview('visits')).toContainText('This container is empty.');
  }
);
