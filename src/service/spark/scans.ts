// A batch read of a container. The cursor holds all its state, so it outlives this process.
import * as z from 'zod';

import type { JsonValue } from '../../core/json';
import { scanQuery, type IScan } from '../../core/spark/pushdown';
import { isStrict, toRows } from './rows';
import { largestPage, type IUse } from './use';

/** Spark does not tell a V1 source about a LIMIT, so a glance at ten rows is kept cheap this way. */
const FIRST_PAGE = 100;

/** What is left for a task to read: one feed range, or its parts once it has split. */
export const scanCursor = z.array(
  z.object({ min: z.string(), max: z.string(), continuation: z.string().optional() })
);

type ScanCursor = z.infer<typeof scanCursor>;

export async function planScan({ client, container }: IUse): Promise<ScanCursor[]> {
  return (await client.feedRanges(container)).map(range => [range]);
}

export async function readScanPage(
  use: IUse,
  scan: IScan,
  [feedRange, ...later]: ScanCursor,
  signal: AbortSignal
): Promise<{ rows: JsonValue[]; cursor?: ScanCursor }> {
  const { options, client, container } = use;
  const customQuery = options.get('spark.cosmos.read.customQuery');
  // A filter could hide the very item that a strict read must fail on.
  const query =
    customQuery === undefined
      ? scanQuery(isStrict(use) ? { ...scan, filters: [] } : scan)
      : { text: customQuery };
  const largest = largestPage(use);
  const pageSize = feedRange?.continuation ? largest : Math.min(largest, FIRST_PAGE);
  const pager = client.query(container, query, { pageSize, feedRange });
  const { items, unread = [] } = await pager.next(signal);
  const cursor = [...unread, ...later];
  return { rows: toRows(use, scan.schema, items), cursor: cursor.length > 0 ? cursor : undefined };
}
