import fs from 'node:fs';

import { expect, it } from 'vitest';

import { APIS } from '../../core/apis';
import { MENUS } from '../../core/gestures/menus';

interface IItem {
  selector: string;
  submenu?: { label: string; items: { args?: { gesture: string; language?: string } }[] };
}

it.each(APIS)('has a menu for each gesture of the %s API, in each of its languages', api => {
  const schema = JSON.parse(fs.readFileSync('schema/gestures.json', 'utf8'));
  const items: IItem[] = schema['jupyter.lab.menus'].context;
  const shown = items
    .filter(({ selector }) => selector.includes(`[data-api='${api}']`))
    .flatMap(({ submenu }) => submenu ?? [])
    .map(({ label, items }) => [label, items.flatMap(({ args }) => args ?? [])]);
  const expected = MENUS[api].map(({ gesture, label, languages }) => [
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
