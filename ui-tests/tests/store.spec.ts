import { CosmosClient } from '@azure/cosmos';

import type { IJsonObject } from '../../src/core/common/json';
import { SPARK_TIMEOUT, expect, test, type CosmosPage } from '../support/fixtures';
import { callService, createContainer, sandboxConnectionString } from '../support/service';

const MENU = 'Analytical store';

function upsert(container: string, ...items: IJsonObject[]): Promise<unknown> {
  return callService('items/upsert', { link: 'sandbox', container, items });
}

function refresh(cosmos: CosmosPage): Promise<void> {
  return cosmos.panel.getByRole('button', { name: /^Refresh/ }).click();
}

test('a store is enabled, tells what it lost, is previewed, synced and disabled', async ({
  page,
  cosmos
}) => {
  const { dialog } = cosmos;
  const address = { link: 'sandbox', container: 'parts' };
  await createContainer('parts', [{ id: 'bolt', size: 8 }]);
  await upsert('parts', { id: 'nut', size: 'M8' });
  await refresh(cosmos);

  const preview = await cosmos.openPreview('parts');
  await preview.getByRole('tab', { name: 'Schema' }).click();
  const forecast = preview.getByRole('region', { name: /^In an analytical store/ });
  await expect(forecast.getByRole('status')).toHaveText([/^size: 1 value left out.*"nut"/]);
  await preview.getByRole('tab', { name: 'Table' }).click();

  await cosmos.gesture('parts', MENU, 'Enable…');
  await expect(dialog).toContainText(/first copy of 2 items takes about \d+ RU and 1 kB of disk/);
  await expect(dialog).toContainText(/Looking for changes takes about [\d,]+ RU a day/);
  const retention = dialog.getByLabel('Retention in days');
  await retention.fill('');
  await dialog.getByRole('button', { name: 'Enable' }).click();
  await expect(retention).toHaveAccessibleDescription(/^Enter a number/);
  await retention.fill('2');
  await dialog.getByRole('button', { name: 'Enable' }).click();
  const row = cosmos.row('sandbox', 'parts');
  await expect(row).toContainText(/store current1 value lost2 rows · lag \d+ sec/);

  await cosmos.gesture('parts', MENU, 'Status and settings…');
  const loss = dialog.getByRole('table', { name: 'Lost values' }).getByRole('row').last();
  await expect(loss.locator('> *')).toHaveText(['size', '1', 'nut', /of type long/]);
  await expect(dialog).toContainText(/Deletes.+Keys compared\d/);
  await dialog.getByLabel('Budget in RU/s').fill('123');
  await dialog.getByRole('button', { name: 'Save settings' }).click();
  await expect(dialog).toBeHidden();
  expect((await callService('stores/status', address)).settings).toMatchObject({
    requestUnitBudget: 123,
    retentionDays: 2
  });

  await expect(preview.getByRole('gridcell', { name: 'M8' })).toBeVisible();
  await preview.getByLabel('Analytical store').check();
  await expect(preview).toContainText('2 items · 0 RU');
  await expect(preview.getByRole('gridcell', { name: 'M8' })).toBeHidden();
  await expect(preview.getByRole('columnheader')).toHaveText(['', 'id', 'size']);
  await expect(preview.getByLabel('Query')).toBeHidden();

  await upsert('parts', { id: 'nut', size: 8 }, { id: 'washer', size: 9 });
  await cosmos.gesture('parts', MENU, 'Sync now');
  await expect(page.getByText('The store of parts is current, with 3 rows.')).toBeVisible();
  await expect(row).toContainText('store current3 rows');

  await cosmos.gesture('parts', MENU, 'Disable…');
  await expect(dialog).toContainText(/history are deleted.*container is not touched/);
  await dialog.getByRole('button', { name: 'Disable' }).click();
  await expect(row).not.toContainText('store');
  await preview.getByLabel('Analytical store').click();
  await expect(preview).toContainText(/3 items · [1-9][\d.]* RU/);
});

test(
  'a first copy shows progress, and a store outlives its linked service',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    const address = { link: 'brief', container: 'products' };
    const connectionString = await sandboxConnectionString();
    await callService('links/add', { name: 'brief', connectionString, database: 'samples' });
    await callService('stores/enable', { ...address, settings: { requestUnitBudget: 1 } });
    await refresh(cosmos);
    await cosmos.row('brief').click();
    const row = cosmos.row('brief', 'products');
    await expect(row.getByRole('progressbar', { name: 'First copy' })).toBeVisible();
    await expect(row).toContainText(/store copying.*of about 200 rows/);
    await callService('stores/enable', { ...address, settings: { requestUnitBudget: 10_000 } });
    await expect(row).toContainText('store current200 rows');

    await cosmos.choose(cosmos.row('brief'), 'Remove…');
    await cosmos.dialog.getByRole('button', { name: 'Remove' }).click();
    const stray = cosmos.row('products in brief');
    await expect(stray).toContainText(/store detached200 rows.*"brief"/);
    await stray.click();
    const preview = page.getByRole('region', { name: 'Preview of products in brief' });
    await expect(preview).toContainText('100 items · 0 RU');
    await page.evaluate(() => window.jupyterapp.commands.execute('application:close'));
    await expect(preview).toBeHidden();
    await stray.click({ button: 'right' });
    await expect(cosmos.menuItem('Preview')).toBeVisible();
    await expect(cosmos.menuItem('Import items…')).toHaveCount(0);
    await cosmos.menuItem('Preview').click();
    await expect(preview).toContainText('100 items · 0 RU');
    await cosmos.choose(stray, MENU, 'Disable…');
    await cosmos.dialog.getByRole('button', { name: 'Disable' }).click();
    await expect(stray).toBeHidden();
  }
);

