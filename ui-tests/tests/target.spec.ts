import { expect, test, withSettings } from '../support/fixtures';

test.use({ mockSettings: withSettings({ defaultTarget: 'synapse', sparkBuild: '3-4_2-12' }) });

test('the target comes from the settings, then from the toolbar, and is saved', async ({
  page,
  cosmos,
  tmpPath,
  request
}) => {
  const path = `${tmpPath}/target.ipynb`;
  await cosmos.openNotebook(path, ['']);
  const target = cosmos.notebook.getByRole('combobox', { name: 'Cosmos DB target' });
  await expect(target).toHaveValue('synapse');
  await cosmos.gesture('orders', 'Load to DataFrame', 'Python');
  expect((await cosmos.expectCells(1))[0]).toContain('spark.synapse.linkedService');

  await target.selectOption({ label: 'Apache Spark' });
  await cosmos.gesture('orders', 'Load to DataFrame');
  await expect(cosmos.menuItem(/^Scala \(this target needs a Scala notebook/)).toBeDisabled();
  await cosmos.menuItem('Python').click();
  const [, setup, load] = await cosmos.expectCells(3);
  expect(setup).toContain('azure-cosmos-spark_3-4_2-12');
  expect(load).toContain('os.environ["COSMOS_SANDBOX_KEY"]');

  await page.notebook.save();
  const { content } = await (await request.get(`/api/contents/${path}`)).json();
  expect(content.metadata['cosmos-gestures']).toEqual({
    version: 1,
    target: 'spark',
    runtime: '3.4'
  });

  const metadata = { 'cosmos-gestures': { version: 1, target: 'fabric' } };
  await cosmos.openNotebook(`${tmpPath}/fabric.ipynb`, [''], { metadata });
  await expect(target).toHaveValue('fabric');
  // The first release saved no runtime, and wrote its cells for this one.
  const runtime = cosmos.notebook.getByRole('combobox', { name: 'Cosmos DB runtime' });
  await expect(runtime).toHaveValue('1.3');
  await runtime.selectOption('2.0');
  await cosmos.gesture('orders', 'Mirror to Delta table', 'Python');
  await expect
    .poll(() => cosmos.sources())
    .toEqual(
      expect.arrayContaining([
        expect.stringContaining('azure-cosmos-spark_4-1_2-13'),
        expect.stringContaining('orders_mirror equal to the container')
      ])
    );
});
