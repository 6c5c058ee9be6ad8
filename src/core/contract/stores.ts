// The analytical store's routes, and what they take and give.
import * as z from 'zod';

import { REPRESENTATIONS, structType } from '../schema/storecolumns';

export const LOSS_RULES = [
  'type-conflict',
  'case-collision',
  'too-many-properties',
  'too-deep',
  'rounded',
  'reserved-name',
  'broken-name',
  'broken-text',
  'unsupported-type',
  'out-of-range',
  'replaced-id'
] as const;

export const lossCount = z.object({
  rule: z.enum(LOSS_RULES),
  path: z.string(),
  count: z.int(),
  exampleId: z.string()
});

export const lossReport = lossCount.extend({ cause: z.string(), message: z.string() });

export type LossCount = z.infer<typeof lossCount>;
export type LossReport = z.infer<typeof lossReport>;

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

const address = z.object({ link: z.string().min(1), container: z.string().min(1) });

export const STORE_ROUTES = {
  /** Given `after`, it waits up to 20 s for another revision. It asks no account. */
  'stores/list': {
    request: z.object({ link: z.string().optional(), after: z.string().optional() }),
    // `now` is the service's time, so that a lag does not depend on the client's clock.
    reply: z.object({ revision: z.string(), now: z.number(), stores: z.array(storeStatus) })
  },
  'stores/estimate': { request: address, reply: storeEstimate },
  /** Starts the first copy and returns. On a store that exists it changes the settings. */
  'stores/enable': {
    request: address.extend({ settings: storeSettings.partial().default({}) }),
    reply: storeStatus
  },
  /** Returns once the store holds every change made before the request, deletes included. */
  'stores/sync': { request: address, reply: storeStatus },
  'stores/status': { request: address, reply: storeStatus },
  /** Deletes the Delta table. The reply is its last status. */
  'stores/disable': { request: address, reply: storeStatus },
  /** The newest version's Parquet files, for a reader other than Spark. */
  'stores/files': {
    request: address,
    reply: z.object({
      columns: structType,
      files: z.array(z.string()),
      warnings: z.array(z.string())
    })
  }
} as const;
