import { expect, it } from 'vitest';

import { parameterCell } from './parameters';

const given = (values: object) => new Map(Object.entries(values));
const tagged = (source: string, language = 'python') =>
  [{ source: 'Title' }, { source, language, holdsParameters: true }] as never;

it('follows the cell of parameters, and gives each value the type of its default', () => {
  const cells = tagged('n = 1  # rows\nrate: float = 0.5\ndry = False\nzip = "1"\nn2 = f(3)');
  const values = { n: '007', rate: '2', dry: 'TRUE', zip: '007', n2: '4', other: '"); 1' };
  expect(parameterCell(cells, given(values))).toEqual({
    before: 2,
    cell: {
      language: 'python',
      source: 'n = 7\nrate = 2.0\ndry = True\nzip = "007"\nn2 = "4"\nother = \'"); 1\''
    }
  });
});

it('writes Scala after a Scala cell, and settings after an SQL one', () => {
  const scala = tagged('val a = 1L\nvar b: Int = 2 // rows\nval c = true', 'scala');
  expect(parameterCell(scala, given({ a: '5', b: '3000000000', c: 'False' }))?.cell.source).toBe(
    'val a = 5L\nval b = 3000000000L\nval c = false'
  );
  expect(parameterCell(tagged('SET day = 1', 'sql'), given({ day: '2' }))?.cell).toEqual({
    language: 'python',
    source: 'spark.conf.set("day", "2")'
  });
});

it('comes after %%configure where no cell is tagged, and leaves out what is no variable', () => {
  const cells = ['%%configure\n{}', 'print(a)'].map(source => ({ source, language: 'python' }));
  expect(parameterCell(cells as never, given({ a: 'x', 'b-c': 'y', from: 'z' }))).toEqual({
    before: 1,
    cell: { language: 'python', source: 'a = "x"' }
  });
  expect(parameterCell(cells as never, given({}))).toBeUndefined();
});

it('refuses a value that does not fit its default', () => {
  expect(() => parameterCell(tagged('n = 1'), given({ n: '1; import os' }))).toThrow(
    'The parameter n takes a whole number, as its default is 1, but was given "1; import os".'
  );
});
