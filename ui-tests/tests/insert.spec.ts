import { expect, test } from '../support/fixtures';
import { sparksStarted } from '../support/service';

const SETUP = '%load_ext cosmos_gestures';

test('a cell goes below the active one, with its set-up cell once, as one undo step', async ({
  page,
  cosmos,
  tmpPath
}) => {
  await cosmos.openNotebook(`${tmpPath}/plain.ipynb`, ['products_df = 1', 'last']);
  await page.notebook.selectCells(0);
  const active = cosmos.notebook.locator('.jp-Cell.jp-mod-active');

  await cosmos.gesture('products', 'Load to DataFrame', 'Python');
  expect(await cosmos.expectCells(4)).toEqual([
    'products_df = 1',
    SETUP,
    expect.stringContaining('products_df_2 = ('),
    'last'
  ]);
  await expect(active).toContainText(SETUP);
  await expect(active).toBeFocused();
  await page.keyboard.press('z');
  await cosmos.expectCells(2);
  await page.keyboard.press('Shift+Z');
  await cosmos.expectCells(4);

  await page.notebook.selectCells(1);
  await cosmos.gesture('events', 'Write DataFrame to container', 'Python');
  expect((await cosmos.expectCells(5)).slice(1, 4)).toEqual([
    SETUP,
    expect.stringContaining('products_df_2 = ('),
    expect.stringContaining('products_df_2.withColumn(')
  ]);
  await expect(active).toContainText(SETUP);
});

test('a blank active cell is filled, and warnings do not look like errors', async ({
  page,
  cosmos,
  tmpPath
}) => {
  const printing = (text: string) => ({
    source: '',
    outputs: [{ output_type: 'stream', name: 'stderr', text }]
  });
  const cells = [printing('Warning: rows were left out\n'), printing('It failed\n'), ' \n'];
  await cosmos.openNotebook(`${tmpPath}/blank.ipynb`, cells);
  const background = (text: string) =>
    cosmos.notebook
      .locator('.jp-RenderedText', { hasText: text })
      .evaluate(output => getComputedStyle(output).backgroundColor);
  expect(await background('Warning:')).not.toBe(await background('It failed'));

  await cosmos.gesture('products', 'Load to DataFrame', 'Python');
  const load = expect.stringContaining('products_df = (');
  expect(await cosmos.expectCells(4)).toEqual(['', '', SETUP, load]);
  await expect(cosmos.notebook.locator('.jp-Cell.jp-mod-active')).toBeFocused();
  await page.keyboard.press('z');
  await expect.poll(() => cosmos.sources()).toEqual(['', '', ' \n']);

  // A cell with outputs is not blank.
  await page.notebook.selectCells(1);
  await cosmos.gesture('products', 'Load to DataFrame', 'Python');
  expect(await cosmos.expectCells(5)).toEqual(['', '', SETUP, load, ' \n']);
});

test(
  'a write takes the latest DataFrame of its kind, or asks',
  { tag: '@long' },
  async ({ cosmos, tmpPath }) => {
    await cosmos.openNotebook(`${tmpPath}/write.ipynb`, [
      SETUP,
      'old = spark.range(3)\nnew = old.filter("id > 0")',
      'feed = spark.readStream.format("rate").load()\nrows = new.count()'
    ]);
    await cosmos.gesture('events', 'Write DataFrame to container', 'Python');
    expect((await cosmos.expectCells(4))[3]).toContain('new.withColumn(');
    await cosmos.gesture('events', 'Write streaming DataFrame to container', 'Python');
    expect((await cosmos.expectCells(5))[4]).toContain('feed.withColumn(');

    await cosmos.gesture('events', 'Write DataFrame to container', 'SQL');
    await expect(cosmos.dialog.getByLabel('View to write')).toBeFocused();
    await cosmos.dialog.getByLabel('View to write').fill('staged');
    await cosmos.dialog.getByRole('button', { name: 'Insert cell' }).click();
    expect((await cosmos.expectCells(6))[5]).toContain('SELECT * FROM staged');

    await cosmos.gesture('orders', 'Load to DataFrame', 'SQL, from the analytical store');
    await cosmos.expectCells(7);
    await cosmos.gesture('events', 'Write DataFrame to container', 'SQL');
    expect((await cosmos.expectCells(8))[7]).toContain('SELECT * FROM orders_df');
  }
);

test(
  'Scala gets a Scala notebook, where only other languages need a magic',
  { tag: '@long' },
  async ({ cosmos }) => {
    await cosmos.gesture('orders', 'Load to DataFrame', 'Scala, from the analytical store');
    expect((await cosmos.expectCells(1))[0]).toMatch(/^\/\/.*\nval orders_df = /);
    await expect(cosmos.notebook).toContainText('Spark Scala (Cosmos Gestures)');
    await cosmos.gesture('orders', 'Load to DataFrame', 'Python, from the analytical store');
    expect((await cosmos.expectCells(2))[1]).toMatch(/^%%pyspark\n#.*\norders_df_2 = /);
  }
);

test(
  'Shift+Enter leads from a set-up cell of an earlier kernel to the new cells',
  { tag: '@long' },
  async ({ page, cosmos, tmpPath }) => {
    const failsOnce = 'tries = globals().get("tries", 0) + 1\nassert tries > 1, "not yet"';
    const cells = [
      { source: `${failsOnce}\n${SETUP}`, execution_count: 1 },
      ...Array.from({ length: 30 }, () => 'print("unasked".upper())')
    ];
    await cosmos.openNotebook(`${tmpPath}/reopened.ipynb`, cells, { kernel: 'python3' });
    const active = cosmos.notebook.locator('.jp-Cell.jp-mod-active');
    const expectAt = async (text: string) => {
      await expect(active).toContainText(text);
      await expect(active).toBeInViewport();
    };
    await cosmos.expectIdle();
    await cosmos.gesture('products', 'Load to DataFrame', 'Python');
    await cosmos.expectCells(32);
    await expect(
      page.getByRole('alert').getByText(/^Run this notebook's set-up cell/)
    ).toBeVisible();
    await expectAt(SETUP);
    await cosmos.gesture('events', 'Write DataFrame to container', 'Python');
    expect((await cosmos.expectCells(33))[32]).toContain('products_df.withColumn(');

    await page.keyboard.press('Shift+Enter');
    await expectAt('AssertionError: not yet');
    await page.keyboard.press('Shift+Enter');
    await expectAt('products_df = (');
    await cosmos.expectIdle();
    await expect(active.locator('.jp-InputPrompt')).toHaveText('[ ]:');
    await expect(cosmos.notebook).not.toContainText('UNASKED');
  }
);

test('with its setting off, a gesture starts no Spark', async ({ page, cosmos }) => {
  const before = sparksStarted();
  await cosmos.openNotebook('unstarted.ipynb', ['6 * 7'], { kernel: 'cosmos-gestures' });
  await cosmos.expectIdle();
  await cosmos.gesture('products', 'Load to DataFrame', 'Python');
  await cosmos.expectCells(2);
  // A cell waits for a start that is under way.
  await page.notebook.runCell(0, true);
  await expect(cosmos.notebook.locator('.jp-OutputArea-output')).toHaveText('42');
  expect(sparksStarted()).toBe(before);
});
