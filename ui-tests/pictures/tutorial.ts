// Follows docs/tutorial.md, and saves its pictures and the README's animation.
import fs from 'node:fs';
import path from 'node:path';

import { galata } from '@jupyterlab/galata';
import type { Locator } from '@playwright/test';

import { SPARK_TIMEOUT, expect, test, withSettings } from '../support/fixtures';
import { Film } from './film';

const DOCS = path.join(__dirname, '..', '..', 'docs');
const [LOAD, CHART, PICK, WATCH] = Array.from(
  fs.readFileSync(path.join(DOCS, 'tutorial.md'), 'utf8').matchAll(/^```python\n([^]*?)\n```/gm),
  ([, code]) => code!
);

test.use({
  mockSettings: withSettings({ startSparkAhead: true }),
  // The launcher shows this folder's name.
  tmpPath: async ({ request }, use) => {
    await galata.newContentsHelper(request).createDirectory('notebooks');
    await use('notebooks');
  }
});

test('the tutorial', async ({ page, cosmos }) => {
  test.setTimeout(300_000);
  const { dialog, notebook } = cosmos;
  const cell = (text: string) => notebook.locator('.jp-Cell', { hasText: text }).last();
  const picture = (name: string, part?: Locator) =>
    (part ?? page).screenshot({ path: path.join(DOCS, 'images', `${name}.png`) });
  const run = async (text: string) => {
    await expect(cell(text)).toBeVisible();
    await page.keyboard.press('Shift+Enter');
    await expect(cell(text).locator('.jp-InputPrompt')).toHaveText(/\d/, SPARK_TIMEOUT);
  };
  const type = async (code: string) => {
    await notebook.locator('.jp-Cell').last().getByRole('textbox').fill(code);
    await run(code);
  };
  const closeTab = () => page.evaluate(() => window.jupyterapp.shell.currentWidget?.close());
  await page.sidebar.setWidth(290);

  await test.step('preview', async () => {
    const preview = await cosmos.openPreview('orders');
    await expect(preview).toContainText(/100 items · [\d.]+ RU/);
    await expect(cosmos.row('sandbox', 'orders')).toContainText('store current');
    await picture('preview');
    await closeTab();
  });

  await test.step('load', async () => {
    const film = new Film(page);
    await film.hold(800);
    await film.click(cosmos.row('sandbox', 'products'), 'right');
    await film.click(cosmos.menuItem('Load to DataFrame'));
    await film.click(cosmos.menuItem('Python'));
    expect((await cosmos.expectCells(1))[0]?.trim()).toBe(LOAD);
    await cosmos.expectIdle();
    await film.hold(2000);
    await run('products_df = (');
    await expect(notebook.getByRole('gridcell', { name: /^product-/ }).first()).toBeVisible();
    await cell('products_df = (').evaluate(element => element.scrollIntoView());
    await film.hold(4000);
    film.save(path.join(DOCS, 'images', 'gesture.gif'));
  });

  await test.step('chart', async () => {
    await type(CHART!);
    await cell(CHART!).getByRole('tab', { name: 'Chart' }).click();
    await expect(cell(CHART!).getByRole('img', { name: /^Bar/ })).toBeVisible();
    await picture('chart', cell(CHART!));
  });

  await test.step('write', async () => {
    await type(PICK!);
    await cosmos.choose(cosmos.row('sandbox'), 'New container…');
    await dialog.getByLabel('Name').fill('bargains');
    await dialog.getByLabel('Partition key').fill('/category');
    await dialog.getByRole('button', { name: 'Create' }).click();
    await cosmos.gesture('bargains', 'Write DataFrame to container', 'Python');
    await run('cheap.write');
    await picture('write', cell('cheap.write'));
    await expect(await cosmos.openPreview('bargains')).toContainText(/[1-9]\d* items/);
    await closeTab();
  });

  await test.step('stream', async () => {
    await cosmos.gesture('telemetry', 'Play live feed');
    await cosmos.gesture('telemetry', 'Load streaming DataFrame from container', 'Python');
    await run('telemetry_stream = (');
    await type(WATCH!);
    await expect(cell(WATCH!)).toContainText(/Running · (?!0 )[\d.]+ rows\/s/, SPARK_TIMEOUT);
    await picture('stream', cell(WATCH!));
    await cell(WATCH!).getByRole('button', { name: 'Stop' }).click();
  });

  await test.step('store', async () => {
    await cosmos.gesture('products', 'Analytical store', 'Enable…');
    await expect(dialog).toContainText('first copy of 200 items');
    await picture('store', page.locator('.jp-Dialog-content'));
    await dialog.getByRole('button', { name: 'Enable' }).click();
    await expect(cosmos.row('sandbox', 'products')).toContainText('store current');
    await cosmos.gesture('products', 'Load to DataFrame', 'Python, from the analytical store');
    await run('cosmos.olap');
    await expect(cell('cosmos.olap').getByRole('gridcell').first()).toHaveText(/^product-/);
  });
});
