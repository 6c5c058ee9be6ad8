import { expectAccessible } from '../support/accessibility';
import { expect, test } from '../support/fixtures';
import { createContainer } from '../support/service';

const MARKUP = '<img src=x onerror=alert(1)>';

test('the query box completes, explains, mends and remembers', async ({ page, cosmos }) => {
  const preview = await cosmos.openPreview('orders');
  const box = preview.getByRole('textbox', { name: 'Query' });
  const options = preview.getByRole('option');
  const underlined = box.locator('.cm-lintRange-error');
  const problems = preview.getByRole('group', { name: 'Problems' });
  const run = async (query: string) => {
    await box.fill(query);
    await page.keyboard.press('Enter');
  };
  await expect(preview).toContainText('100 items');
  await expect(box.locator('.jp-CosmosQuery-keyword')).toHaveText(['SELECT', 'FROM']);

  const requests = cosmos.recordRequests();
  await box.press('End');
  for (const [typed, first] of [
    [' wh', 'WHERE'],
    [' startsw', 'STARTSWITH(text, part, ignoreCase?)'],
    ['c.shipping.address.ci', 'citystring']
  ] as const) {
    await page.keyboard.type(typed);
    await expect(options.first()).toHaveText(first);
    await page.keyboard.press('Tab');
  }
  await expect(box).toHaveText('SELECT * FROM c WHERE STARTSWITH(c.shipping.address.city');
  expect(requests.filter(route => route.startsWith('items/'))).toEqual([]);

  await run('SELECT * FROM c WHERE c.id = = 1');
  await expect(underlined).toHaveText('=');
  await expect(preview.getByRole('alert')).toContainText('column 30');

  await run('SELECT VALUE COUNT(*) FROM c;');
  await expect(underlined).toHaveText(['*', ';']);
  await expect(problems).toContainText('It counts items with COUNT(1).');
  await expectAccessible(page, '.jp-CosmosPreview-query');
  await problems.getByRole('button', { name: 'Write COUNT(1)' }).click();
  await problems.getByRole('button', { name: 'Remove it' }).click();
  await expect(preview.getByRole('tabpanel')).toContainText('300');
  await expect(problems).toBeHidden();

  await box.fill('');
  await preview.getByRole('button', { name: 'Recent queries' }).click();
  await expect(page.getByRole('menu').getByRole('menuitem')).toHaveText([
    'SELECT VALUE COUNT(1) FROM c',
    'Clear recent queries'
  ]);
  await cosmos.menuItem('SELECT VALUE COUNT(1) FROM c').click();
  await expect(box).toHaveText('SELECT VALUE COUNT(1) FROM c');
  await expect(box).toBeFocused();
});

test(
  'the Schema tab profiles each path, and item text stays text there and in completions',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    const items = Array.from({ length: 40 }, (_, n) => ({
      id: `i${n}`,
      tenant: n < 30 ? MARKUP : `t${n}`,
      price: n < 4 ? null : n,
      [MARKUP]: true
    }));
    await createContainer('skewed', items, ['/tenant']);
    await cosmos.panel.getByRole('button', { name: /^Refresh/ }).click();
    const preview = await cosmos.openPreview('skewed');
    await preview.getByRole('tab', { name: 'Schema' }).click();

    const spread = preview.getByRole('region', { name: 'Partition key' });
    await expect(spread).toContainText('11 keys');
    await expect(spread).toContainText(`"${MARKUP}" is a hot key: it has 75% of the items.`);
    const cells = (path: RegExp) => preview.getByRole('row', { name: path }).getByRole('cell');
    await expect(cells(/^price/)).toHaveText([/number/, '100%', '4', '36', '4 – 39']);
    await expect(cells(/^tenant/).last()).toHaveText(`"${MARKUP}" (75%)`);
    await preview.getByRole('button', { name: 'price' }).press('Enter');
    const bins = preview.getByRole('list', { name: 'Histogram' }).getByRole('listitem');
    await expect(bins.first()).toHaveText(/^4 to <6\s*2 6%$/);
    await expectAccessible(page, '.jp-CosmosSchema-report');

    const box = preview.getByRole('textbox', { name: 'Query' });
    await box.fill('SELECT * FROM c WHERE c');
    await page.keyboard.type('.');
    await preview.getByRole('option', { name: MARKUP }).click();
    await page.keyboard.type(' AND c.tenant = ');
    await expect(preview.getByRole('option').first()).toHaveText(`"${MARKUP}"`);
    await expectAccessible(page, '.jp-CosmosPreview-query');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Enter');
    const query = `SELECT * FROM c WHERE c["${MARKUP}"] AND c.tenant = "${MARKUP}"`;
    await expect(box).toHaveText(query);

    const saved = page.waitForRequest(request => !!request.postData()?.includes('"queries"'));
    await page.keyboard.press('Enter');
    await expect(preview).toContainText('30 items');
    await (await saved).response();

    await box.fill(`SELECT c["${MARKUP.toUpperCase()}"] FROM c`);
    await box.locator('.cm-lintRange-warning').hover();
    await expect(page.locator('.cm-tooltip-lint')).toContainText(`Did you mean "${MARKUP}"?`);
    await expect(page.locator('img[src="x"]')).toHaveCount(0);

    await page.reload();
    await preview.getByRole('button', { name: 'Recent queries' }).click();
    await expect(cosmos.menuItem(query)).toBeVisible();
  }
);
