import fs from 'node:fs';

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { RULE_IDS } from '../rules/finding';
import { TARGET_IDS } from '../targets';
import {
  LINKED,
  cellsOf,
  fixCells,
  fixed,
  found,
  generatedNotebooks,
  mangledCells
} from '../testing/cells';
import { checkCells } from './check';
import { completeAt } from './complete';

it.each(TARGET_IDS)('every generated cell checks clean on %s', target => {
  const notebooks = generatedNotebooks(target);
  expect(notebooks.length).toBeGreaterThan(10);
  for (const { name, cells } of notebooks) {
    expect(checkCells(cells, { target }), name).toEqual([]);
  }
});

it('has a line in the manual for every rule', () => {
  const page = fs.readFileSync('docs/checks.md', 'utf8');
  expect(RULE_IDS.filter(rule => !page.includes(`| \`${rule}\``))).toEqual([]);
});

describe('turning rules off', () => {
  const wrong = '.option("~read.custmQuery", q)';
  const read = `spark.read.format("cosmos.oltp")${LINKED}`;

  it.each([
    [`${read}${wrong}  # cosmos-gestures: ignore[placeholder, unknown-option]`, 0],
    [`${read}${wrong}  # cosmos-gestures: ignore[placeholder]`, 1],
    [`# cosmos-gestures: ignore\n${read} \\\n  ${wrong}\n${read}${wrong}`, 1],
    [`(${read}\n  # cosmos-gestures: ignore\n  ${wrong}\n  ${wrong.replace('custm', 'cstom')})`, 1],
    [`%%spark\n${read}${wrong}\n// cosmos-gestures: ignore-file[unknown-option]`, 0]
  ])('by a comment: %#', (cell, left) => {
    expect(found(cell, 'local')).toHaveLength(left);
  });

  it('by the settings, and then nothing is fixed', () => {
    expect(found(read + wrong, 'local', { disabledRules: ['unknown-option'] })).toEqual([]);
    const cell = `${read}${wrong} # cosmos-gestures: ignore`;
    expect(fixed(cell, 'local')).toBe(cell);
  });
});

describe('cut and shuffled cells', () => {
  const faulty = cellsOf([
    'key = "s3cret"\ncfg = {\n  "Endpoint": "https://a/",\n  "Masterkey": key,\n  "Collection": "c",\n  "ReadChangeFeed": "true",\n  "ChangeFeedQueryName": "q"\n}',
    'df = spark.readStream.format("com.microsoft.azure.cosmosdb.spark").options(**cfg).load()',
    'df.write\\\n  .format("cosmos.items")\\\n  .option("spark.cosmo.container", "c")\\\n  .option("~write.upsertenabled", False)\\\n  .mode("overwrite")\\\n  .save()',
    '%%spark\nval m = Map(\n  "~changeFeed.mode" -> "FullFidelty",\n  "~changeFeed.queryName" -> s"q$n"\n)\nspark.readStream\n  .format("cosmos.oltp")\n  .options(m)\n  .load()',
    'spark.sql(f"""\nCREATE TABLE {t} USING cosmos.olap OPTIONS (\n  ~containr \'c\',\n  ~changeFeed.queryName \'q\'\n)""")',
    '%%configure -f\n{"conf": {\n"~useGatwayMode": "ture",\n"~accountKey": "k"}}'
  ]);
  const generated = TARGET_IDS.flatMap(generatedNotebooks).flatMap(({ cells }) => cells);
  const notebooks = fc.oneof(mangledCells(faulty), mangledCells(generated));
  const targets = fc.constantFrom(...TARGET_IDS);

  it('never throw, and give known rules with ranges in their cells', () => {
    fc.assert(
      fc.property(notebooks, targets, fc.nat(), (cells, target, cursor) => {
        completeAt(cells, { cell: 0, offset: cursor % (cells[0]!.source.length + 1) }, { target });
        for (const { rule, cell, start, end } of checkCells(cells, { target })) {
          expect(RULE_IDS).toContain(rule);
          expect(0 <= start && start <= end && end <= cells[cell]!.source.length).toBe(true);
        }
      }),
      { seed: 6, numRuns: 600 }
    );
  });

  it('do not change when fixed a second time, and have nothing left to fix', () => {
    fc.assert(
      fc.property(notebooks, targets, (cells, target) => {
        const once = fixCells(cells, target);
        expect(fixCells(once, target)).toEqual(once);
        expect(checkCells(once, { target }).filter(({ fix }) => fix)).toEqual([]);
      }),
      { seed: 6, numRuns: 400 }
    );
  });
});
