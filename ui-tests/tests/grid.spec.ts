import type { Locator, Page } from '@playwright/test';

import { TABLE_MIME_TYPE } from '../../src/core/contract/kernelnames';
import { expectAccessible } from '../support/accessibility';
import { expect, test } from '../support/fixtures';

const MARKUP = '<img src=x onerror=alert(1)>';

/** A cell with a saved output of `display`. */
function cellWithTable(types: Record<string, string>, rows: (string | null)[][]): object {
  const columns = Object.entries(types).map(([name, type]) => ({
    name,
    type,
    numeric: type === 'bigint'
  }));
  const data = { [TABLE_MIME_TYPE]: { version: 1, columns, rows, more: false } };
  return { source: 'display(df)', outputs: [{ output_type: 'display_data', data, metadata: {} }] };
}

interface INotebookPanel {
  content: {
    activeCell: {
      model: { outputs: Record<'add' | 'set' | 'toJSON', (...args: unknown[]) => object[]> };
    };
  };
}

async function activeCell(grid: Locator): Promise<Locator> {
  return grid.locator(`[id="${await grid.getAttribute('aria-activedescendant')}"]`);
}

async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) {
    await page.keyboard.press(key);
  }
}

test('a preview filters and sorts its items, then the container, and becomes a cell', async ({
  page,
  cosmos
}) => {
  const preview = await cosmos.openPreview('orders');
  const grid = preview.getByRole('grid');
  const header = (name: string) => grid.getByRole('columnheader', { name, exact: true });
  const button = (name: string) => preview.getByRole('button', { name, exact: true });

  await header('total').click({ button: 'right' });
  await preview.getByLabel('Condition').selectOption('>');
  await preview.getByLabel('Value', { exact: true }).fill('many');
  await page.keyboard.press('Enter');
  await expect(preview.getByRole('alert')).toHaveText('Type a number.');
  await expectAccessible(page, '.jp-CosmosPanel', '.jp-CosmosPreview');
  await preview.getByLabel('Value', { exact: true }).fill('100');
  await press(page, 'Enter', 'Space', 'Space');
  await expect(header('total')).toHaveAttribute('aria-sort', 'descending');
  await expect(preview).toContainText(/\d+ matches · Covers the 100 loaded items only/);

  await button('Apply to the whole container').click();
  await expect(preview).toContainText('Covers the whole container.');
  await expect(preview).toContainText('SELECT * FROM c WHERE c.total > 100 ORDER BY c.total DESC');
  await expect(grid).toHaveAttribute('aria-rowcount', '101');

  await button('Columns').click();
  await button('None').click();
  await preview.getByRole('checkbox', { name: 'total' }).check();
  await preview.getByRole('checkbox', { name: 'shipping' }).check();
  await page.keyboard.press('Escape');
  await header('shipping').getByText('shipping').click();
  await expect(header('shipping.method')).toBeVisible();
  await expect(grid).toHaveAttribute('aria-colcount', '4');

  await preview.getByRole('tab', { name: 'Chart' }).click();
  await expect(
    preview.getByRole('img', { name: /^Bar: Average of total by shipping/ })
  ).toContainText('Average');
  await expect(preview).toContainText('Covers the 100 loaded items only.');

  await button('Insert as cell').click();
  const [cell] = await cosmos.expectCells(1);
  expect(cell).toMatch(/where\("total > 100"\)[^]*orderBy.*total.*desc[^]*shipping_method/);
  expect(cell).not.toContain('customQuery');
});

