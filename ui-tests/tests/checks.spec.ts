import type { Locator, Page } from '@playwright/test';

import { expect, test, withSettings } from '../support/fixtures';

const READ = `df = (
    spark.read.format("cosmos.oltp")
    .option("spark.synapse.linkedService", "sandbox")
    .option("spark.cosmos.container", "orders")
    .load()
)`;

const marks = (notebook: Locator) => notebook.locator('.jp-CosmosFinding');

/** Rest the pointer on some text until a tooltip shows. A redraw of the editor can close one. */
async function tooltipOf(page: Page, text: Locator): Promise<Locator> {
  const tooltip = page.locator('.cm-tooltip-hover');
  await expect(async () => {
    await page.mouse.move(0, 0);
    await text.hover();
    await expect(tooltip).toBeVisible({ timeout: 2000 });
  }).toPass();
  return tooltip;
}

test('a wrong option is marked and fixed by a click, and others are completed', async ({
  page,
  cosmos,
  tmpPath
}) => {
  await cosmos.openNotebook(`${tmpPath}/typing.ipynb`, ['# 😀\n']);
  const source = async () => (await cosmos.sources())[0];
  const choice = (label: string) => page.locator('.jp-Completer-item').filter({ hasText: label });
  await cosmos.notebook.getByRole('textbox').click();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type(
    'spark.read.format("cosmos.oltp").option("spark.cosmos.read.custmQuery", q)'
  );

  await expect(marks(cosmos.notebook)).toHaveText(['spark.cosmos.read.custmQuery']);
  const tooltip = await tooltipOf(page, marks(cosmos.notebook));
  await expect(tooltip).toContainText('Did you mean spark.cosmos.read.customQuery?');
  await tooltip.getByRole('button', { name: 'Change to spark.cosmos.read.customQuery' }).click();
  await expect(marks(cosmos.notebook)).toHaveCount(0);
  expect(await source()).toContain('.option("spark.cosmos.read.customQuery", q)');

  const help = await tooltipOf(page, cosmos.notebook.getByText('"spark.cosmos.read.customQuery"'));
  await expect(help).toContainText('It runs once per partition.');

  await cosmos.notebook.getByRole('textbox').click();
  await page.keyboard.press('ControlOrMeta+End');
  for (const [typed, label] of [
    ['.option("spark.cosmos.read.', 'spark.cosmos.read.schemaConversionMode'],
    ['", "', 'Strict'],
    [
      '").option("spark.synapse.linkedService", "sandbox").option("spark.cosmos.container", "',
      'orders'
    ]
  ] as const) {
    await page.keyboard.type(typed);
    await page.keyboard.press('Tab');
    await choice(label).first().click();
  }
  await expect
    .poll(source)
    .toMatch(/\("spark\.cosmos\.read\.schemaConversionMode", "Strict"\).*container", "orders$/);
});

test(
  'findings follow the target, earlier cells and what this machine has',
  { tag: '@long' },
  async ({ page, cosmos, tmpPath }) => {
    const olap = READ.replace('oltp', 'olap').replace('"orders"', 'name');
    await cosmos.openNotebook(`${tmpPath}/target.ipynb`, ['name = "prodcts"', olap]);

    await expect(marks(cosmos.notebook)).toHaveText(['prodcts']);
    const tooltip = await tooltipOf(page, marks(cosmos.notebook));
    await tooltip.getByRole('button', { name: 'Change to "products"' }).click();
    await expect(marks(cosmos.notebook)).toHaveText(['cosmos.olap']);
    await expect(await tooltipOf(page, marks(cosmos.notebook))).toContainText(
      'has no analytical store'
    );

    const target = cosmos.notebook.getByRole('combobox', { name: 'Cosmos DB target' });
    await target.selectOption('synapse');
    await expect(marks(cosmos.notebook)).toHaveCount(0);
    await target.selectOption('databricks');
    await expect(marks(cosmos.notebook)).toHaveText(['cosmos.olap', 'spark.synapse.linkedService']);

    await cosmos.notebook.getByRole('textbox').last().click();
    await page.evaluate(
      () => void window.jupyterapp.commands.execute('cosmos-gestures:show-findings')
    );
    await expect(cosmos.dialog.getByRole('alert')).toHaveCount(2);
    await expect(cosmos.dialog.getByRole('checkbox', { name: 'Use cosmos.oltp' })).toBeFocused();
    await page.keyboard.press('Space');
    await page.keyboard.press('Enter');
    await expect(marks(cosmos.notebook)).toHaveText(['spark.synapse.linkedService']);
  }
);

test.describe('with a rule turned off', () => {
  test.use({
    mockSettings: {
      ...withSettings(),
      'jupyterlab-cosmos-gestures:checks': { disabledRules: ['placeholder'] }
    }
  });

  test('only the others are shown, also in cells far down', async ({ cosmos, page, tmpPath }) => {
    const filler = Array.from({ length: 80 }, (_, index) => `x = ${index}`);
    const wrong = READ.replace('orders', '<container>').replace('oltp', 'items');
    await cosmos.openNotebook(`${tmpPath}/off.ipynb`, [...filler, wrong]);
    await page.evaluate(() => window.jupyterapp.commands.execute('notebook:enter-edit-mode'));
    await expect(marks(cosmos.notebook)).toHaveText(['cosmos.items']);
  });
});

test(
  'a notebook is converted once its diff has been seen',
  { tag: '@long' },
  async ({ page, cosmos, tmpPath }) => {
    const output = { output_type: 'stream', name: 'stdout', text: 'kept output' };
    const cells = [
      '%load_ext cosmos_gestures',
      { source: READ.replace('oltp', 'olap'), outputs: [output] },
      '%%sql\nSELECT 1'
    ];
    await cosmos.openNotebook(`${tmpPath}/convert.ipynb`, cells);
    const before = await cosmos.sources();
    const open = async () => {
      await page.menu.clickMenuItem('Edit>Convert Notebook to Another Target…');
      await cosmos.dialog.getByLabel('To', { exact: true }).selectOption('databricks');
    };

    await open();
    const changes = cosmos.dialog.getByRole('region', { name: 'Changes' });
    await expect(changes.getByRole('deletion')).toContainText([
      '%load_ext',
      'cosmos.olap',
      '%%sql'
    ]);
    await expect(changes.getByRole('insertion')).toContainText([
      'Maven',
      'dbutils.secrets.get',
      '%sql'
    ]);
    await expect(cosmos.dialog).toContainText('costs RU');
    await cosmos.dialog.getByRole('button', { name: 'Cancel' }).click();
    expect(await cosmos.sources()).toEqual(before);

    await open();
    await cosmos.dialog.getByLabel('Runtime').selectOption('16.4');
    await cosmos.dialog.getByLabel(/^Read \w+ from/).selectOption('mirror');
    await expect(changes).toContainText('deletes included');
    await cosmos.dialog.getByRole('button', { name: 'Convert' }).click();
    await expect(cosmos.notebook.getByRole('combobox', { name: 'Cosmos DB target' })).toHaveValue(
      'databricks'
    );
    expect(await cosmos.sources()).toEqual([
      expect.stringContaining('azure-cosmos-spark_3-5_2-12'),
      expect.stringMatching(/accountEndpoint[^]*"samples"[^]*MERGE INTO/),
      expect.stringMatching(/spark\.table\("\w+_mirror"\)/),
      '%sql\nSELECT 1'
    ]);
    await expect(cosmos.notebook).toContainText('kept output');
  }
);
