import { expect, test } from '../support/fixtures';

test("a cell is highlighted in its magic's language", async ({ page, cosmos, tmpPath }) => {
  const words = 'val SELECT lambda';
  const metadata = { language_info: { name: 'python', mimetype: 'text/x-python' } };
  const cells = ['%%spark\n', '%%sql\n', '%%pyspark\n', ''].map(magic => magic + words);
  await cosmos.openNotebook(`${tmpPath}/languages.ipynb`, cells, { metadata });

  const keywordsOf = (index: number) =>
    cosmos.notebook
      .locator('.jp-Cell')
      .nth(index)
      .evaluate(cell => {
        const probe = cell.appendChild(document.createElement('i'));
        probe.style.color = 'var(--jp-mirror-editor-keyword-color)';
        const { color } = getComputedStyle(probe);
        probe.remove();
        return [...cell.querySelectorAll('.cm-line:last-child span')]
          .filter(span => getComputedStyle(span).color === color)
          .map(span => span.textContent);
      });
  for (const [index, keyword] of ['val', 'SELECT', 'lambda', 'lambda'].entries()) {
    await expect.poll(() => keywordsOf(index)).toEqual([keyword]);
  }

  await page.notebook.setCell(3, 'code', `%%sql\n${words}`);
  await expect.poll(() => keywordsOf(3)).toEqual(['SELECT']);
  await page.notebook.setCell(0, 'code', words);
  await expect.poll(() => keywordsOf(0)).toEqual(['lambda']);
});