test(
  'the gestures offer the store and the live container',
  { tag: '@long' },
  async ({ page, cosmos, tmpPath }) => {
    const { dialog } = cosmos;
    const cell = dialog.getByRole('group', { name: 'Cell' });
    await cosmos.openNotebook(`${tmpPath}/plain.ipynb`, ['x = 1']);
    await expect(cosmos.row('sandbox', 'orders')).toContainText('store current');

    await cosmos.gesture('orders', MENU, 'Load into pandas');
    expect((await cosmos.expectCells(2))[1]).toContain('_pdf = read_pandas("sandbox", "orders")');

    await cosmos.gesture('orders', 'Create Spark table', 'SQL, from the live container');
    expect((await cosmos.expectCells(4))[3]).toContain('orders_live\nUSING cosmos.oltp');

    await cosmos.gesture('orders', 'Load to DataFrame', 'Customize…');
    await dialog.getByLabel('timestampAsOf').fill('2026-03-01');
    await expect(cell).toContainText(/cosmos\.olap.*2026-03-01/);
    await dialog.getByLabel('Read from').selectOption('live');
    await expect(cell).toContainText('cosmos.oltp');
    await dialog.getByRole('button', { name: 'Cancel' }).click();

    await cosmos.gesture('orders', MENU, 'Partition…');
    await dialog.getByLabel('status (String)').check();
    await dialog.getByRole('button', { name: 'Insert cell' }).click();
    expect((await cosmos.expectCells(5))[4]).toContain('"region String, status String"');

    await cosmos.gesture('orders', 'Load into pandas, from the live container');
    expect((await cosmos.expectCells(6))[5]).toContain('"orders", live=True)');
    await cosmos.gesture('products', 'Load into pandas');
    expect((await cosmos.expectCells(7))[6]).toContain('"products", live=True)');
    const preview = await cosmos.openPreview('products');
    await preview.getByRole('textbox', { name: 'Query' }).fill('SELECT c.name FROM c');
    await preview.getByRole('button', { name: 'Run' }).click();
    await preview.getByRole('button', { name: 'Load into pandas' }).click();
    expect((await cosmos.expectCells(8))[7]).toContain('query="SELECT c.name FROM c"');

    await cosmos.notebook.getByLabel('Cosmos DB target').selectOption('synapse');
    await cosmos.gesture('orders', 'Load to DataFrame');
    await expect(cosmos.menuItem('Python')).toBeVisible();
    await expect(cosmos.menuItem(/, from the/)).toHaveCount(0);
    await page.keyboard.press('Escape');
    await page.keyboard.press('Escape');

    const account = new CosmosClient(await sandboxConnectionString());
    const definition = { id: 'linked', partitionKey: '/id', analyticalStorageTtl: -1 };
    await account.database('samples').containers.create(definition);
    account.dispose();
    await refresh(cosmos);
    await cosmos.gesture('linked', 'Load to DataFrame', 'Python, from the analytical store');
    expect((await cosmos.expectCells(9))[8]).toContain('cosmos.olap');
  }
);

test(
  'a DataFrame stays at its snapshot, and a table sees the latest',
  { tag: '@long' },
  async ({ page, cosmos, tmpPath }) => {
    test.slow();
    const address = { link: 'sandbox', container: 'arrivals' };
    await createContainer('arrivals', [{ id: 'early' }]);
    await callService('stores/enable', address);
    await refresh(cosmos);
    const counts =
      'print("snapshot", arrivals_df.count(), "latest", spark.table("arrivals_store").count())';
    await cosmos.openNotebook(`${tmpPath}/arrivals.ipynb`, [''], { kernel: 'cosmos-gestures' });
    await cosmos.gesture('arrivals', 'Load to DataFrame', 'Python, from the analytical store');
    await cosmos.gesture('arrivals', 'Create Spark table', 'SQL, from the analytical store');
    await cosmos.expectCells(2);
    await cosmos.expectIdle();
    await page.menu.clickMenuItem('Run>Run All Cells');
    await expect(cosmos.notebook.getByRole('gridcell', { name: 'early' })).toHaveCount(
      2,
      SPARK_TIMEOUT
    );

    await upsert('arrivals', { id: 'late' });
    await cosmos.gesture('arrivals', MENU, 'Sync now');
    await expect(cosmos.row('sandbox', 'arrivals')).toContainText('2 rows');
    await page.notebook.addCell('code', counts);
    await page.keyboard.press('Control+Enter');
    await expect(cosmos.notebook.getByText('snapshot 1 latest 2')).toBeVisible(SPARK_TIMEOUT);
    await callService('stores/disable', address);
  }
);
