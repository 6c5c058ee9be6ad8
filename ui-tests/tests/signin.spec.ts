// Entra ID and Key Vault are a server on loopback: see support/server.ts.
import fs from 'node:fs';
import path from 'node:path';

import { TENANT, USER_CODE } from '../../src/service/testing/entra';
import { expect, test } from '../support/fixtures';
import { callService, sandboxConnectionString } from '../support/service';

test.use({ ignoreHTTPSErrors: true });

const keyVaultSecret = () => `${process.env.AZURE_AUTHORITY_HOST}/secrets/sandbox`;
const sandboxEndpoint = async () =>
  (await callService('links/describe', { name: 'sandbox' })).endpoint;

test(
  'a device code shows in the dialog, and then in the panel',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    const { dialog } = cosmos;
    const requests = cosmos.recordRequests();
    await cosmos.panel.getByRole('button', { name: 'Add linked service…' }).click();
    await dialog.getByLabel('Sign in with').selectOption('Service principal');
    await dialog.getByLabel('Endpoint', { exact: true }).fill(await sandboxEndpoint());
    await page.keyboard.press('Enter');
    await expect(dialog.getByLabel('Tenant id')).toBeFocused();
    await dialog.getByLabel('Tenant id').fill(TENANT);

    await dialog.getByLabel('Sign in with').selectOption('A key in Key Vault');
    await dialog.getByLabel('Secret identifier').fill(keyVaultSecret());
    await dialog.getByLabel('Open the vault with').selectOption('Device code');
    await expect(dialog.getByText('Test the connection to sign in')).toBeVisible();
    expect(requests).not.toContain('databases/list');
    await dialog.getByRole('button', { name: 'Test connection' }).click();
    await expect(dialog.getByRole('status')).toContainText(`Enter the code ${USER_CODE}`);
    await dialog.getByRole('link').click();
    await dialog.getByRole('checkbox', { name: 'samples' }).check();
    await dialog.getByLabel('Name for samples').fill('vaulted');
    await dialog.getByRole('checkbox', { name: /^Behind a private endpoint/ }).check();
    await dialog.getByRole('button', { name: 'Add', exact: true }).click();
    await expect(cosmos.item('vaulted', 'orders')).toBeVisible();
    expect(await callService('links/describe', { name: 'vaulted' })).toMatchObject({
      privateEndpoint: true,
      signIn: { method: 'device-code', tenantId: TENANT, keyVaultSecret: keyVaultSecret() }
    });

    // Another client id is another sign-in.
    await cosmos.choose(cosmos.row('vaulted'), 'Edit…');
    await dialog.getByLabel('Client id').fill('other');
    await dialog.getByRole('button', { name: 'Save' }).click();
    const toast = page.getByRole('alert').filter({ hasText: `enter the code ${USER_CODE}` });
    await expect(toast).toBeVisible();
    await toast.getByRole('button', { name: 'Copy and open' }).click();
    await expect(toast).toBeHidden();
    await expect(cosmos.item('vaulted', 'orders')).toBeVisible();
    await callService('links/remove', { name: 'vaulted' });
  }
);

