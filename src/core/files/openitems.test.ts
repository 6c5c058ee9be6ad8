import { gzipSync } from 'node:zlib';

import { expect, it } from 'vitest';

import { readSource } from '../testing/sources';

const CSV = 'id,n\na,1\n';

it.each([
  ['data.json', CSV, 'CSV separated by ","'],
  ['data.csv', '[{"id":"a","n":1}]', 'JSON'],
  ['data.gz', CSV, 'CSV separated by ","'],
  ['data.csv', gzipSync('id\tn\na\t1'), 'gzip of TSV'],
  ['data.parquet', gzipSync('{"id":"a","n":1}\n'), 'gzip of JSON']
])('goes by the content of %s', async (name, content, format) => {
  expect(await readSource(content, { name })).toMatchObject({ format, items: [{ id: 'a', n: 1 }] });
});

it.each(['[id],[n]', 'PAR1,n', 'PKID,n'])('takes %s for a header', async header => {
  expect((await readSource(`${header}\na,1`)).format).toMatch(/^CSV/);
});

const packed = gzipSync(CSV.repeat(1000));

it.each([
  ['PK\x03\x04....[Content_Types].xml', /Excel workbook \(xlsx\).*"CSV UTF-8"/],
  ['PK\x03\x04....sales.csv', /zip archive.*Unpack it/],
  [gzipSync('PAR1\x15'), /Parquet inside gzip.*Unpack it/],
  [gzipSync(`${'a'.padEnd(257, '\0')}ustar\0`), /tar archive/],
  ['<?xml version="1.0"?><a/>', /XML/],
  ['abcd\0\0\x01', /line 1: this holds a NUL.*--encoding/],
  ['PAR1\x15\x04 and no footer', /cannot be read as Parquet/],
  [packed.subarray(0, -9), /cut short, damaged/],
  [Buffer.concat([packed.subarray(0, -8), Buffer.alloc(8)]), /cut short, damaged/]
])('says what it cannot read: %#', async (content, message) => {
  await expect(readSource(content)).rejects.toThrow(message);
});

it('drops no part of gzip files that were joined', async () => {
  const outcome = await readSource(Buffer.concat([gzipSync(CSV), gzipSync('b,2\n')])).then(
    ({ items }) => `${items.length} items`,
    String
  );
  // Which of the two depends on the platform's version.
  expect(outcome).toMatch(/^2 items$|several gzip files joined/);
});
