import { expectAccessible } from '../support/accessibility';
import { SPARK_TIMEOUT, expect, test } from '../support/fixtures';
import { callService, createContainer } from '../support/service';

test('the form explains options, shows errors at the field and updates the cell', async ({
  page,
  cosmos
}) => {
  const { dialog } = cosmos;
  const cell = dialog.getByRole('group', { name: 'Cell' });
  await cosmos.gesture('products', 'Load to DataFrame', 'Customize…');
  await expect(cell).toContainText('products_df = (');
  await dialog.getByRole('button', { name: 'Insert cell' }).press('Tab');
  await expect(dialog.getByLabel('Language')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
  await expect(cosmos.notebook).toBeHidden();

  await cosmos.gesture('products', 'Load to DataFrame', 'Customize…');
  const pageSize = dialog.getByLabel('read.maxItemCount');
  await expect(pageSize).toHaveAccessibleDescription('The most items to fetch in one request.');
  await pageSize.fill('many');
  await expect(pageSize).toHaveAccessibleDescription(/maxItemCount.*"many"/);
  await dialog.getByRole('button', { name: 'Insert cell' }).click();
  await expect(pageSize).toBeFocused();
  await pageSize.fill('50');
  await expect(cell).toContainText('.option("spark.cosmos.read.maxItemCount", "50")');

  const variable = dialog.getByLabel('Variable name');
  await variable.fill('class');
  await expect(variable).toHaveAccessibleDescription(/it is a keyword/);
  await variable.fill('gear');
  await dialog.getByLabel('Language').selectOption('Scala');
  await expect(cell).toContainText('val gear = ');
  await dialog.getByRole('button', { name: 'Insert cell' }).click();
  expect((await cosmos.expectCells(1))[0]).toMatch(/val gear = [^]*maxItemCount", "50"/);
});

test(
  "a write checks the kernel's DataFrame, and asks which column becomes id",
  { tag: '@long' },
  async ({ page, cosmos, tmpPath }) => {
    test.slow();
    const { dialog } = cosmos;
    await createContainer('stock', [], ['/shop']);
    await cosmos.panel.getByRole('button', { name: /^Refresh/ }).click();
    const code = [
      'def query(columns): return spark.sql(f"SELECT {columns}")',
      `counts = query("7 AS sku, 'north' AS shop")`,
      `keyless = query("'a' AS id")`,
      'print("made", 2)'
    ];
    await cosmos.openNotebook(`${tmpPath}/stock.ipynb`, [code.join('\n')], {
      kernel: 'cosmos-gestures'
    });
    await cosmos.expectIdle();
    await page.keyboard.press('Control+Enter');
    await expect(cosmos.notebook.getByText('made 2')).toBeVisible(SPARK_TIMEOUT);
    await cosmos.expectIdle();

    await cosmos.gesture('stock', 'Write DataFrame to container', 'Python');
    const source = dialog.getByLabel('DataFrame to write');
    await expect(source.getByRole('option')).toHaveText(['keyless', 'counts', 'Another…']);
    await expect(source).toHaveAccessibleDescription(/no column "shop" for the partition key/);
    await source.selectOption('counts');
    const idColumn = dialog.getByLabel('Column that becomes id');
    await expect(idColumn).toHaveAccessibleDescription(/counts has no column "id"/);
    await idColumn.selectOption('sku (int)');
    await dialog.getByRole('button', { name: 'Insert cell' }).click();

    await cosmos.expectCells(2);
    await expect(cosmos.notebook.locator('.jp-Cell').last()).toBeFocused();
    await page.keyboard.press('Shift+Enter');
    await expect
      .poll(
        () => callService('items/preview', { link: 'sandbox', container: 'stock' }),
        SPARK_TIMEOUT
      )
      .toMatchObject({ items: [{ id: '7', sku: 7, shop: 'north' }] });
  }
);

test(
  'a load pins its schema, and picks, explodes and flattens fields',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    const { dialog } = cosmos;
    const cell = dialog.getByRole('group', { name: 'Cell' });
    const field = (name: string) => dialog.getByRole('checkbox', { name, exact: true });
    const item = { id: '1', ship: { city: 'Bern', zip: 1 }, lines: [{ sku: 'x' }], '<b>': true };
    await createContainer('parcels', [item], ['/id']);
    await cosmos.panel.getByRole('button', { name: /^Refresh/ }).click();
    const requests = cosmos.recordRequests();
    const samples = () => requests.filter(route => route === 'items/columns').length;

    await cosmos.gesture('parcels', 'Load to DataFrame', 'Customize…');
    await expect(cell).toContainText('parcels_df = (');
    expect(samples()).toBe(0);
    await dialog.getByText('Schema and fields', { exact: true }).click();
    await field('Pin the schema').check();
    await expect(cell).toContainText('"ship STRUCT<city: STRING, zip: BIGINT>, "');

    // Typing a query pays for no sample, and the old one cannot pass for its columns.
    await dialog.getByLabel('read.customQuery').fill('SELECT c.id, c.ship, c.lines FROM c');
    await expect(field('<b>')).toBeHidden();
    await dialog.getByRole('button', { name: 'Insert cell' }).click();
    await expect(dialog).toContainText('The cell follows once the columns are found');
    await dialog.getByRole('button', { name: 'Find the columns' }).click();

    await field('All fields').uncheck();
    await expect(dialog.getByRole('alert')).toHaveText('Choose at least one field.');
    await dialog.getByLabel('Array to explode').selectOption('lines');
    await field('lines').check();
    await field('ship.city').check();
    await field('Flatten nested objects').check();
    await expect(field('ship')).toBeChecked({ indeterminate: true });
    await expectAccessible(page, '.jp-CosmosGestureDialog');
    await dialog.getByRole('button', { name: 'Insert cell' }).click();
    expect((await cosmos.expectCells(1))[0]).toMatch(
      /explode_outer\(lines\)[^]*\("ship.city AS ship_city", "element.sku AS lines_sku"\)/
    );
    expect(samples()).toBe(2);
  }
);
