import { CHECK_DELAY_MS } from '../../src/lab/checks/delay';
import { test } from '../../ui-tests/support/fixtures';
import { record, timeKey } from './timing';

const MARK = '.jp-CosmosFinding';
const ADDRESS = `.option("spark.synapse.linkedService", "sandbox")
    .option("spark.cosmos.container", "orders")`;

/** Reads and writes in turns. No two cells are the same, and each write takes the read above it. */
function cellAt(index: number): string {
  return index % 2 === 0
    ? `orders_${index} = (
    spark.read.format("cosmos.oltp")
    ${ADDRESS}
    .option("spark.cosmos.read.inferSchema.samplingSize", "${100 + index}")
    .load()
)`
    : `(
    orders_${index - 1}.write.format("cosmos.oltp")
    ${ADDRESS}
    .mode("append")
    .save()
)`;
}

for (const size of [5, 500]) {
  test(`checking ${size} cells`, async ({ page, cosmos, tmpPath }) => {
    const cells = Array.from({ length: size }, (_, index) => cellAt(index));
    await cosmos.openNotebook(`${tmpPath}/checks.ipynb`, cells);
    // JupyterLab is busy making a long notebook's editors for a while.
    await page.waitForFunction(
      count => document.querySelectorAll('.jp-Cell .cm-editor').length === count,
      size,
      { polling: 1000, timeout: 90_000 }
    );
    await cosmos.notebook.locator('.cm-line', { hasText: 'orders_2 =' }).click();
    // To the inside of the name "spark.cosmos.container".
    await page.keyboard.press('ControlOrMeta+Home');
    for (const key of [...Array<string>(3).fill('ArrowDown'), 'End']) {
      await page.keyboard.press(key);
    }
    for (let step = 0; step < 'er", "orders")'.length; step++) {
      await page.keyboard.press('ArrowLeft');
    }
    const cell = cosmos.notebook.locator('.jp-Cell.jp-mod-active');

    let isMisspelt = false;
    await record({
      [`check ${size}`]: async () => {
        isMisspelt = !isMisspelt;
        const took = isMisspelt
          ? await timeKey(cell, 'x', MARK, 'comes')
          : await timeKey(cell, 'Backspace', MARK, 'goes');
        return took - CHECK_DELAY_MS;
      }
    });
  });
}
