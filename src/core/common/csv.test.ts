import { expect, it } from 'vitest';

import { toCsv } from './csv';

const lines = (text: string) => text.slice(1).split('\r\n').slice(0, -1);

it('tells null from missing, and writes nested values as JSON', () => {
  const csv = toCsv([
    { id: 'a', n: null, tags: [1, { k: 'é' }] },
    { id: 'b', big: 9007199254740993n }
  ]);
  expect(csv[0]).toBe('\uFEFF');
  expect(lines(csv)).toEqual([
    'id,n,tags,big',
    'a,null,"[1,{""k"":""é""}]",',
    'b,,,9007199254740993'
  ]);
});

it.each(['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '＝1'])('keeps %j as text, in a name too', text => {
  expect(lines(toCsv([{ [text]: text }]))).toEqual([`'${text}`, `'${text}`]);
});

it('quotes what a spreadsheet in another locale would split', () => {
  expect(lines(toCsv([{ a: 'x;=1+1' }]))[1]).toBe('"x;=1+1"');
});

it('leaves negative numbers as numbers, and gives plain values a column', () => {
  expect(lines(toCsv([-5, 'x']))).toEqual(['$value', '-5', 'x']);
});
