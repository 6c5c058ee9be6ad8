import fs from 'node:fs';

import { expect, test, withSettings } from '../support/fixtures';
import { createContainer } from '../support/service';

test('a preview pages, queries, cancels and becomes a cell', async ({ page, cosmos }) => {
  const preview = await cosmos.openPreview('orders');
  const summary = preview.getByRole('status').last();
  const button = (name: string) => preview.getByRole('button', { name, exact: true });
  const run = async (query: string) => {
    await preview.getByLabel('Query').fill(query);
    await page.keyboard.press('Enter');
  };
  await expect(summary).toHaveText(/^100 items · [\d.]+ RU$/);
  await button('Load more').click();
  await expect(summary).toHaveText(/^200 items/);
  await button('Load more').click();
  await expect(summary).toHaveText(/^300 items.*no more$/);
  await expect(button('Load more')).toBeHidden();

  await run('SELEC 1');
  await expect(preview.getByRole('alert')).toContainText('SELEC');
  await run("SELECT * FROM c WHERE c.id = 'none'");
  await expect(preview).toContainText('No items match this query.');

  // The request is held back, as a slow account would hold it.
  await page.route('**/items/preview*', () => undefined);
  await button('Run').click();
  const dropped = page.waitForEvent('requestfailed', request => request.url().includes('items/'));
  await button('Cancel').click();
  await dropped;
  await expect(preview).toContainText('Cancelled.');
  await page.unroute('**/items/preview*');

  await run("SELECT c.shipping FROM c WHERE c.id = 'order-0001'");
  await preview.getByText(/^\{method: /).click();
  await expect(preview.getByRole('region', { name: 'Row 1' })).toContainText(
    /address.*city.*country/
  );

  await button('Insert as cell').click();
  expect((await cosmos.expectCells(1))[0]).toContain(
    `"spark.cosmos.read.customQuery", "SELECT c.shipping FROM c WHERE c.id = 'order-0001'"`
  );
});

test(
  'values keep their digits and types, and hostile text stays text',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    const markup = '<img src=x onerror=alert(1)>';
    await createContainer(markup, [
      { id: 'a', big: 9007199254740993n, note: null, [markup]: markup },
      { id: 'b', big: '4', formula: '=1+1' }
    ]);
    await cosmos.panel.getByRole('button', { name: /^Refresh/ }).click();
    const preview = await cosmos.openPreview(markup);
    await preview.getByLabel('Query').fill('SELECT * FROM c ORDER BY c.id');
    await page.keyboard.press('Enter');

    await expect(preview.getByRole('columnheader')).toHaveText([
      '',
      'id',
      'big',
      'note',
      markup,
      'formula'
    ]);
    const cells = (row: number) => preview.getByRole('row').nth(row).getByRole('gridcell');
    await expect(cells(1)).toHaveText(['a', '9007199254740993', 'null', markup, '']);
    await expect(cells(2)).toHaveText(['b', '"4"', '', '', '=1+1']);
    await expect(cells(2).nth(2)).toHaveAccessibleName('missing');

    const exported = async (name: string) => {
      const download = page.waitForEvent('download');
      await preview.getByRole('button', { name: 'Export', exact: true }).click();
      await preview.getByRole('button', { name }).click();
      return fs.readFileSync(await (await download).path(), 'utf8');
    };
    expect((await exported('Export CSV')).split('\r\n').slice(1, 3)).toEqual([
      `a,9007199254740993,null,${markup},`,
      "b,4,,,'=1+1"
    ]);
    expect(await exported('Export JSON')).toContain('"big": 9007199254740993,');

    await preview.getByRole('tab', { name: 'JSON' }).click();
    const json = preview.getByRole('group', { name: 'Items as JSON' });
    await expect(json).toContainText('"big": 9007199254740993,');
    await expect(json).not.toContainText('_etag');
    await preview.getByLabel('System properties').check();
    await expect(json).toContainText('_etag');

    await preview.getByRole('tab', { name: 'Schema' }).click();
    await expect(preview.getByText(/^big has the types/)).toBeVisible();
    await expect(preview.getByRole('row', { name: /^formula/ })).toHaveText(/string50%01/);
    await expect(preview.getByRole('meter', { name: 'big' })).toHaveAttribute('aria-valuenow', '2');
    await expect(preview).toContainText('2 items sampled');
    await preview.getByLabel('Sample size').fill('1');
    await page.keyboard.press('Enter');
    await expect(preview).toContainText('1 item sampled');

    await cosmos.gesture(markup, 'Create Spark table', 'Customize…');
    await expect(cosmos.dialog.getByRole('group', { name: 'Cell' })).toContainText(markup);
    await expect(page.locator('img[src="x"]')).toHaveCount(0);
  }
);

test.describe('with pages that take several requests', () => {
  const settings = { previewLimit: 2000, previewMaxRequestCharge: 0.5 };
  test.use({
    mockSettings: withSettings(settings)
  });

  test('a page stops at the RU cap, which the preview can raise', async ({ cosmos }) => {
    await createContainer(
      'many',
      Array.from({ length: 1100 }, (_, id) => ({ id: String(id) }))
    );
    await cosmos.panel.getByRole('button', { name: /^Refresh/ }).click();
    const preview = await cosmos.openPreview('many');
    const summary = preview.locator('[role="status"]:visible');
    await expect(summary.last()).toHaveText(/RU · stopped at the RU cap$/);
    await preview.getByLabel('RU cap').fill('500');
    await preview.getByText('Run', { exact: true }).click();
    await expect(summary.last()).toHaveText(/^1,100 items.*no more$/);
  });
});
