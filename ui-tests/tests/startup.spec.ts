import { expect, test } from '../support/fixtures';

/** Class names that only the code of the preview, of its editor and of the checks holds. */
const PREVIEW = ['jp-CosmosPreview-query', 'jp-CosmosGrid', 'jp-CosmosCode'];
const CHECKS = ['jp-CosmosFinding', 'jp-CosmosOptionHelp'];

test("JupyterLab's start loads no preview or editor code", async ({ page, cosmos, tmpPath }) => {
  const scripts: Promise<string>[] = [];
  page.on('response', response => {
    if (/jupyterlab-cosmos-gestures\/static\/.*\.js/.test(response.url())) {
      scripts.push(response.text());
    }
  });
  // The style sheet comes as a script too, in which a class name follows a dot.
  const loaded = async () => {
    const code = (await Promise.all(scripts)).join('\n');
    return [...PREVIEW, ...CHECKS].filter(name => new RegExp(`["'\`]${name}`).test(code));
  };
  await page.reload();
  await page.evaluate(() => window.jupyterapp.commands.execute('cosmos-gestures:show-panel'));
  await expect(cosmos.item('sandbox', 'products')).toBeVisible();
  expect(await loaded()).toEqual([]);

  await cosmos.openPreview('products');
  await expect.poll(loaded).toEqual(PREVIEW);
  await cosmos.openNotebook(`${tmpPath}/startup.ipynb`, ['spark.read.format("cosmos.oltp")']);
  await expect.poll(loaded).toEqual([...PREVIEW, ...CHECKS]);
});
