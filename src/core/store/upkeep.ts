// What it costs to keep a store current while its container is idle.
import { countOf } from '../common/text';
import type { DailyCost, StoreEstimate, StoreSettings, Upkeep } from '../contract/stores';

const DAY_MS = 86_400_000;
const REST_FACTOR = 20;
const SHORTEST_REST_MS = 2000;

/** The pause between polls once nothing has changed for a while. */
export const IDLE_PAUSE_MS = 5000;

/** How long a store without a feed waits before it scans again. */
export function restAfterScan(scanMs: number): number {
  return Math.max(scanMs * REST_FACTOR, SHORTEST_REST_MS);
}

/** The RU of a whole day of sync. No task can recur faster than the budget pays for it. */
export function costPerDay(
  { poll, rescan, comparison }: Upkeep,
  settings: { readonly requestUnitBudget: number; readonly compareMinutes: number }
): DailyCost {
  const durationMs = (charge: number): number => (charge / settings.requestUnitBudget) * 1000;
  const daily = (charge: number, intervalMs: number): number =>
    Math.ceil((charge * DAY_MS) / Math.max(intervalMs, durationMs(charge), IDLE_PAUSE_MS));
  const scanMs = durationMs(rescan);
  const compareMs = settings.compareMinutes * 60_000;
  return {
    polling: daily(poll, IDLE_PAUSE_MS) + daily(rescan, scanMs + restAfterScan(scanMs)),
    comparison: compareMs > 0 ? daily(comparison, compareMs) : 0
  };
}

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
