import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';

import { readSource } from '../testing/sources';

const CSV = 'id,name,kg,zip\n1,"Zoë, ""Z""",1234.5,007\n2,€,-2,\n';
const SEMICOLONS = 'id;name;kg;zip\n1;"Zoë, ""Z""";1234,5;007\n2;€;-2;\n';
const ITEMS = [
  { id: '1', name: 'Zoë, "Z"', kg: 1234.5, zip: '007' },
  { id: '2', name: '€', kg: -2 }
];
const WINDOWS = Buffer.from(CSV.replace('€', '\x80'), 'latin1');
const separated = (by: string) => CSV.replace(/,(?! )/g, by);

it.each([
  ['commas', CSV],
  ['tabs', separated('\t')],
  ['bars', separated('|')],
  ['a space after each comma', separated(', ')],
  ['semicolons and decimal commas', SEMICOLONS],
  ['grouped thousands', SEMICOLONS.replace('1234', '1.234')],
  ['thousands grouped by commas', CSV.replace('1234.5', '"1,234.5"')],
  ['a sep= line', `sep=^\r\n${separated('^')}`],
  ['CRLF', CSV.replaceAll('\n', '\r\n')],
  ['CR', CSV.replaceAll('\n', '\r')],
  ['CR twice', CSV.replaceAll('\n', '\r\r\n')],
  ['mixed line ends, and none at the end', CSV.replace('\n', '\r\n').trimEnd()],
  ['a byte-order mark', `\uFEFF${CSV}`],
  ['UTF-16', Buffer.from(`\uFEFF${separated('\t')}`, 'utf16le')],
  ['blank rows', `\n${CSV.replaceAll('\n', '\n,,,\n \n')}`],
  ['a separator after each row', CSV.replaceAll('\n', ',\n')],
  ['a short row', CSV.replace('-2,', '-2')],
  ['a title', `Parcels\n\n${CSV}`],
  ['a padded title', `Parcels, 2026;;;\n;;;\n${SEMICOLONS}`],
  ['a comment', `# made by a, b, c\n${CSV}`],
  ['a Markdown fence', `\`\`\`csv\n${CSV}\`\`\`\n`],
  ['the header again', CSV.replace('\n2', '\nid,name,kg,zip\n2')]
])('reads a file with %s', async (_, content) => {
  expect((await readSource(content)).items).toEqual(ITEMS);
});

it.each([
  [WINDOWS, /line 2: this is not UTF-8.*--encoding/, { encoding: 'windows-1252' }],
  [separated('~'), /--separator/, { separator: '~' }],
  [`Made,today\n${CSV}`, /line 2: this may be the header.*--headerLine/, { headerLine: 2 }],
  [`Made,today,,\n${CSV}`, /line 2: this may be the header/, { headerLine: 2 }],
  [CSV.replace('""Z""', '\\"Z\\"'), /line 2: a quote.*--quote/, { quote: 'backslash' }]
] as const)('names the setting that settles %j', async (content, message, settings) => {
  await expect(readSource(content)).rejects.toThrow(message);
  expect((await readSource(content, settings)).items).toEqual(ITEMS);
});

it.each([
  ['a;n\nx;1.234', /line 2: "1.234".*--decimal/, { decimal: ',' }, { a: 'x', n: 1234 }],
  ['a,n\nx,"1,234"', /"1,234".*--decimal/, { decimal: ',' }, { a: 'x', n: 1.234 }],
  ['a;n\n1.5;2,5', /"2,5" has a decimal comma/, { decimal: ',' }, { a: '1.5', n: 2.5 }],
  ['a,b;c\nx,y;z', /"," or ";".*--separator/, { separator: ';' }, { 'a,b': 'x,y', c: 'z' }],
  ['x,5', /holds a number.*--headerLine/, { headerLine: 0 }, { column1: 'x', column2: 5 }],
  ['a,2026\nx,5', /holds a number/, { headerLine: 1 }, { a: 'x', 2026: 5 }],
  ['a\nx, y\nz, w', /--separator/, { separator: 'tab' }, { a: 'x, y' }],
  [
    'id,a\n1,x,y',
    /line 2: this row has 3 fields/,
    { headerLine: 1 },
    { id: '1', a: 'x', column3: 'y' }
  ],
  ['id\ta\n1\t"x" y', /--quote/, { quote: 'none' }, { id: '1', a: '"x" y' }],
  ["'a','b'\n'x,y',z", /--quote/, { quote: 'single' }, { a: 'x,y', b: 'z' }]
] as const)('does not guess at %j', async (content, message, settings, first) => {
  await expect(readSource(content)).rejects.toThrow(message);
  expect((await readSource(content, settings)).items[0]).toEqual(first);
});

