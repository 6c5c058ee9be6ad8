import * as z from 'zod';

import type { JsonValue } from '../../core/common/json';
import { savedSchema } from '../../core/store/shaper';

/** What sync needs in order to resume. It is saved in the same commit as the rows. */
export const syncState = z.object({
  version: z.literal(1),
  containerId: z.string(),
  schema: savedSchema,
  /** In the source's own terms. */
  position: z.custom<JsonValue>(),
  /** Whether the first copy is whole. */
  copied: z.boolean(),
  seesDeletes: z.boolean(),
  /** Whether deletes may have been missed, so that keys must be compared. */
  mustCompare: z.boolean()
});

export type SyncState = z.infer<typeof syncState>;
