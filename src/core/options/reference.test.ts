import { expect, it } from 'vitest';

import { CATALOGUE, findOption } from '../catalogue';
import { referencePage } from '../testing/referencepage';

it('keeps the reference page current', async () => {
  await expect(referencePage()).toMatchFileSnapshot('../../../docs/options.md');
});

it('names only options that exist', () => {
  const named = CATALOGUE.flatMap(spec => [
    ...(spec.excludes ?? []),
    ...(spec.needs ?? []).flatMap(need => [...need.options.flat(), ...(need.unless ?? [])]),
    ...(spec.onlyWith ? [spec.onlyWith.option] : [])
  ]);
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter(name => findOption(name)?.name !== name)).toEqual([]);
});
