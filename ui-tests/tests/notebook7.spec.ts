import type { IJupyterLabPageFixture } from '@jupyterlab/galata';
import { expect, test, type Page } from '@playwright/test';

import { expectAccessible } from '../support/accessibility';
import { CosmosPage } from '../support/fixtures';

/** Galata's own helpers need JupyterLab, and the panel's do not use them. */
const cosmosOn = (page: Page) => new CosmosPage(page as IJupyterLabPageFixture);

const PRODUCT = /^product-\d+$/;

test('previews and gestures work on both pages of Jupyter Notebook', async ({ page: files }) => {
  await files.request.put(`${process.env.TARGET_URL}/api/contents/work`, {
    data: { type: 'directory' }
  });
  await files.goto(`${process.env.TARGET_URL}/tree/work`);
  const tree = cosmosOn(files);
  await expect((await tree.openPreview('products')).getByText(PRODUCT).first()).toBeVisible();
  await files.getByRole('tab', { name: 'Files' }).click();
  await expect(await tree.openPreview('products')).toBeVisible();
  await expect(files.getByRole('tab', { name: /products/ })).toHaveCount(1);

  const opening = files.context().waitForEvent('page');
  await tree.gesture('products', 'Load to DataFrame', 'Python');
  const page = await opening;
  await expect(page).toHaveURL(/notebooks\/work\/Untitled\.ipynb/);
  const cosmos = cosmosOn(page);
  const cells = cosmos.notebook.locator('.jp-Cell');
  await expect(cells).toHaveText([/products_df = \(/]);
  await expect(page.locator('.jp-KernelName')).toContainText('PySpark');

  const preview = await cosmos.openPreview('products');
  await expect(preview.getByText(PRODUCT).first()).toBeInViewport();
  await expectAccessible(page, '.jp-CosmosPanel', '.jp-CosmosPreview');
  await expect(await cosmos.openPreview('telemetry')).toBeVisible();
  await cosmos.gesture('events', 'Write DataFrame to container', 'Python');
  await expect(cells).toHaveText([/products_df = \(/, /products_df\.withColumn\(/]);
  await expect(cells.last()).toBeInViewport();

  for (const name of [/telemetry/, /products/]) {
    await page.getByRole('tab', { name }).locator('.lm-TabBar-tabCloseIcon').click();
  }
  await expect(page.locator('#jp-right-stack')).toBeHidden();
  await expect(await cosmos.openPreview('products')).toBeVisible();
});
