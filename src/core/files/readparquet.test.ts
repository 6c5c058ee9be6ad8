// The files are written by pyarrow, so that our reading is held against another's writing.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { parquetSchema, type SchemaElement } from 'hyparquet';
import { assembleNested } from 'hyparquet/src/assemble.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { beforeAll, expect, it } from 'vitest';

import { temporaryFolders } from '../../service/testing/folders';
import { ITEM_FORMS, checkItems } from '../nosql/importcheck';
import { readSource } from '../testing/sources';
import { rowConverter, withRawValues } from './parquetvalues';

const PYTHON = path.resolve('.venv', process.platform === 'win32' ? 'Scripts' : 'bin', 'python');
const CODECS = ['none', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4'];

const SCRIPT = `
import sys
from decimal import Decimal as D
import pyarrow as pa, pyarrow.parquet as pq

def column(value, type): return pa.array([value, None], type)
price = pa.decimal128(10, 2)
leg = pa.struct([("__proto__", pa.string()), ("fee", price), ("days", pa.list_(pa.date32()))])
table = pa.table({
    "id": ["a", "b"],
    "big": column(2**53 + 1, pa.int64()),
    "unsigned": column(2**64 - 1, pa.uint64()),
    "ratio": column(0.1, pa.float32()),
    "nan": column(float("nan"), pa.float64()),
    "price": column(D("-0.05"), price),
    "exact": column(D("12345678901234567890.10"), pa.decimal128(38, 2)),
    "at": column(1772357400_123456, pa.timestamp("us", "UTC")),
    "local": column(-1, pa.timestamp("ns")),
    "day": column(20513, pa.date32()),
    "time": column(34200_000, pa.time32("ms")),
    "legs.list.element.fee": column(7, pa.int8()),
    "bytes": column(b"\\x00\\xff", pa.binary()),
    "legs": column([{"__proto__": "x", "fee": D("1.50"), "days": [0, None]}, None], pa.list_(leg)),
    "__proto__": column([("__proto__", [1]), ("k", [])], pa.map_(pa.string(), pa.list_(pa.int64()))),
})
for codec in sys.argv[1:]:
    pq.write_table(table, codec, compression=codec)
pq.write_table(table, "v2", data_page_version="2.0", store_decimal_as_integer=True, row_group_size=1)
pq.write_table(table.select(["at"]), "int96", use_deprecated_int96_timestamps=True)
required = pa.schema([pa.field("n", pa.int64(), nullable=False)])
pq.write_table(pa.table({"n": [1, 2]}, required), "required")
pq.write_table(pa.table([[1], [2]], names=["n", "n"]), "twice")
numbers = range(1200)
wide = pa.table({"n": numbers, "list": [[n] * 90 for n in numbers]})
for version in ["1.0", "2.0"]:
    pq.write_table(wide, version, data_page_version=version, data_page_size=500, write_batch_size=100)
`;

const newFolder = temporaryFolders();
let contentOf: (name: string) => Buffer;

beforeAll(() => {
  const cwd = newFolder();
  execFileSync(PYTHON, ['-c', SCRIPT, ...CODECS], { cwd });
  contentOf = name => fs.readFileSync(path.join(cwd, name));
});

const FIRST = {
  id: 'a',
  big: 9007199254740993n,
  unsigned: 18446744073709551615n,
  ratio: 0.1,
  nan: 'NaN',
  price: -0.05,
  exact: '12345678901234567890.10',
  at: '2026-03-01T09:30:00.123456Z',
  local: '1969-12-31T23:59:59.999999999',
  day: '2026-03-01',
  time: '09:30:00.000',
  'legs.list.element.fee': 7,
  bytes: 'AP8=',
  legs: [{ ['__proto__']: 'x', fee: 1.5, days: ['1970-01-01', null] }, null],
  ['__proto__']: { ['__proto__']: [1], k: [] }
};

it.each([...CODECS, 'v2'])('keeps every value of the file %s', async name => {
  const nulls = Object.fromEntries(Object.keys(FIRST).map(key => [key, null]));
  expect((await readSource(contentOf(name))).items).toEqual([FIRST, { ...nulls, id: 'b' }]);
});

it('reads a column that cannot be null, and refuses two of one name', async () => {
  expect((await readSource(contentOf('required'))).items).toEqual([{ n: 1 }, { n: 2 }]);
  await expect(readSource(contentOf('twice'))).rejects.toThrow('two columns are named "n"');
});

it("reads Spark's INT96 times, and names a refused item by its row", async () => {
  const { entries, items } = await readSource(contentOf('int96'));
  expect(items).toEqual([{ at: FIRST.at }, { at: null }]);
  const checked = checkItems('f', ReadableStream.from(entries), ['/id'], {
    idAdvice: '',
    onNote: () => undefined
  });
  await expect(checked).rejects.toThrow('f, row 2: ');
});

it.each([
  [
    'mongodb',
    {
      price: { $numberDecimal: '-0.05' },
      at: { $date: '2026-03-01T09:30:00.123Z' },
      nan: { $numberDouble: 'NaN' },
      bytes: { $binary: { base64: 'AP8=', subType: '00' } }
    }
  ],
  ['cassandra', { price: '-0.05', at: '2026-03-01T09:30:00.123Z', bytes: '0x00ff' }]
] as const)('gives %s its own forms, and says what they lose', async (api, expected) => {
  const { items, notes } = await readSource(contentOf('snappy'), { api });
  expect(items[0]).toMatchObject(expected);
  expect(notes).toContain('"at" are cut to whole milliseconds');
});

it.each(['1.0', '2.0'])(
  'reads a large row group in parts, with pages of version %s',
  async name => {
    const { items } = await readSource(contentOf(name));
    expect(
      items.map(({ n, list }) => [n, (list as number[]).length, (list as number[])[89]])
    ).toEqual(Array.from({ length: 1200 }, (_, n) => [n, 90, n]));
  }
);

it("keeps the field's name in a list of the old form, which pyarrow cannot write", () => {
  const schema: SchemaElement[] = [
    { name: 'root', num_children: 1 },
    { name: 'legs', num_children: 1, converted_type: 'LIST', repetition_type: 'OPTIONAL' },
    { name: 'array', num_children: 1, repetition_type: 'REPEATED' },
    { name: 'x', type: 'INT32', repetition_type: 'REQUIRED' }
  ];
  const metadata = { schema, row_groups: [], version: 1, num_rows: 1n, metadata_length: 0 };
  const leaves = new Map([['legs.array.x', [[[1, 2]]]]]);
  assembleNested(leaves, parquetSchema(withRawValues(metadata)).children[0]!, DEFAULT_PARSERS);
  const itemOf = rowConverter(parquetSchema(metadata), {
    forms: ITEM_FORMS,
    onNote: () => undefined
  });
  expect(itemOf(leaves.get('legs')!)).toEqual({ legs: [{ x: 1 }, { x: 2 }] });
});
