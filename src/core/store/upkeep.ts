// What it costs to keep a store current while its container is idle.
import * as z from 'zod';

const DAY_MS = 86_400_000;
const REST_FACTOR = 20;
const SHORTEST_REST_MS = 2000;

/** The pause between polls once nothing has changed for a while. */
export const IDLE_PAUSE_MS = 5000;

/** The RU of each recurring task, for one run of it. */
export const upkeep = z.object({
  /** Asking every range for changes, and finding none. */
  poll: z.number(),
  /** Reading every item, where there is no feed to poll. */
  rescan: z.number(),
  /** Comparing keys. It is 0 where the feed shows deletes. */
  comparison: z.number()
});

/** `polling` includes rescans. */
export const dailyCost = z.object({ polling: z.number(), comparison: z.number() });

export type Upkeep = z.infer<typeof upkeep>;
export type DailyCost = z.infer<typeof dailyCost>;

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
