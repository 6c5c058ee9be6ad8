import { expect, it } from 'vitest';

import { DEFAULT_SETTINGS } from './settings';
import { costPerDay, describeEstimate } from './upkeep';

const NOTHING = { poll: 0, rescan: 0, comparison: 0 };

it.each([
  ['polls every five seconds', { poll: 4 }, 60, { polling: 69_120, comparison: 0 }],
  ['hourly comparisons', { comparison: 500 }, 60, { polling: 0, comparison: 12_000 }],
  ['daily comparisons', { comparison: 500 }, 1440, { polling: 0, comparison: 500 }],
  ['no comparisons on a schedule', { comparison: 500 }, 0, { polling: 0, comparison: 0 }],
  ['no more than the budget', { comparison: 1e6 }, 1, { polling: 0, comparison: 8_640_000 }],
  ['rescans with their rests', { rescan: 1000 }, 60, { polling: 411_429, comparison: 0 }]
])('counts %s', (_name, upkeep, compareMinutes, expected) => {
  const settings = { requestUnitBudget: 100, compareMinutes };
  expect(costPerDay({ ...NOTHING, ...upkeep }, settings)).toEqual(expected);
});

it('describes the cost of the chosen settings, and none on a server without RU', () => {
  const estimate = {
    items: 2,
    requestUnits: 3,
    diskBytes: 10,
    requestUnitsPerDay: { polling: 17_280, comparison: 2400 },
    upkeep: { poll: 1, rescan: 0, comparison: 100 },
    settings: DEFAULT_SETTINGS
  };
  expect(describeEstimate(estimate, { compareMinutes: 30, requestUnitBudget: undefined })).toEqual([
    'The first copy of 2 items takes about 3 RU and 1 kB of disk.',
    'Looking for changes takes about 17,280 RU a day, even if there are none.',
    'Comparing keys to find deletes takes about 4,800 RU a day (--compare-minutes 30).',
    'Sync keeps under 1,000 RU/s (--budget).'
  ]);
  expect(describeEstimate({ ...estimate, upkeep: NOTHING }, {})).toHaveLength(1);
});
