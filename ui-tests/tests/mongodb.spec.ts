import { BUILD_TIMEOUT_MS, startFerretDb } from '../../src/service/mongodb/testing/ferretdb';
import { whyMissing } from '../../src/service/testing/tools';
import { expect, test } from '../support/fixtures';
import { callService } from '../support/service';

const HEX = '65f0a1b2c3d4e5f6ff008081';
const missing = whyMissing('go');
let server: Awaited<ReturnType<typeof startFerretDb>> | undefined;

test.skip(missing !== undefined, missing);

test.beforeAll(async () => {
  test.setTimeout(BUILD_TIMEOUT_MS);
  server = await startFerretDb();
  const address = { link: 'mongo', container: 'parcels' };
  await callService('links/add', { name: 'mongo', connectionString: `${server.url}shop` });
  await callService('containers/create', { ...address, partitionKey: [] });
  const items = [
    { _id: { $oid: HEX }, code: 9007199254740993n, sent: { $date: '2026-03-01T00:00:00.000Z' } },
    ...Array.from({ length: 120 }, (_, code) => ({ _id: `p${code}`, code }))
  ];
  await callService('items/upsert', { ...address, items });
});

test.afterAll(async () => {
  await server?.close();
  await callService('links/remove', { name: 'mongo' });
});

test(
  'previews a collection, filters it, and loads what the filter finds',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    await cosmos.row('mongo').click();
    await cosmos.row('mongo', 'parcels').click();
    const preview = page.getByRole('region', { name: 'Preview of parcels in mongo' });
    const rows = preview.getByRole('grid').getByRole('row');
    await expect(rows.nth(1).getByRole('gridcell')).toHaveText([
      `ObjectId("${HEX}")`,
      '9007199254740993',
      'ISODate("2026-03-01T00:00:00.000Z")'
    ]);
    for (const name of [/^ObjectId/, /^ISODate/]) {
      await preview.getByRole('gridcell', { name }).click({ button: 'right' });
      await preview.getByRole('button', { name: 'Keep rows with this value' }).click();
    }
    await preview.getByRole('button', { name: 'Apply to the whole collection' }).click();
    await expect(preview).toContainText(/1 match · Covers the whole collection.*1 item/);
    await preview.getByRole('textbox', { name: 'Query' }).fill('{}');
    await preview.getByRole('button', { name: 'Run' }).click();
    await preview.getByRole('button', { name: 'Load more' }).click();
    await expect(preview.getByRole('grid')).toHaveAttribute('aria-rowcount', '122');

    await preview.getByRole('textbox', { name: 'Query' }).fill('{code: 7}');
    await page.keyboard.press('Enter');
    await preview.getByRole('button', { name: 'Write it as JSON' }).click();
    await expect(rows).toHaveCount(2);
    await expect(rows.nth(1)).toContainText('p7');

    await preview.getByRole('tab', { name: 'Schema' }).click();
    await expect(preview.getByRole('row', { name: /^code/ })).toContainText('0 – 9007199254740993');

    await preview.getByRole('button', { name: 'Insert as cell' }).click();
    await expect
      .poll(async () => (await cosmos.sources()).at(-1))
      .toMatch(/format\("mongodb"\).*\$match": \{"code": 7\}.*sent TIMESTAMP/s);
  }
);
