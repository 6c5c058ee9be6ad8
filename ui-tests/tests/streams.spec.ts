import { STREAM_MIME_TYPE } from '../../src/core/contract/kernelnames';
import { expectAccessible } from '../support/accessibility';
import { SPARK_TIMEOUT, expect, test } from '../support/fixtures';
import { callService, createContainer } from '../support/service';

test('a stream moves with the live feed, and stops', { tag: '@long' }, async ({ page, cosmos }) => {
  test.slow();
  await createContainer('readings', [], ['/deviceId']);
  await cosmos.panel.getByRole('button', { name: /^Refresh/ }).click();
  await cosmos.gesture('telemetry', 'Load streaming DataFrame from container', 'Python');
  await cosmos.expectCells(1);
  await cosmos.gesture('readings', 'Write streaming DataFrame to container', 'Python');
  await cosmos.expectCells(2);
  await cosmos.expectIdle();
  await page.menu.clickMenuItem('Run>Run All Cells');

  const output = cosmos.notebook.getByRole('group', { name: /readings/ });
  const listed = cosmos.panel.getByRole('group', { name: /readings/ });
  const rows = async () =>
    Number(/([\d,]+) rows?(?!s?\/)/.exec(await output.innerText())?.[1]?.replaceAll(',', ''));
  await expect(output).toContainText('Running', SPARK_TIMEOUT);
  await expect.poll(rows, SPARK_TIMEOUT).toBeGreaterThan(0);
  const before = await rows();

  try {
    await cosmos.gesture('telemetry', 'Play live feed');
    await expect(cosmos.row('sandbox', 'telemetry')).toContainText('live');
    await expect.poll(rows, SPARK_TIMEOUT).toBeGreaterThan(before);
    await expect(listed).toContainText(/Running · (?!0 )[\d.,]+ rows\/s/);
    await cosmos.gesture('telemetry', 'Stop live feed');
    await expect(cosmos.row('sandbox', 'telemetry')).not.toContainText('live');
  } finally {
    await callService('sandbox/play', { link: 'sandbox', container: 'telemetry', playing: false });
  }

  await output.getByRole('button', { name: 'Stop' }).click();
  await expect(output).toContainText('Stopped');
  await expect(cosmos.panel).toContainText('No stream is running.');

  await test.step('display shows its latest rows, and a second run replaces the first', async () => {
    const cell = cosmos.notebook.locator('.jp-Cell').last();
    await page.notebook.addCell('code', 'display(telemetry_stream.select("id"), rows=5)');
    await page.keyboard.press('Control+Enter');
    await expect(cell).toContainText('Latest 5 rows', SPARK_TIMEOUT);
    const running = async () => (await callService('streams/list', {})).streams.map(({ id }) => id);
    await expect.poll(running).toHaveLength(1);
    const [first] = await running();
    await page.keyboard.press('Control+Enter');
    await expect.poll(running).toEqual([expect.not.stringContaining(first!)]);
    await expect(cell).toContainText('Latest 5 rows', SPARK_TIMEOUT);

    const items = [{ id: '<b>new', deviceId: 'new' }];
    await callService('items/upsert', { link: 'sandbox', container: 'telemetry', items });
    await expect(cell.getByRole('gridcell').first()).toHaveText('<b>new');
    await expect(cell.getByRole('gridcell')).toHaveCount(5);
    await expectAccessible(page, '.jp-CosmosStream', '.jp-CosmosDisplay');
    await cell.getByRole('button', { name: 'Stop' }).click();
    await expect(cell.getByRole('group', { name: 'telemetry → display' })).toContainText('Stopped');
  });
});

test('a saved stream shows as ended, and a hidden panel stops asking', async ({
  page,
  cosmos,
  tmpPath
}) => {
  const polls: (string | null)[] = [];
  page.on(
    'request',
    request => request.url().includes('streams/list') && polls.push(request.postData())
  );
  const stream = {
    id: 'old',
    label: '<b>a</b>',
    state: 'running',
    rows: 5,
    rowsPerSecond: 2
  } as const;
  await callService('streams/report', { kernel: 'test', streams: [stream] });
  await cosmos.panel.getByRole('group', { name: '<b>a</b>' }).getByRole('button').click();
  await expect
    .poll(() => callService('streams/report', { kernel: 'test', streams: [stream] }))
    .toEqual({ stop: ['old'] });
  await callService('streams/report', { kernel: 'test', streams: [] });
  await expect(cosmos.panel).toContainText('No stream is running.');
  const { revision } = await callService('streams/list', {});
  await expect.poll(() => polls.at(-1)).toContain(revision);
  const dropped = page.waitForEvent('requestfailed', request => request.url().includes('streams/'));
  await page.sidebar.close();
  await dropped;

  const outputs = [
    { output_type: 'display_data', metadata: {}, data: { [STREAM_MIME_TYPE]: stream } }
  ];
  await cosmos.openNotebook(`${tmpPath}/saved.ipynb`, [{ source: 'start()', outputs }]);
  await expect(cosmos.notebook.getByRole('group', { name: '<b>a</b>' })).toHaveText(
    '<b>a</b>Ended'
  );
});
