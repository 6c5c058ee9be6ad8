import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

import { expect, test } from '../support/fixtures';

const PYTHON = path.resolve(
  __dirname,
  '../../.venv',
  process.platform === 'win32' ? 'Scripts' : 'bin',
  'python'
);
const WRITE_PARQUET = `
import sys, pyarrow as pa, pyarrow.parquet as pq
table = pa.table({"id": ["a"], "big": [2**53 + 1], "tags": [["x"]]})
pq.write_table(table, sys.stdout.buffer)
`;

test('a file shows its first rows and their types, and is imported as they show', async ({
  page,
  cosmos
}) => {
  const { dialog } = cosmos;
  const rows = dialog.getByRole('region', { name: 'First rows' });
  const pick = (name: string, buffer: Buffer) =>
    dialog.getByLabel('File').setInputFiles({ name, mimeType: 'text/plain', buffer });
  const requests = cosmos.recordRequests();
  await cosmos.choose(cosmos.row('sandbox'), 'Import items…');

  await pick('parts.snappy.parquet', execFileSync(PYTHON, ['-c', WRITE_PARQUET]));
  await expect(rows.getByRole('cell')).toHaveText(['a', '9007199254740993', '["x"]']);
  await expect(dialog.getByLabel('Container')).toHaveValue('parts');

  const csv =
    'Parcels;;;;\r\nid;town;zip;kg;paid\r\n1;Köln;01067;1.250;TRUE\r\n2;Gießen;35390;;FALSE\r\n';
  await pick('parcels.csv.gz', gzipSync(Buffer.from(csv, 'latin1')));
  await expect(rows).toContainText(/line 3: this is not UTF-8.*“Encoding”/);
  await dialog.getByLabel('Encoding').fill('windows-1252');
  await expect(rows).toContainText(/"1.250" may have a fraction.*“Decimal mark”/);
  await dialog.getByLabel('Decimal mark').selectOption(',');
  await expect(rows.getByRole('columnheader')).toHaveText([
    /id\s*string/,
    /town\s*string/,
    /zip\s*string/,
    /kg\s*number/,
    /paid\s*boolean/
  ]);
  await expect(rows.getByRole('row').nth(1).getByRole('cell')).toHaveText([
    '1',
    'Köln',
    '01067',
    '1250',
    'true'
  ]);
  await expect(rows).toContainText('The header is on line 2');
  expect(requests).not.toContain('items/upsert');

  await dialog.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByRole('alert').getByText(/^Wrote 2 items to parcels /)).toBeVisible();
  await expect(await cosmos.openPreview('parcels')).toContainText(/Köln.*01067.*1250/);
});
