import * as z from 'zod';

import { countOf } from '../text';
import { REPRESENTATIONS } from './columns';
import { lossReport } from './losses';
import { costPerDay, dailyCost, upkeep } from './upkeep';

/** What the user decides about a store. Only the representation is fixed once it is enabled. */
export const storeSettings = z.object({
  representation: z.enum(REPRESENTATIONS),
  /** The RU/s that sync keeps under. */
  requestUnitBudget: z.number().positive(),
  /** How often to compare keys, where the feed shows no deletes. With 0, only on request. */
  compareMinutes: z.number().nonnegative(),
  /** How long old versions are kept, for DataFrames and time travel. */
  retentionDays: z.number().nonnegative().max(36_500)
});

export const storeStatus = z.object({
  link: z.string(),
  container: z.string(),
  /** The Delta table's folder. */
  path: z.string(),
  /** The Delta table's version, which is -1 before its first commit. */
  version: z.int(),
  rows: z.int(),
  /**
   * `copying` lasts until the first copy is whole. A `failed` store tries again by itself.
   * A `detached` one does not: its container was deleted, or deleted and made again.
   */
  state: z.enum(['copying', 'syncing', 'current', 'failed', 'detached']),
  /** Why it is `failed` or `detached`, and what to do. */
  problem: z.string().optional(),
  /** While `copying`: about how many rows there will be. */
  expectedRows: z.int().optional(),
  /** When it last held every change, in epoch milliseconds. The lag is the time since. */
  caughtUpAt: z.number().optional(),
  /** How deletes reach it. */
  deletes: z.enum(['feed', 'comparison']).optional(),
  comparedAt: z.number().optional(),
  /** The commonest losses. */
  losses: z.array(lossReport),
  /** How many values are lost in all. */
  lostValues: z.int(),
  /** The options without which `cosmos.olap` would fail on its names, or leave some out. */
  readOptions: z.record(z.string(), z.string()),
  settings: storeSettings
});

export const storeEstimate = z.object({
  items: z.int(),
  /** For the first copy. */
  requestUnits: z.number(),
  diskBytes: z.number(),
  /** While the container is idle, with the settings below. */
  requestUnitsPerDay: dailyCost,
  /** From which `costPerDay` gives the same for other settings. */
  upkeep,
  /** The settings that a store gets unless told otherwise. */
  settings: storeSettings
});

export type StoreSettings = z.infer<typeof storeSettings>;
export type StoreStatus = z.infer<typeof storeStatus>;
export type StoreEstimate = z.infer<typeof storeEstimate>;

/** The budget suits the sandbox. A store that the user enables gets one from its throughput. */
export const DEFAULT_SETTINGS: StoreSettings = {
  representation: 'well-defined',
  requestUnitBudget: 1000,
  compareMinutes: 60,
  retentionDays: 7
};

/** How the message of each finding that forecasts a loss starts. */
export const FORECAST_OPENING = 'In an analytical store: ';

export function describeEstimate(
  estimate: StoreEstimate,
  chosen: Partial<StoreSettings>
): string[] {
  const { items, requestUnits, diskBytes, settings } = estimate;
  const {
    requestUnitBudget = settings.requestUnitBudget,
    compareMinutes = settings.compareMinutes
  } = chosen;
  const { polling, comparison } = costPerDay(estimate.upkeep, {
    requestUnitBudget,
    compareMinutes
  });
  const ru = (amount: number): string => `${amount.toLocaleString('en-US')} RU`;
  const [size, unit] =
    diskBytes >= 1e9
      ? [diskBytes / 1e9, 'GB']
      : diskBytes >= 1e6
        ? [diskBytes / 1e6, 'MB']
        : [diskBytes / 1e3, 'kB'];
  const cost = `${ru(requestUnits)} and ${Math.ceil(size)} ${unit} of disk`;
  return [
    `The first copy of ${countOf(items, 'item')} takes about ${cost}.`,
    polling > 0 && `Looking for changes takes about ${ru(polling)} a day, even if there are none.`,
    comparison > 0 &&
      `Comparing keys to find deletes takes about ${ru(comparison)} a day (--compare-minutes ${compareMinutes}).`,
    polling > 0 && `Sync keeps under ${ru(requestUnitBudget)}/s (--budget).`
  ].filter(sentence => sentence !== false);
}
