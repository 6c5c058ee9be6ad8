import fc from 'fast-check';
import { expect, it } from 'vitest';

import { readSource } from '../testing/sources';
import { JsonSplitter } from './jsonsplitter';

async function read(content: string | Buffer) {
  return (await readSource(content, { name: 'items.json' })).items;
}

const A = '{"id":"é}\\"","n":9007199254740993}';
const B = '{"id":"b","o":{"p":[{}]}}';
const ARRAY = `[\n${A},\n${B}\n]`;

it.each([
  ['an array', ARRAY],
  ['JSON Lines with CRLF and blank lines', `\r\n${A}\r\n\r\n${B}\r\n`],
  ['a Documents wrapper', `{"_rid":"x","Documents":${ARRAY},"_count":2}`],
  ['a wrapper for each page', `{"Documents":[${A}],"_count":1}\n{"Documents":[${B}]}`],
  ['a wrapper with other properties', `{"query":"q","Documents":${ARRAY}}`],
  ['a REST reply', `{"@odata.context":"x","value":${ARRAY},"errors":[]}`],
  ['an object with one array', `{"count":2,"orders":${ARRAY}}`],
  ['an array further down', `{"data":{"page":1,"orders":${ARRAY}},"links":[{"rel":"next"}]}`],
  ['UTF-8 with a mark', `\uFEFF${ARRAY}`],
  ['UTF-16 with a mark', Buffer.from(`\uFEFF${ARRAY}`, 'utf16le')],
  ['UTF-16 without one', Buffer.from(ARRAY, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${ARRAY}`, 'utf16le').swap16()]
])('reads %s', async (_, content) => {
  expect(await read(content)).toEqual([
    { id: 'é}"', n: 9007199254740993n },
    { id: 'b', o: { p: [{}] } }
  ]);
});

it.each([
  [`[\n${A}\n${B}]`, 'line 3: expected a comma or ]'],
  [`{"a":[${A}],"b":[{"n":1}]}`, 'line 1: the items may be in the array "a" or "b"'],
  [`[\n${A},\n]`, 'line 3: expected an object'],
  [`[\n${A},\n${B}`, 'line 3: the file ends before its array does'],
  [`${A}\n{"id":"x"\n${B}`, 'line 2: the object that starts here is never closed'],
  [`${A}\r\n{\r\n"id":"x",\r\n}`, 'line 4: this is not valid JSON'],
  [`${A}\n{\n"id":"NaN",\n"n":NaN}`, 'line 4: JSON has no NaN. Write null'],
  [`{"id":"x",\n"n":[-Infinity]}`, 'line 2: JSON has no -Infinity'],
  [`{"id":"x","n":1.5E+3,\n"ok":True}`, 'line 2: JSON has no True'],
  [`{"id":"1e999",\n"n":1e999}`, 'line 2: the number 1e999 is too large'],
  [`{"Documents":[\n${A},\n{"id":oops}]}`, 'line 3: JSON has no oops'],
  [`{"Documents":[\n${A}],\n"_count":1`, 'line 1: the object that starts here is never closed'],
  [Buffer.from([0xff, 0xfe, 0, 0, 0x5b, 0, 0, 0]), 'line 1: this is not UTF-8 or UTF-16'],
  ['"text"', 'line 1: expected an object or an array of objects'],
  [`// a, b\n${ARRAY}`, 'line 1: expected an object or an array of objects'],
  [Buffer.from(`${B}\n${A}`, 'latin1'), 'line 2: this is not UTF-8']
])('names the line and the cause in %j', async (content, message) => {
  await expect(read(content)).rejects.toThrow(`items.json, ${message}`);
});

it('splits alike wherever the pieces end', () => {
  const objects = fc.array(fc.dictionary(fc.string(), fc.jsonValue()), { maxLength: 5 });
  fc.assert(
    fc.property(objects, fc.integer({ min: 1, max: 9 }), (values, size) => {
      const text = JSON.stringify(values, undefined, 1);
      const splitter = new JsonSplitter();
      const pieces = text.match(new RegExp(`[^]{1,${size}}`, 'g'))!;
      const found = pieces.flatMap(piece => [...splitter.push(piece)]);
      splitter.finish();
      expect(found.map(object => JSON.parse(object.text))).toEqual(JSON.parse(text));
    }),
    { seed: 1 }
  );
});

it('keeps an item that has a property named Documents', async () => {
  expect(await read('{"Documents":[{"id":"b"}],"id":"a"}')).toEqual([
    { Documents: [{ id: 'b' }], id: 'a' }
  ]);
});

it.each([
  ['has an id', '{"id":"a","value":[{"n":1}]}', {}],
  ['has an _id', '{"_id":"a","value":[{"n":1}]}', {}],
  ['has the property that gives its id', '{"sku":"a","lines":[{"n":1}]}', { idFrom: 'sku' }],
  ['is one of several', '{"lines":[{"n":1}]}\n{"lines":[{"n":2}]}', {}],
  ['is in an array', '[{"lines":[{"n":1}]}]', {}],
  ['has only an empty array', '{"name":"a","items":[]}', {}],
  ['has lists of its own', '{"name":"a","homes":[{"n":1}],"cars":[{"n":2}]}', {}]
])('takes no object for a wrapper that %s', async (_, text, request) => {
  const { items } = await readSource(text, request);
  expect(items).toMatchObject(text.split('\n').flatMap(line => JSON.parse(line)));
});

it("names the array that it takes, and tells each item's line", async () => {
  const { entries, notes } = await readSource('{"n":2,\n"value":[\n{"a":1},\n{"a":2}]}');
  expect(entries.map(({ line }) => line)).toEqual([3, 4]);
  expect(notes).toContain('the array "value"');
  expect(await read('{"value":[]}')).toEqual([]);
});

it('takes the text of an ObjectId as the id', async () => {
  const _id = { $oid: '65a000000000000000000001' };
  const { items } = await readSource(JSON.stringify({ _id }), { idFrom: '_id' });
  expect(items).toEqual([{ _id, id: _id.$oid }]);
});

it.each([
  ['{"_rid":"x","Documents":[', '],"_count":20}'],
  ['{"tags":[1,[2]],"data":{"value":[', '],"more":{}},"count":20}']
])('streams the wrapper %s, when it is larger than any object may be', async (start, end) => {
  const lines = Array.from({ length: 20 }, (_, n) => `{"id":"${n}","t":"${'x'.repeat(2 ** 20)}"}`);
  const { entries } = await readSource(`${start}\n${lines.join(',\n')}${end}`);
  expect(entries.map(({ item, line }) => [item.id, line])).toEqual(
    lines.map((_, n) => [`${n}`, n + 2])
  );
});

it.each([
  ['far above 2 MB', `{"id":"a","t":"${'x'.repeat(17 * 2 ** 20)}"}`],
  ['far above 2 MB', `{"id":"a","t":"${'\\n'.repeat(9 * 2 ** 20)}"}`],
  ['128 levels', `{"n":9007199254740993,"t":${'['.repeat(1e5)}${']'.repeat(1e5)}}`]
])('refuses an object beyond the limits: %s', async (message, content) => {
  await expect(read(content)).rejects.toThrow(new RegExp(`items.json, line 1: .*${message}`));
});
