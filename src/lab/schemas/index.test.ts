import fs from 'node:fs';

import { expect, it } from 'vitest';

import { APIS } from '../../core/apis';
import { API_NAMES } from '../../core/contract/apinames';
import { TARGETS } from '../../core/targets';
import { SPARK_BUILDS } from '../../core/targets/runtimes';
import { SCHEMA_COMPLETIONS } from '.';

interface IItem {
  selector: string;
  submenu?: { label: string; items: { args?: { gesture: string; language?: string } }[] };
}

function completed(file: string) {
  const written = JSON.parse(fs.readFileSync(`schema/${file}`, 'utf8'));
  return JSON.parse(JSON.stringify(SCHEMA_COMPLETIONS[file]!(written)));
}

it.each(API_NAMES)('has a menu for each gesture of the %s API, in each of its languages', api => {
  const items: IItem[] = completed('gestures.json')['jupyter.lab.menus'].context;
  const shown = items
    .filter(({ selector }) => selector.includes(`[data-api='${api}']`))
    .flatMap(({ submenu }) => submenu ?? [])
    .map(({ label, items }) => [label, items.flatMap(({ args }) => args ?? [])]);
  const expected = APIS[api].menu.map(({ gesture, label, languages }) => [
    label,
    [
      ...languages.map(language => ({ gesture, language })),
      ...(api !== 'cassandra' && ['load', 'table'].includes(gesture) ? languages : []).map(
        language => ({ gesture, language, live: true })
      ),
      { gesture }
    ]
  ]);
  expect(shown).toEqual(expect.arrayContaining(expected));
});

it('offers every target and Spark build in the settings', () => {
  const { defaultTarget, sparkBuild } = completed('plugin.json').properties;
  expect(defaultTarget.oneOf).toEqual(
    Object.entries(TARGETS).map(([id, { label }]) => ({ const: id, title: label }))
  );
  expect(sparkBuild.oneOf.map((choice: { const: string }) => choice.const)).toEqual(SPARK_BUILDS);
  expect(sparkBuild.oneOf).toContainEqual({ const: '3-5_2-13', title: 'Spark 3.5, Scala 2.13' });
});
