import type { IRenderMime } from '@jupyterlab/rendermime';
import type { PartialJSONObject } from '@lumino/coreutils';
import { expect, it } from 'vitest';

import { TABLE_MIME_TYPE } from '../../core/contract/kernelnames';
import { DisplayModel } from './model';

function table(types: string[], rows: (string | null)[][]): PartialJSONObject {
  const columns = types.map(type => ({ name: 'a', type, numeric: /^(?:bigint|d[eo])/.test(type) }));
  return { version: 1, columns, rows, more: false };
}

/** Show an output, which is read again after each write, as in JupyterLab. */
function show(model: DisplayModel, data: PartialJSONObject, metadata = {}): IRenderMime.IMimeModel {
  const output: IRenderMime.IMimeModel = {
    trusted: false,
    data: { [TABLE_MIME_TYPE]: data },
    metadata,
    setData: change => model.read(Object.assign(output, change))
  };
  model.read(output);
  return output;
}

it('gives cells their types and every digit, and each column a name of its own', () => {
  const model = new DisplayModel();
  const types = [
    'bigint',
    'decimal(38,2)',
    'decimal(5,2)',
    'double',
    'boolean',
    'string',
    'array<bigint>',
    'map<a,b>'
  ];
  const row = [
    '9007199254740993',
    '9007199254740993.10',
    '100.00',
    'NaN',
    'false',
    '4',
    '[9007199254740993]',
    '{"cu…'
  ];
  show(model, table(types, [row]));
  expect(Object.values(model.grid.items[0]!)).toEqual([
    ...[9007199254740993n, { $numberDecimal: '9007199254740993.1' }, 100, { $numberDouble: 'NaN' }],
    ...[false, '4', [9007199254740993n], '{"cu…']
  ]);
  expect(model.grid.columns.slice(0, 3).map(({ label }) => label)).toEqual(['a', 'a (2)', 'a (3)']);
});

it('keeps the sort and the chart through an update, and saves the chart for the next time', () => {
  const model = new DisplayModel();
  expect(show(model, table(['bigint'], [['1']])).metadata).toEqual({});
  const chart = { kind: 'histogram', x: ['a'], aggregate: 'mean' } as const;
  model.grid.update({ chart, sort: [{ path: ['a'], descending: true }] });
  model.setView('chart');
  const updated = show(model, table(['bigint'], [['1'], ['2']]));
  expect(model.grid.rows).toEqual([1, 0]);
  expect(updated.metadata).toEqual({ [TABLE_MIME_TYPE]: { view: 'chart', chart } });

  const reopened = new DisplayModel();
  show(reopened, table(['bigint'], []), updated.metadata);
  expect([reopened.view, reopened.grid.state.chart]).toEqual(['chart', chart]);
});

it('shows all of a large table, and leaves the notebook only its first rows', () => {
  const model = new DisplayModel();
  const output = show(model, table(['string'], Array(10_000).fill(['x'.repeat(88)])));
  expect([model.grid.items.length, model.savedRows]).toEqual([10_000, 5000]);
  expect(output.data[TABLE_MIME_TYPE]).toMatchObject({ rows: { length: 5000 }, more: true });
});

it('leaves an output that it cannot read as it is', () => {
  const model = new DisplayModel();
  const metadata = { [TABLE_MIME_TYPE]: { view: 'map' } };
  const output = show(model, { version: 2 }, metadata);
  expect(model.table).toBeUndefined();
  expect(output).toMatchObject({ data: { [TABLE_MIME_TYPE]: { version: 2 } }, metadata });
});
