import { SPARK_TIMEOUT, expect, test } from '../support/fixtures';
import { callService } from '../support/service';

const options = (link: string, container: string) =>
  `.option("spark.synapse.linkedService", "${link}").option("spark.cosmos.container", "${container}")`;

const synapseJson = (language: string, ...cells: string[]) =>
  JSON.stringify({
    name: 'Visits',
    properties: {
      nbformat: 4,
      nbformat_minor: 2,
      metadata: {
        kernelspec: { name: 'synapse_pyspark', display_name: 'Synapse PySpark' },
        language_info: { name: language }
      },
      cells: cells.map(source => ({ cell_type: 'code', source: [source] }))
    }
  });

test(
  "opens Synapse's JSON, takes the offer and runs it all",
  { tag: '@long' },
  async ({ page, cosmos, tmpPath }) => {
    test.setTimeout(300_000);
    const json = synapseJson(
      'python',
      `visits = spark.createDataFrame([("1", "Oslo"), ("2", "Lima")], "id string, city string")
visits.write.format("cosmos.oltp")${options('Site data', 'visits')}.mode("append").save()`,
      `display(spark.read.format("cosmos.oltp")${options('Site data', 'visits')}.load())`,
      `%%spark\nprintln("rows: " + spark.read.format("cosmos.olap")${options('Site data', 'pages')}.load().count())`,
      `%%sql\nCREATE OR REPLACE TEMP VIEW sold USING cosmos.olap OPTIONS (spark.synapse.linkedService 'sandbox', spark.cosmos.container 'orders');\nSELECT concat('sold: ', count(*) > 0) AS answer FROM sold`
    );
    await page.contents.uploadContent(json, 'text', `${tmpPath}/Visits.json`);
    await page.contents.uploadContent('mine', 'text', `${tmpPath}/Visits.ipynb`);
    await page.sidebar.openTab('filebrowser');
    await page.filebrowser.refresh();
    await page
      .locator('.jp-DirListing-item', { hasText: 'Visits.json' })
      .click({ button: 'right' });
    await cosmos.menuItem('Open as Synapse Notebook').click();

    await expect(page.getByRole('tab', { name: 'Visits_2.ipynb' })).toBeVisible();
    await expect(cosmos.notebook).toContainText('This notebook was written for Synapse.');
    await cosmos.notebook.getByRole('button', { name: 'Run on this machine' }).click();

    await expect(cosmos.dialog.getByRole('row')).toHaveText([
      'visitsContainer missing',
      'pagesContainer missingStore missing',
      'ordersIn the sandboxHas its store'
    ]);
    await cosmos.dialog.getByRole('button', { name: 'Provide what is missing' }).click();
    await expect(cosmos.dialog).toBeHidden();
    await cosmos.expectIdle();
    await expect(cosmos.notebook.locator('.jp-CosmosOffer')).toBeHidden();

    await page.menu.clickMenuItem('Run>Run All Cells');
    const outputs = cosmos.notebook.locator('.jp-OutputArea');
    await expect(outputs.nth(3)).toContainText('sold: true', SPARK_TIMEOUT);
    await expect(outputs.nth(2)).toContainText('rows: 0');
    await expect(outputs.nth(1)).toContainText('Lima');
    await callService('stores/disable', { link: 'Site data', container: 'pages' });
    await callService('links/remove', { name: 'Site data' });
  }
);

test('links what is missing to an account, and gives SQL cells their magic', async ({
  cosmos,
  tmpPath
}) => {
  const table =
    "CREATE TABLE t USING cosmos.olap OPTIONS (spark.synapse.linkedService 'Catalog', spark.cosmos.container 'products')";
  await cosmos.openNotebook(`${tmpPath}/a.ipynb`, [table], {
    metadata: { 'application/vnd.databricks.v1+notebook': { language: 'sql' } }
  });
  await expect(cosmos.notebook).toContainText('This notebook was written for Databricks.');
  await cosmos.notebook.getByRole('button', { name: 'Run on this machine' }).click();
  await cosmos.dialog.getByRole('combobox').selectOption('Link it to an account');
  await cosmos.dialog.getByRole('button', { name: 'Provide what is missing' }).click();

  const { connectionString } = await callService('sandbox/connection', {});
  await cosmos.dialog.getByLabel('Connection string', { exact: true }).fill(connectionString);
  await expect(cosmos.dialog.getByLabel('Name for samples')).toHaveValue('Catalog');
  await cosmos.dialog.getByRole('button', { name: 'Add' }).click();

  await expect(cosmos.dialog).toContainText('RU a day');
  await cosmos.dialog.getByRole('button', { name: 'Cancel' }).click();
  expect(await cosmos.sources()).toEqual([`%%sql\n${table}`]);
  await callService('links/remove', { name: 'Catalog' });
});

test('makes the offer on a plain kernel only where our formats lack their set-up', async ({
  cosmos,
  tmpPath
}) => {
  const read = `spark.read.format("cosmos.oltp")${options('sandbox', 'orders')}.load()`;
  const offer = cosmos.notebook.locator('.jp-CosmosOffer');
  await cosmos.openNotebook(`${tmpPath}/a.ipynb`, [read]);
  await offer.getByRole('button', { name: 'Not now' }).click();
  await expect(offer).toBeHidden();

  for (const [index, cells] of [['%load_ext cosmos_gestures', read], ['print(1)']].entries()) {
    await cosmos.openNotebook(`${tmpPath}/${index}.ipynb`, cells);
    await cosmos.expectCells(cells.length);
    await expect(offer).toBeHidden();
  }
});