test('linked services are imported, and one is completed', async ({ page, cosmos }) => {
  const { dialog } = cosmos;
  const connectionString = await sandboxConnectionString();
  const file = (name: string, type: string, typeProperties: object) => ({
    name: `${name}.json`,
    mimeType: 'application/json',
    buffer: Buffer.from(
      `\uFEFF${JSON.stringify({ name, properties: { type, typeProperties } })}`,
      'utf16le'
    )
  });
  await cosmos.panel.getByRole('button', { name: 'Import linked services…' }).click();
  await dialog.getByLabel('Files', { exact: true }).setInputFiles([
    file('whole', 'CosmosDb', { connectionString }),
    file('keyless', 'CosmosDb', {
      connectionString: connectionString.replace(/AccountKey=[^;]+;/, '')
    })
  ]);
  const folder = test.info().outputPath('workspace');
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'lake.json'), file('lake', 'AzureBlobFS', {}).buffer);
  fs.writeFileSync(path.join(folder, 'data.json'), 'not JSON');
  await dialog.getByLabel('Or a folder').setInputFiles(folder);
  await dialog.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(dialog).toContainText('Imported: 2. Unchanged: 0. Skipped as other types: 2.');
  await expect(dialog).toContainText('keyless still needs its key');
  await dialog.getByRole('button', { name: 'Close' }).click();

  await expect(cosmos.row('keyless')).toContainText('incomplete');
  await cosmos.row('keyless').click();
  await cosmos
    .item('keyless')
    .getByRole('treeitem', { name: /still needs its key.*Edit…$/ })
    .click();
  await expect(dialog).toContainText('It still needs its key');
  await dialog.getByLabel('Connection string').fill(connectionString);
  // What another client changes while the dialog is open is not lost.
  await callService('links/edit', { name: 'keyless', readOnly: true });
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(cosmos.item('keyless', 'orders')).toBeVisible();
  await expect(cosmos.row('keyless')).not.toContainText('incomplete');
  await expect(cosmos.row('keyless')).toContainText('read-only');
  expect(await page.content()).not.toContain(/AccountKey=([^;]+)/.exec(connectionString)![1]);
  await callService('links/remove', { name: 'whole' });
  await callService('links/remove', { name: 'keyless' });
});

test(
  'items are imported from a file, with progress',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    const { dialog } = cosmos;
    const lines = Array.from({ length: 2100 }, (_, n) => `{"sku":${n},"big":9007199254740993}`);
    await cosmos.choose(cosmos.row('sandbox'), 'Import items…');
    const buffer = Buffer.from(lines.join('\r\n'));
    await dialog
      .getByLabel('File')
      .setInputFiles({ name: 'stock.jsonl', mimeType: 'text/plain', buffer });
    await expect(dialog.getByLabel('Container')).toHaveValue('stock');
    await dialog.getByRole('button', { name: 'Import', exact: true }).click();
    await expect(dialog.getByRole('alert')).toContainText(
      'stock.jsonl, line 2: the item with "sku": 1 is refused, because it has no id.'
    );

    // The last batch is held back, so that the progress stays in sight.
    let release = (): void => undefined;
    const released = new Promise<void>(resolve => (release = resolve));
    await page.route('**/items/upsert*', async route => {
      if (route.request().postDataJSON().items.length === 100) {
        await released;
      }
      await route.continue();
    });
    await dialog.getByLabel('Take ids from').fill('sku');
    await dialog.getByRole('button', { name: 'Import', exact: true }).click();
    await expect(
      dialog.getByRole('progressbar', { name: 'Wrote 2,000 of 2,100 items…' })
    ).toBeVisible();
    release();
    await expect(page.getByRole('alert').getByText(/^Wrote 2,100 items to stock/)).toBeVisible();
    await expect(await cosmos.openPreview('stock')).toContainText('9007199254740993');
  }
);

test(
  'a cancelled import stops, and says how far it came',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    const { dialog } = cosmos;
    const buffer = Buffer.from(JSON.stringify(Array.from({ length: 4001 }, () => ({}))));
    let batches = 0;
    await page.route('**/items/upsert*', route => (++batches === 1 ? route.continue() : undefined));
    await cosmos.choose(cosmos.row('sandbox'), 'Import items…');
    await dialog
      .getByLabel('File')
      .setInputFiles({ name: 'cut.json', mimeType: 'text/plain', buffer });
    await dialog.getByRole('checkbox', { name: /^Make an id/ }).check();
    await dialog.getByRole('button', { name: 'Import', exact: true }).click();
    await expect.poll(() => batches).toBe(2);
    await dialog.getByRole('button', { name: 'Cancel' }).click();
    await expect(page.getByRole('alert').getByText(/At least 2,000 of 4,001/)).toBeVisible();
    expect(batches).toBe(2);
  }
);
