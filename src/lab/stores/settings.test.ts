import { expect, it } from 'vitest';

import { DEFAULT_SETTINGS } from '../../core/store/settings';
import { draftOf, settingsOf, wrongAmounts } from './settings';

const DRAFT = draftOf(DEFAULT_SETTINGS);

it('reads what is typed', () => {
  const draft = { ...DRAFT, compareMinutes: ' 0 ', retentionDays: '.5' };
  expect(wrongAmounts(draft)).toEqual([]);
  expect(settingsOf(draft)).toEqual({ ...DEFAULT_SETTINGS, compareMinutes: 0, retentionDays: 0.5 });
});

it.each([
  ['retentionDays', ''],
  ['retentionDays', '36501'],
  ['compareMinutes', '-1'],
  ['requestUnitBudget', '0'],
  ['requestUnitBudget', '1,000']
])('refuses %s as %j', (name, text) => {
  expect(wrongAmounts({ ...DRAFT, [name]: text })).toEqual([name]);
});
