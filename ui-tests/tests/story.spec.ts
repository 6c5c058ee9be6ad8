import { SPARK_TIMEOUT, expect, test, withSettings } from '../support/fixtures';
import { sparksStarted } from '../support/service';

test.use({ mockSettings: withSettings({ startSparkAhead: true }) });

test('a click previews a container, and a right click gives a cell that runs', async ({
  page,
  cosmos
}) => {
  test.slow();
  await expect(cosmos.row('sandbox', 'products')).toContainText('/category · 400 RU/s');

  const preview = await cosmos.openPreview('products');
  await expect(preview.getByRole('grid')).toHaveAttribute('aria-rowcount', '101');
  await expect(preview.getByRole('gridcell').first()).toHaveText(/^product-\d+$/);

  const before = sparksStarted();
  await cosmos.gesture('products', 'Load to DataFrame', 'Python');
  const [cell] = await cosmos.expectCells(1);
  expect(cell).toContain('products_df = (');
  await cosmos.expectIdle();
  await expect(cosmos.notebook).toContainText('PySpark (Cosmos Gestures)');
  await expect(cosmos.notebook.locator('.jp-InputPrompt')).toHaveText('[ ]:');
  await expect.poll(sparksStarted).toBe(before + 1);

  await page.keyboard.press('Shift+Enter');
  const rows = cosmos.notebook.getByRole('gridcell', { name: /^product-\d+$/ });
  await expect(rows).toHaveCount(10, SPARK_TIMEOUT);
  expect(sparksStarted()).toBe(before + 1);

  // Shift+Enter has left a blank cell, which the next gesture fills.
  await cosmos.gesture('events', 'Load to DataFrame', 'Python');
  await expect
    .poll(() => cosmos.sources())
    .toEqual([cell, expect.stringContaining('events_df = (')]);
});
