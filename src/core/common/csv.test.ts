import { expect, it } from 'vitest';

import { toCsv } from './csv';

const lines = (text: string) => text.slice(1).split('\r\n').slice(0, -1);

it('tells null from missing, and writes nested values as JSON', () => {
  const csv = toCsv([
    ['a', null, [1, { k: 'é' }], undefined],
    ['b', undefined, undefined, 9007199254740993n]
  ]);
  expect(csv[0]).toBe('\uFEFF');
  expect(lines(csv)).toEqual(['a,null,"[1,{""k"":""é""}]",', 'b,,,9007199254740993']);
});

it.each(['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '＝1'])('keeps %j as text', text => {
  expect(lines(toCsv([[text]]))).toEqual([`'${text}`]);
});

it('quotes what a spreadsheet in another locale would split', () => {
  expect(lines(toCsv([['x;=1+1']]))[0]).toBe('"x;=1+1"');
});

it('leaves negative numbers as numbers', () => {
  expect(lines(toCsv([[-5]]))).toEqual(['-5']);
});
