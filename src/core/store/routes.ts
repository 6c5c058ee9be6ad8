// The analytical store's part of the service's contract.
import * as z from 'zod';

import { structType } from './columns';
import { storeEstimate, storeSettings, storeStatus } from './status';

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