it.each([
  [
    ['1', '2.5', '-1.5e-3', '.5'],
    [1, 2.5, -0.0015, 0.5]
  ],
  [
    ['9007199254740993', '1'],
    [9007199254740993n, 1]
  ],
  [
    ['0.30000000000000004', '0.10000000000000001'],
    [0.1 + 0.2, 0.1]
  ],
  [
    ['TRUE', 'false'],
    [true, false]
  ],
  ...[
    '007',
    '+4912',
    '12E3',
    '1e+999',
    '1e-999',
    'n/a',
    'true',
    '123 456',
    '2026-03-01',
    '9'.repeat(20),
    '0.12345678901234567891'
  ].map(odd => [
    ['1', odd],
    ['1', odd]
  ])
])('types the column %j as a whole', async (fields, values) => {
  const { items } = await readSource(['v', ...fields].join('\n'));
  expect(items.map(({ v }) => v)).toEqual(values);
});

it('types a column by its last row too, and keeps the ids as they are written', async () => {
  const { items } = await readSource(`sku,n\n${'1.10,1\n'.repeat(40_000)}2,x`, { idFrom: 'sku' });
  expect(items[0]).toEqual({ id: '1.10', sku: '1.10', n: '1' });
});

it('gives each column a name of its own, and says so', async () => {
  const { items, notes } = await readSource(',a, a ,a_2,__proto__\n1,2,3,4,5\n6');
  expect(JSON.stringify(items[0])).toBe('{"column1":1,"a":2,"a_3":3,"a_2":4,"__proto__":5}');
  expect(notes).toMatch(/1 has no name[^]*3 repeats the name "a"[^]*fewer fields.*line 3/);
});

it('says why amounts stay text, and points at a row of totals', async () => {
  const { notes } = await readSource(
    'id,kg,zip,day\na,1,007,1.3.2026\nb,(2),8,2.3.2026\nTotal,3,,'
  );
  expect(notes.split('\n')).toEqual([
    'warning: The column "kg" stays text, because of "(2)" on line 3.',
    'warning: Line 4 looks like a row of totals, and becomes an item too.'
  ]);
});

it("follows a Cassandra table's types", async () => {
  const columns = [
    { name: 'zip', type: 'text', kind: 'partition' as const },
    { name: 'kg', type: 'double', kind: 'regular' as const }
  ];
  const existing = { partitionKey: ['/zip'], columns };
  const { items } = await readSource('zip;KG\n10115;1,5', { api: 'cassandra', existing });
  expect(items).toEqual([{ zip: '10115', KG: 1.5 }]);
});

it('reads back what was written, with its lines, wherever the pieces end', async () => {
  const field = fc.string({ unit: fc.constantFrom(...'x,;\t" \\é😀\n', '\r\n'), maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(
      fc.array(
        field.map(text => `${text}x${text}`),
        { maxLength: 6 }
      ),
      fc.constantFrom(',', ';', '\t'),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.integer({ min: 4, max: 12 }),
      async (values, delimiter, end, pieceBytes) => {
        const rows = values.map((v, n) => ({ id: `row${n}`, v }));
        const options = { delimiter, record_delimiter: end, quoted_match: /[\r\n]/ };
        const text = stringify(rows, { ...options, header: true, columns: ['id', 'v'] });
        const { items, entries } = await readSource(text, { pieceBytes });
        expect(items).toEqual(rows);
        expect(entries.map(({ line }) => line)).toEqual(
          rows.map(({ id }) => text.slice(0, text.indexOf(id)).split(/\r\n|\r|\n/).length)
        );
      }
    ),
    { seed: 1, numRuns: 200 }
  );
});
