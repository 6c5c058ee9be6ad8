// A batch read of a container. The cursor holds all its state, so it outlives this process.
import * as z from 'zod';

import type { JsonValue } from '../../core/common/json';
import { hasPlainColumns } from '../../core/spark/plain';
import { scanQuery, type IScan } from '../../core/spark/pushdown';
import type { IFeedRange } from '../clients/client';
import { largestPage, type ISparkCall } from './call';
import { isStrict, toRows } from './rows';

/** Spark does not tell a V1 source about a LIMIT, so a glance at ten rows is kept cheap this way. */
const FIRST_PAGE = 100;
/** The account ends a page at 4 MB in any case. */
const BULK_PAGE = 5000;
const COUNT = { text: 'SELECT VALUE COUNT(1) FROM c' };

/** What is left for a task to read: one feed range, or its parts once it has split. */
export const scanCursor = z.array(
  z.object({
    min: z.string(),
    max: z.string(),
    continuation: z.string().optional(),
    /** In a read of no columns: how many rows the first page gave. */
    counted: z.int().optional()
  })
);

type ScanCursor = z.infer<typeof scanCursor>;

export interface IScanRequest extends IScan {
  readonly cursor: ScanCursor;
  /** The reader takes a `body` or a `count` in place of rows. */
  readonly unparsed?: boolean;
  /** The reader is past a glance, and so will probably want every row. */
  readonly bulk?: boolean;
}

export interface IScanPage {
  readonly rows: JsonValue[];
  readonly body?: readonly Buffer[];
  /** So many rows of no columns. */
  readonly count?: number;
  readonly cursor?: ScanCursor;
}

export async function planScan({ client, container }: ISparkCall): Promise<ScanCursor[]> {
  return (await client.feedRanges(container)).map(range => [range]);
}

export async function readScanPage(
  call: ISparkCall,
  scan: IScanRequest,
  signal: AbortSignal
): Promise<IScanPage> {
  const { options, client, container } = call;
  const { schema, unparsed = false, bulk = false } = scan;
  const [feedRange, ...later] = scan.cursor;
  const before = (unread: ScanCursor) =>
    unread.length + later.length > 0 ? [...unread, ...later] : undefined;
  const customQuery = options.get('spark.cosmos.read.customQuery');
  const onlyCounts =
    unparsed && scan.pruned && schema.fields.length === 0 && customQuery === undefined;
  if (onlyCounts && feedRange && (bulk || feedRange.counted !== undefined)) {
    const count = (await countItems(call, feedRange, signal)) - (feedRange.counted ?? 0);
    return { rows: [], count: Math.max(count, 0), cursor: before([]) };
  }

  // A filter could hide the very item that a strict read must fail on.
  const query =
    customQuery === undefined
      ? scanQuery(isStrict(call) ? { ...scan, filters: [] } : scan)
      : { text: customQuery };
  const largest = largestPage(call, bulk ? BULK_PAGE : undefined);
  const pager = client.query(container, query, {
    pageSize: bulk || feedRange?.continuation ? largest : Math.min(largest, FIRST_PAGE),
    feedRange,
    unparsed: unparsed && !onlyCounts && hasPlainColumns(schema)
  });
  const { items, body, unread = [] } = await pager.next(signal);
  const rest =
    onlyCounts && feedRange && unread.length > 0
      ? [{ ...feedRange, counted: items.length }]
      : [...unread];
  return { rows: toRows(call, schema, items), body, cursor: before(rest) };
}

async function countItems(
  { client, container }: ISparkCall,
  feedRange: IFeedRange,
  signal: AbortSignal
): Promise<number> {
  const pager = client.query(container, COUNT, { pageSize: BULK_PAGE, feedRange });
  let count = 0;
  while (pager.hasMore) {
    const { items } = await pager.next(signal);
    count += items.reduce<number>((sum, part) => sum + z.int().parse(part), 0);
  }
  return count;
}
