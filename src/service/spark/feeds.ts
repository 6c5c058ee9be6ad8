import { LRUCache } from 'lru-cache';
import * as z from 'zod';

import type { Format } from '../../core/catalogue/spec';
import { GesturesError } from '../../core/common/errors';
import type { JsonValue } from '../../core/common/json';
import { quoted } from '../../core/common/text';
import { readsAllVersions } from '../../core/options/combinations';
import type { IStruct } from '../../core/schema/sparktypes';
import type { IChangeOptions, IChangePage, IFeedPosition } from '../clients/client';
import { largestPage, type ISparkCall } from './call';
import { overlapping, position, stretchesBetween, type Offset, type Position } from './offsets';
import { changesToRows } from './rows';

const FEED = 'spark.cosmos.changeFeed';
const MOST_KEPT_PAGES = 32;

/** What is left for a task to read, up to a log sequence number. */
export const feedCursor = z.object({
  containerId: z.string(),
  positions: z.array(position),
  until: z.int()
});

type FeedCursor = z.infer<typeof feedCursor>;

/** Where a read starts that has no checkpoint. */
export async function findOrigin(
  call: ISparkCall,
  format: Format,
  containerId: string
): Promise<Offset> {
  const { options, client, container } = call;
  const isSpark2 =
    !options.has(`${FEED}.startFrom`) &&
    (format === 'cosmos.oltp' || options.has(`${FEED}.startFromTheBeginning`));
  const spark2Start = options.isTrue(`${FEED}.startFromTheBeginning`) ? 'Beginning' : 'Now';
  const start = isSpark2 ? spark2Start : options.get(`${FEED}.startFrom`);
  const ranges = await client.feedRanges(container);
  const positions =
    start === 'Now'
      ? await heads(call, ranges, containerId)
      : ranges.map(range => (start === 'Beginning' ? range : { ...range, since: start }));
  return { version: 1, containerId, positions };
}

/** Reads change feeds for Spark. All that a read needs is in its offsets and cursors. */
export class Feeds {
  /** The end of the next batch, or `from` itself if nothing has changed. */
  async advance(
    call: ISparkCall,
    request: { origin: Offset; from?: Offset; bound?: Offset; limited: boolean },
    signal?: AbortSignal
  ): Promise<Offset> {
    const { origin, from, bound, limited } = request;
    const { containerId, positions: starts } = from ?? origin;
    if (containerId !== origin.containerId) {
      throw new GesturesError(
        'invalid',
        `This checkpoint belongs to another container than ${quoted(call.container)}, or to an earlier one of that name. Give the stream a new checkpointLocation.`
      );
    }
    const hint = limited ? call.options.number(`${FEED}.itemCountPerTriggerHint`) : undefined;
    const reached =
      hint === undefined
        ? await heads(call, starts, containerId, signal)
        : await this._peek(call, starts, containerId, Math.ceil(hint / starts.length), signal);
    const positions = reached.map(({ min, max, after }) => {
      const lsnsOf = (others: readonly Position[]): number[] =>
        overlapping(others, { min, max }).map(other => other.after ?? 0);
      // A merged range goes on counting from the furthest of its parts.
      const bounded = bound ? Math.min(after, Math.max(...lsnsOf(bound.positions))) : after;
      return { min, max, after: Math.max(bounded, ...lsnsOf(starts)) };
    });
    if (!from) {
      return { version: 1, containerId, positions, origin: starts };
    }
    const hasChanged = stretchesBetween(starts, positions).length > 0;
    return hasChanged ? { version: 1, containerId, positions } : from;
  }

  plan(from: Offset | undefined, to: Offset): FeedCursor[] {
    return stretchesBetween(from?.positions ?? to.origin ?? [], to.positions).map(
      ({ start, until }) => ({ containerId: to.containerId, positions: [start], until })
    );
  }

  async readPage(
    call: ISparkCall,
    schema: IStruct,
    { containerId, positions: [start, ...later], until }: FeedCursor,
    signal: AbortSignal
  ): Promise<{ rows: JsonValue[]; cursor?: FeedCursor }> {
    if (!start) {
      return { rows: [] };
    }
    const key = pageKey(call, containerId, start);
    const page =
      this._peeked.get(key) ?? (await read(call, start, containerId, { reach: until, signal }));
    this._peeked.delete(key);
    const isDone = page.position.after >= until;
    const unread = page.unread.map(({ min, max }) => ({ ...start, min, max }));
    const positions = [...(isDone ? [] : [page.position]), ...unread, ...later];
    // An item that changed again since the batch was planned belongs to a later batch.
    const changes = page.changes.filter(({ lsn }) => lsn <= until);
    return {
      rows: changesToRows(call, schema, changes),
      cursor: positions.length > 0 ? { containerId, positions, until } : undefined
    };
  }

  /** Only reading tells where some number of changes end. The pages are kept, to cost RU once. */
  private _peek(
    call: ISparkCall,
    starts: readonly Position[],
    containerId: string,
    share: number,
    signal?: AbortSignal
  ): Promise<IChangePage['position'][]> {
    const peek = async (start: Position, wanted: number): Promise<IChangePage['position'][]> => {
      const page = await read(call, start, containerId, { pageSize: wanted, signal });
      const count = page.changes.length;
      if (count > 0) {
        this._peeked.set(pageKey(call, containerId, start), page);
      }
      const own =
        count > 0 && count < wanted ? peek(page.position, wanted - count) : [page.position];
      const others = page.unread.map(({ min, max }) => peek({ ...start, min, max }, wanted));
      return (await Promise.all([own, ...others])).flat();
    };
    return Promise.all(starts.map(start => peek(start, share))).then(parts => parts.flat());
  }

  private readonly _peeked = new LRUCache<string, IChangePage>({ max: MOST_KEPT_PAGES });
}

async function heads(
  call: ISparkCall,
  ranges: readonly IFeedPosition[],
  containerId: string,
  signal?: AbortSignal
): Promise<IChangePage['position'][]> {
  const parts = ranges.map(async ({ min, max }) => {
    const page = await read(call, { min, max, after: 'now' }, containerId, { pageSize: 1, signal });
    return [page.position, ...(await heads(call, page.unread, containerId, signal))];
  });
  return (await Promise.all(parts)).flat();
}

async function read(
  call: ISparkCall,
  from: IFeedPosition,
  containerId: string,
  { pageSize = Infinity, ...rest }: Partial<IChangeOptions>
): Promise<IChangePage> {
  const { client, container, options } = call;
  const page = await client.readChanges(container, from, {
    allVersions: readsAllVersions(options),
    pageSize: Math.min(pageSize, largestPage(call)),
    ...rest
  });
  if ((page.containerId ?? containerId) !== containerId) {
    throw new GesturesError(
      'conflict',
      `The container ${quoted(container)} was deleted and made again. Load it again, and give its stream a new checkpointLocation.`
    );
  }
  return page;
}

function pageKey({ options }: ISparkCall, containerId: string, start: Position): string {
  const { min, max, after, since } = start;
  return JSON.stringify([options.toRecord(), containerId, min, max, after, since]);
}
