import { expect, it } from 'vitest';

import { toIpynb } from './ipynb';
import { platformOf } from './metadata';

const synapse = (properties: object) => JSON.stringify({ name: 'Sales', properties });

it("fills in what Jupyter requires of Synapse's JSON, and keeps the rest", () => {
  const text = synapse({
    nbformat: 4,
    nbformat_minor: 2,
    bigDataPool: { referenceName: 'pool' },
    metadata: { language_info: { name: 'scala' } },
    cells: [
      { cell_type: 'markdown', source: ['# Sales'], execution_count: 1, outputs: [] },
      { cell_type: 'code', id: 'a', metadata: { tags: ['parameters'] }, source: ['1\r\n', '2'] }
    ]
  });
  expect(toIpynb(text, 'notebook')).toEqual({
    nbformat: 4,
    nbformat_minor: 4,
    metadata: {
      kernelspec: { name: 'synapse_spark', display_name: 'synapse_spark' },
      language_info: { name: 'scala' },
      synapse: { bigDataPool: { referenceName: 'pool' } }
    },
    cells: [
      { cell_type: 'markdown', metadata: {}, source: ['# Sales'] },
      {
        cell_type: 'code',
        metadata: { tags: ['parameters'] },
        source: ['1\r\n', '2'],
        execution_count: null,
        outputs: []
      }
    ]
  });
});

it('names the part that is wrong', () => {
  const text = synapse({ cells: [{ cell_type: 'code', source: 5 }] });
  expect(() => toIpynb(text, 'notebook')).toThrow('cells.0.source is not as a notebook has it');
});

it('splits a script that Databricks exported', () => {
  const cells = ['// MAGIC %md\n// MAGIC # Sales', 'val a = 1', '// MAGIC %sql\n// MAGIC SELECT 1'];
  const text = `// Databricks notebook source\n${cells.join('\n\n// COMMAND ----------\n\n')}\n`;
  expect(toIpynb(text, 'scala').cells.map(cell => [cell.cell_type, cell.source])).toEqual([
    ['markdown', '# Sales'],
    ['code', ['val a = 1']],
    ['code', ['%sql\n', 'SELECT 1']]
  ]);
});

it.each([
  [{ kernelspec: { name: 'synapse_pyspark' } }, 'Synapse'],
  [{ kernel_info: { name: 'synapse_pyspark' }, microsoft: { language_group: 'x' } }, 'Fabric'],
  [{ 'application/vnd.databricks.v1+notebook': { language: 'sql' } }, 'Databricks'],
  [{ kernelspec: { name: 'python3' } }, undefined]
])('tells the platform of %j', (metadata, platform) => {
  const lookup = (...path: string[]) =>
    path.reduce((at: never, name) => at?.[name], metadata as never);
  expect(platformOf(lookup)).toBe(platform);
});
