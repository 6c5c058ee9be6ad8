import { describe, expect, it } from 'vitest';

import { checkCells } from '../checks/check';
import { convertCells } from '../convert/convert';
import { DIRECT, cellsOf, expand, fixCells, fixed, found } from '../testing/cells';
import { editCells } from './edits';

const READ = `spark.read.format("cosmos.oltp")${DIRECT}`;
const MODE = '~read.schemaConversionMode';

/** A notebook as Databricks exports it. */
function exported(cells: string[], mark = '#'): string {
  const bodies = cells.map(cell =>
    cell.replace(/^%[^]*/m, magic =>
      magic.replace(/^.*$/gm, line => `${mark} MAGIC ${line}`.trimEnd())
    )
  );
  return `${mark} Databricks notebook source\n${bodies.join(`\n\n${mark} COMMAND ----------\n\n`)}\n`;
}

describe('an exported notebook', () => {
  it.each([
    [`%sql\n\nCREATE TABLE a.b.c USING cosmos.oltp\nOPTIONS (${MODE} 'Strikt')`],
    [`# DBTITLE 1,Load\n%scala\n${READ}\n  .option("${MODE}", "Strikt").load()`],
    ['%scala\nval m = "Strikt"', 'm = "Strict"', `%scala\n${READ}.option("${MODE}", m).load()`],
    ['m = "Strikt"', `%python\n${READ}.option("${MODE}", m).load()`, 'm = "Strict"']
  ])('is checked and fixed in place: %j', (...cells) => {
    for (const script of [exported(cells), exported(cells).replaceAll('\n', '\r\n')]) {
      expect(found(script, 'databricks')).toMatchObject([
        { rule: 'invalid-value', text: 'Strikt' }
      ]);
      expect(fixed(script, 'databricks')).toBe(script.replace('Strikt', 'Strict'));
    }
  });

  it.each([
    ['scala', '//'],
    ['sql', '--']
  ] as const)('in %s keeps the lines that a fix adds or removes as comments', (language, mark) => {
    const script = (...lines: string[]) => expand(exported([lines.join('\n')], mark));
    const load = (key: string) => `  ${READ.replace('key', key)}`;
    const source = script(
      '%python\n\n\n(',
      load('"c2VjcmV0"'),
      '  .option("~autoSchemaMerge", "true")',
      '  .load())'
    );
    const [result] = fixCells([{ source, language }], 'spark');
    expect(result!.source.replace(/ $/gm, '')).toBe(
      script('%python\n\nimport os\n\n(', load('os.environ["COSMOS_SHOP_KEY"]'), '  .load())')
    );
  });

  it('keeps its first line when a fix adds an import', () => {
    const script = exported([`${READ.replace('key', '"c2VjcmV0"')}.load()`]);
    expect(fixed(script, 'spark')).toMatch(/^# Databricks notebook source\nimport os\n/);
  });

  it('has the options of its SQL converted', () => {
    const script = (option: string) =>
      expand(exported([`%sql\nCREATE TABLE t USING cosmos.oltp OPTIONS (\n  ${option})`]));
    const cells = cellsOf(script("~write.upsertEnabled 'true'"));
    const { rounds } = convertCells(cells, {
      from: 'synapse2',
      to: 'synapse',
      links: [],
      language: 'python',
      isScript: true
    });
    expect(rounds.reduce(editCells, cells)[0]!.source).toBe(
      script("~write.strategy 'ItemOverwrite'")
    );
  });

  it('has the Spark 2 import removed from a Scala cell', () => {
    const helper = 'import com.microsoft.azure.cosmosdb.cassandra._';
    const script = exported([`%scala\n${helper}\nval a = 1`]);
    expect(found(script, 'databricks')).toMatchObject([{ rule: 'spark-2-only', text: helper }]);
    expect(fixed(script, 'databricks')).toBe(exported(['%scala\nval a = 1']));
  });

  it.each([
    [`%md\n${READ}.option("${MODE}", "bad").load()`],
    ['m = "bad"', '%run ./settings', `${READ}.option("${MODE}", m).load()`],
    [`%scala\n// cosmos-gestures: ignore\n${READ}\n  .option("${MODE}", "bad").load()`]
  ])('has no finding in %j', (...cells) => {
    expect(found(exported(cells), 'databricks')).toEqual([]);
  });
});

it('takes MAGIC in any other script for a comment', () => {
  const cells = cellsOf(`# MAGIC %python\n# MAGIC ${READ}.option("${MODE}", "bad").load()`);
  expect(checkCells(cells, { target: 'databricks' })).toEqual([]);
});
