// A batch read of a container. The cursor holds all its state, so it outlives this process.
import * as z from 'zod';

import type { JsonValue } from '../../core/common/json';
import { scanQuery, type IScan } from '../../core/spark/pushdown';
import { largestPage, type ISparkCall } from './call';
import { isStrict, toRows } from './rows';

/** Spark does not tell a V1 source about a LIMIT, so a glance at ten rows is kept cheap this way. */
const FIRST_PAGE = 100;

/** What is left for a task to read: one feed range, or its parts once it has split. */
export const scanCursor = z.array(
  z.object({ min: z.string(), max: z.string(), continuation: z.string().optional() })
);

type ScanCursor = z.infer<typeof scanCursor>;

export async function planScan({ client, container }: ISparkCall): Promise<ScanCursor[]> {
  return (await client.feedRanges(container)).map(range => [range]);
}

export async function readScanPage(
  call: ISparkCall,
  scan: IScan,
  [feedRange, ...later]: ScanCursor,
  signal: AbortSignal
): Promise<{ rows: JsonValue[]; cursor?: ScanCursor }> {
  const { options, client, container } = call;
  const customQuery = options.get('spark.cosmos.read.customQuery');
  // A filter could hide the very item that a strict read must fail on.
  const query =
    customQuery === undefined
      ? scanQuery(isStrict(call) ? { ...scan, filters: [] } : scan)
      : { text: customQuery };
  const largest = largestPage(call);
  const pageSize = feedRange?.continuation ? largest : Math.min(largest, FIRST_PAGE);
  const pager = client.query(container, query, { pageSize, feedRange });
  const { items, unread = [] } = await pager.next(signal);
  const cursor = [...unread, ...later];
  return { rows: toRows(call, scan.schema, items), cursor: cursor.length > 0 ? cursor : undefined };
}
