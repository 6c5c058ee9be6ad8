import { expect, it } from 'vitest';

import type { JsonValue } from '../../core/common/json';
import { exportText } from './download';
import { parseFilterValue } from './filters';
import { GridModel } from './model';

function gridOf(items: JsonValue[]): GridModel {
  const grid = new GridModel();
  grid.setItems(items);
  return grid;
}

const labels = (grid: GridModel) => grid.visibleColumns.map(({ label }) => label);

it('sorts large integers by every digit, and missing before null before any value', () => {
  const values = [9007199254740993n, 'a', null, 9007199254740992n, { $numberDecimal: '2.5' }, 3];
  const grid = gridOf([...values.map(n => ({ n })), {}]);
  grid.cycleSort(grid.columns[0]!);
  expect(grid.rows).toEqual([6, 2, 4, 5, 3, 0, 1]);
  grid.cycleSort(grid.columns[0]!);
  expect(grid.rows).toEqual([1, 0, 3, 5, 4, 2, 6]);
  grid.cycleSort(grid.columns[0]!);
  expect(grid.rows).toEqual([0, 1, 2, 3, 4, 5, 6]);
});

it('breaks ties by a second sort key', () => {
  const grid = gridOf([
    { a: 2, b: 1 },
    { a: 1, b: 1 },
    { a: 1, b: 2 }
  ]);
  grid.cycleSort(grid.columns[0]!);
  grid.cycleSort(grid.columns[1]!, true);
  grid.cycleSort(grid.columns[1]!, true);
  expect(grid.rows).toEqual([2, 1, 0]);
});

it('names its columns in the view only once they differ from the items', () => {
  const grid = gridOf([
    { at: { x: 1 }, id: 'a' },
    { at: { y: 2 }, 'at.x': 3 }
  ]);
  expect([labels(grid), grid.view.columns]).toEqual([['id', 'at', 'at.x'], undefined]);
  grid.setExpanded(['at'], true);
  grid.setHidden(grid.columns[0]!, true);
  expect(grid.view.columns).toEqual([['at', 'x'], ['at', 'y'], ['at.x']]);
});

it('exports the rows and columns that show', () => {
  const grid = gridOf([
    { id: 'a', n: 1, o: { k: null } },
    { id: 'b', n: 3 },
    { id: 'c', n: 0 }
  ]);
  grid.update({
    filters: [{ path: ['n'], operator: '>', value: 0 }],
    sort: [{ path: ['n'], descending: true }]
  });
  grid.setHidden(grid.columns[1]!, true);
  grid.setExpanded(['o'], true);
  expect(exportText(grid, 'csv')).toBe('\uFEFFid,o.k\r\nb,\r\na,null\r\n');
  expect(JSON.parse(exportText(grid, 'json'))).toEqual([{ id: 'b' }, { id: 'a', 'o.k': null }]);
});

it('gives results that are no objects a column', () => {
  expect(exportText(gridOf([-5, 'x']), 'csv')).toBe('\uFEFF$value\r\n-5\r\nx\r\n');
});

it.each([
  ['9007199254740993', 'number', 9007199254740993n],
  [' -1.5e3', 'number', -1500],
  ['', 'number', undefined],
  ['0x10', 'number', undefined],
  ['1e999', 'number', undefined],
  ['True', 'boolean', true],
  ['4', 'text', '4'],
  ['4', 'mixed', 4],
  ['"4"', 'mixed', '4']
] as const)('reads %j for a column of kind %s', (text, kind, value) => {
  expect(parseFilterValue(text, kind)).toBe(value);
});
