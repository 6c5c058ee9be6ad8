import { describe, expect, it } from 'vitest';

import { generateCell } from '../../core/generate/generate';
import { LINK } from '../../core/testing/requests';
import { requestFor, type IGestureContext } from './request';
import { reviewRequest } from './review';

const PYTHON = { language: 'python' } as const;
const python = (source: string) => [{ ...PYTHON, source }];

function context(changes: Partial<IGestureContext>): IGestureContext {
  return {
    gesture: 'load',
    link: LINK,
    container: { name: 'orders', partitionKey: ['/region'] },
    target: 'local',
    notebookLanguageFor: () => 'python',
    notebookKey: 'a.ipynb',
    above: [],
    below: [],
    ...changes
  };
}

function frame(name: string, ...columns: string[]) {
  const typed = columns.map(column => ({ name: column, type: 'string' }));
  return { ...PYTHON, name, streaming: false, columns: typed };
}

describe('requestFor', () => {
  it('overwrites no name above, below or in the kernel', () => {
    const notebook = context({
      above: python('for orders_df in x: pass'),
      below: python('orders_df_2 = 1'),
      kernelFrames: [frame('orders_df_3')]
    });
    expect(requestFor(notebook, PYTHON).dataFrame).toBe('orders_df_4');
  });

  it('names a table after its container, unless the notebook makes one of that name', () => {
    const table = (source: string) =>
      requestFor(context({ gesture: 'table', above: python(source) }), PYTHON).table;
    expect(table('orders = 1')).toBe('orders');
    expect(table('spark.sql("CREATE TABLE Orders (x int)")')).toBe('orders_2');
  });

  it('reads the store, unless asked for the live container or an option that only that takes', () => {
    const stored = context({ store: { readOptions: { 'spark.cosmos.dropColumn': 'a;b' } } });
    const cell = (choices: object) =>
      generateCell(requestFor(stored, { ...PYTHON, ...choices })).source;
    expect(cell({})).toMatch(/cosmos\.olap[^]*dropColumn/);
    expect(cell({ live: true })).not.toMatch(/cosmos\.olap|dropColumn/);
    expect(cell({ options: { 'spark.cosmos.read.customQuery': 'SELECT c.id FROM c' } })).toContain(
      'cosmos.oltp'
    );
  });

  it('never gives a table on the store the name of one on the live container', () => {
    const table = (store: object | undefined, live: boolean) =>
      requestFor(context({ gesture: 'table', store }), { ...PYTHON, live }).table;
    expect([table(undefined, false), table({}, false), table({}, true)]).toEqual([
      'orders',
      'orders_store',
      'orders_live'
    ]);
  });

  it('writes the latest DataFrame above the cell, with its columns', () => {
    const notebook = context({
      gesture: 'write',
      above: python('a = spark.range(1)\nb = make()\ns = spark.readStream.load()'),
      below: python('c = spark.range(1)'),
      kernelFrames: [frame('b', 'id'), frame('c')]
    });
    expect(requestFor(notebook, PYTHON)).toMatchObject({
      dataFrame: 'b',
      columns: [{ name: 'id' }]
    });
    expect(requestFor(notebook, { language: 'scala' }).dataFrame).toBeUndefined();
  });

  it('gives each stream of each notebook a checkpoint of its own', () => {
    const load = 's = spark.readStream.load()';
    const cellIn = (notebookKey: string, source: string) =>
      generateCell(
        requestFor(context({ gesture: 'write-stream', notebookKey, above: python(source) }), PYTHON)
      ).source;
    const first = cellIn('a', load);
    const checkpoints = [first, cellIn('b', load), cellIn('a', `${load}\n${first}`)].map(
      cell => /"checkpointLocation", "(.*)"/.exec(cell)![1]
    );
    expect(new Set(checkpoints).size).toBe(3);
    expect(cellIn('a', load)).toBe(first);
  });
});

describe('reviewRequest', () => {
  const STRATEGY = 'spark.cosmos.write.strategy';
  const notebook = context({ gesture: 'write', kernelFrames: [frame('a', 'sku')] });

  it('has no cell until a column becomes id, and only warns of the partition key', () => {
    const before = reviewRequest(requestFor(notebook, PYTHON), []);
    expect(before.idColumn?.severity).toBe('error');
    expect(before.source).toBeUndefined();
    const after = reviewRequest(requestFor(notebook, { ...PYTHON, idColumn: 'sku' }), []);
    expect(after.dataFrame?.severity).toBe('warning');
    expect(after.source).toContain('a["sku"].cast("string")');
  });

  it("puts an option's problem at its field, or else with the others", () => {
    const choices = { ...PYTHON, idColumn: 'sku', options: { [STRATEGY]: 'Merge' } };
    const request = requestFor(notebook, choices);
    expect([...reviewRequest(request, [STRATEGY]).options.keys()]).toEqual([STRATEGY]);
    expect(reviewRequest(request, []).others).toMatchObject([{ severity: 'error' }]);
  });
});