test('an output works by keyboard, saves its chart, and keeps text as text', async ({
  page,
  cosmos,
  tmpPath
}) => {
  const path = `${tmpPath}/grid.ipynb`;
  const nested = JSON.stringify({ [MARKUP]: [MARKUP] });
  await cosmos.openNotebook(path, [
    cellWithTable({ [MARKUP]: 'string', n: 'bigint', more: 'struct<…>' }, [
      [MARKUP, '9007199254740993', nested],
      ['null', '9007199254740992', null]
    ])
  ]);
  const output = cosmos.notebook.locator('.jp-CosmosDisplay');
  const grid = output.getByRole('grid');
  await expect(grid.getByRole('gridcell')).toHaveText([
    ...[MARKUP, '9007199254740993', `{${MARKUP}: […]}`],
    ...['"null"', '9007199254740992', 'null']
  ]);
  await expect(grid.getByRole('gridcell').first().getByTitle(MARKUP)).toBeVisible();

  // X would cut the cell if the notebook heard it.
  await grid.focus();
  const widthOf = async () => (await (await activeCell(grid)).boundingBox())!.width;
  await press(page, 'x', 'ArrowRight', 'Space');
  const width = await widthOf();
  await press(page, 'Shift+ArrowRight');
  await expect.poll(widthOf).toBe(width + 20);
  await expect(output).toContainText('Covers all rows');
  await page.context().grantPermissions(['clipboard-read']);
  const copied = () => page.evaluate(() => navigator.clipboard.readText());
  await press(page, 'ArrowDown', 'ArrowDown', 'ControlOrMeta+c');
  expect(await copied()).toBe('9007199254740993');
  await press(page, 'End', 'Enter');
  const pane = output.getByRole('region', { name: 'Row 1' });
  await pane.getByRole('button', { name: /^Copy path more.*\[0\]$/ }).click();
  expect(await copied()).toBe(`more["${MARKUP}"][0]`);
  await expectAccessible(page, '.jp-CosmosDisplay');
  await page.keyboard.press('Escape');
  await expect(grid).toBeFocused();

  // As the kernel's updates of a stream's rows do.
  const update = () =>
    page.evaluate(type => {
      const { content } = window.jupyterapp.shell.currentWidget as unknown as INotebookPanel;
      const { outputs } = content.activeCell.model;
      const [{ data }] = outputs.toJSON() as [{ data: Record<string, object> }];
      const table = { ...data[type], latest: true };
      outputs.set(0, { output_type: 'display_data', data: { [type]: table }, metadata: {} });
    }, TABLE_MIME_TYPE);
  await update();
  await expect(output).toContainText('Covers the latest 2 rows only.');
  await expect(grid.getByRole('rowheader')).toHaveText(['2', '1']);

  await output.getByRole('tab', { name: 'Chart' }).click();
  await output.getByLabel('Group by').selectOption({ label: MARKUP });
  const figure = output.getByRole('img', { name: /^Bar: n by/ });
  await figure.locator('rect').last().hover();
  await expect(figure.locator('[aria-label="tip"]').filter({ hasText: MARKUP })).toHaveCount(1);
  await expect(output.getByRole('listitem')).toHaveText(['"null"', MARKUP]);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
  await output.getByLabel('Type').selectOption('Histogram');
  await update();
  await expectAccessible(page, '.jp-CosmosDisplay');

  await page.evaluate(async path => {
    const { commands, shell } = window.jupyterapp;
    await commands.execute('docmanager:save');
    shell.currentWidget?.dispose();
    await commands.execute('docmanager:open', { path, kernelPreference: { shouldStart: false } });
  }, path);
  await expect(output.getByRole('img', { name: 'Histogram: Rows by n' })).toContainText('Rows');
});

test('a narrow chart shows whole tooltips, and counts whole rows', async ({
  page,
  cosmos,
  tmpPath
}) => {
  await page.setViewportSize({ width: 800, height: 800 });
  await cosmos.openNotebook(`${tmpPath}/narrow.ipynb`, [
    cellWithTable({ categoryName: 'string', unitsInStock: 'bigint' }, [
      ['Accessories, Bottles and Cages', '1000'],
      ['Components, Bottom Brackets', '9000']
    ])
  ]);
  await cosmos.notebook.getByRole('tab', { name: 'Chart' }).click();
  const figure = cosmos.notebook.getByRole('img', { name: /unitsInStock/ });
  const tip = figure.locator('[aria-label="tip"] text');
  await figure.locator('rect').first().hover();
  await expect(tip).toBeInViewport({ ratio: 1 });

  await cosmos.notebook.getByLabel('Type', { exact: true }).selectOption('Histogram');
  await expect(figure.locator('[aria-label="y-axis tick label"]')).toHaveText('01');
  await figure.locator('rect').first().hover();
  await expect(tip).toHaveText(/unitsInStock:.+1000.+1500.+Rows: 1$/);
});

test(
  '10,000 rows of 200 columns draw only the cells in view',
  { tag: '@long' },
  async ({ page, cosmos, tmpPath }) => {
    await cosmos.openNotebook(`${tmpPath}/large.ipynb`, ['display(df, rows=10000)']);
    await page.evaluate(type => {
      const indexes = (count: number) => [...Array(count).keys()];
      const columns = indexes(200).map(at => ({ name: `c${at}`, type: 'int', numeric: true }));
      const rows = indexes(10_000).map(row => indexes(200).map(at => String(row + at)));
      const { content } = window.jupyterapp.shell.currentWidget as unknown as INotebookPanel;
      const data = { [type]: { version: 1, columns, rows, more: false } };
      content.activeCell.model.outputs.add({ output_type: 'display_data', data, metadata: {} });
    }, TABLE_MIME_TYPE);
    const grid = cosmos.notebook.getByRole('grid');
    await expect(cosmos.notebook).toContainText(/10,000 rows · the notebook saves \d{3}/);
    await grid.focus();
    await press(page, 'ControlOrMeta+End');
    await expect(await activeCell(grid)).toHaveText('10198');
    await expect(await activeCell(grid)).toBeInViewport();
    await press(page, 'ControlOrMeta+ArrowUp', 'Space', 'Space', 'ArrowDown');
    await expect(await activeCell(grid)).toHaveText('10198');
    expect(await grid.getByRole('gridcell').count()).toBeLessThan(1000);

    await page.evaluate(() => window.jupyterapp.commands.execute('docmanager:save'));
    const saved = await page.request.get(`/api/contents/${tmpPath}/large.ipynb?content=0`);
    expect((await saved.json()).size).toBeLessThan(700_000);
  }
);
