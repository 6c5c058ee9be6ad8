// A stream's place in a change feed, as Spark's checkpoint stores it. Ranges are named by their
// bounds, and the ranges that a split or a merge makes count on from their parents, so an offset
// outlives both.
import * as z from 'zod';

import { overlaps, type IFeedRange } from '../clients/client';

const bounds = z.object({ min: z.string(), max: z.string() });

/** With neither `after` nor `since`, the beginning. */
export const position = bounds.extend({ after: z.int().optional(), since: z.string().optional() });

export const offset = z.object({
  version: z.literal(1, 'This checkpoint was written by a newer Cosmos Gestures.'),
  containerId: z.string(),
  positions: z.array(position),
  /** In a stream's first offset: where its first batch starts, which Spark does not record. */
  origin: z.array(position).optional()
});

export type Position = z.infer<typeof position>;
export type Offset = z.infer<typeof offset>;

export function overlapping(positions: readonly Position[], range: IFeedRange): Position[] {
  return positions.filter(one => overlaps(one, range));
}

/** Each stretch of the feed between two offsets. */
export function stretchesBetween(
  from: readonly Position[],
  to: readonly Position[]
): { start: Position; until: number }[] {
  return to.flatMap(({ min, max, after: until = 0 }) =>
    overlapping(from, { min, max })
      .filter(({ after = 0 }) => after < until)
      .map(start => ({
        start: {
          ...start,
          min: min > start.min ? min : start.min,
          max: max < start.max ? max : start.max
        },
        until
      }))
  );
}
