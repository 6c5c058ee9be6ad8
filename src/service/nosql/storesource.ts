import assert from 'node:assert';

import * as z from 'zod';

import { GesturesError } from '../../core/common/errors';
import { keyColumns, keyPathSegments, valueAt } from '../../core/common/itemrules';
import {
  isJsonObject,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../core/common/json';
import { field, struct } from '../../core/schema/sparktypes';
import { scanQuery } from '../../core/spark/pushdown';
import {
  EVERY_ITEM,
  type IChange,
  type IChangeOptions,
  type IChangePage,
  type IFeedPosition,
  type INoSqlClient,
  type IPage,
  type IQuery
} from '../clients/client';
import type { Meter } from '../clients/meter';
import {
  ContainerReplaced,
  type IChangeReader,
  type IChangeStep,
  type IMeasurement,
  type IStoreChange,
  type IStoreSource
} from '../clients/storesource';
import { MergedFeed } from './mergedfeed';

const SAMPLE_SIZE = 200;
/** A poll from now may be cheaper than one from a position, which costs at least this. */
const LEAST_CHARGE = 1;

const positions = z.array(
  z.object({ min: z.string(), max: z.string(), after: z.int().optional() })
);

const savedPosition = z.object({
  /** In the latest-version feed, which never expires. It makes the first copy. */
  latest: positions,
  /** In the feed of all versions and deletes, where the account has one. */
  allVersions: positions.optional(),
  /** Whether the first feed must be read to its end before the second takes over. */
  catchingUp: z.boolean()
});

/**
 * A container of the NoSQL API as a store's source. Each read holds the session, so none comes from
 * a replica that is behind an earlier one: a key that a scan lacks has really been deleted.
 */
export class NoSqlSource implements IStoreSource {
  static async connect(client: INoSqlClient, container: string): Promise<NoSqlSource> {
    const { id, partitionKey } = await client.identifyContainer(container);
    return new NoSqlSource(client, container, id, partitionKey);
  }

  private constructor(
    private readonly _client: INoSqlClient,
    private readonly _container: string,
    readonly containerId: string,
    private readonly _keyPaths: readonly string[]
  ) {
    this._segments = _keyPaths.map(keyPathSegments);
  }

  async open(position: JsonValue | undefined, meter: Meter): Promise<IChangeReader> {
    const saved = savedPosition.optional().parse(position);
    await this._awaitReplicas([...(saved?.latest ?? []), ...(saved?.allVersions ?? [])], meter);
    const latest = this._feed(saved?.latest ?? (await this._ranges()), false, meter);
    let allVersions = saved
      ? saved.allVersions && this._feed(saved.allVersions, true, meter)
      : await this._allVersionsFromNow(meter);
    let catchingUp = saved?.catchingUp ?? true;
    // The account may have gained the feed since the position was saved.
    let mustProbe = saved !== undefined;

    const next = async (): Promise<IChangeStep | undefined> => {
      if (mustProbe && !allVersions) {
        allVersions = await this._allVersionsFromNow(meter);
        if (allVersions) {
          // It starts now. Earlier writes come from the other feed, and deletes from a comparison.
          catchingUp = true;
          return { changes: [], missedDeletes: true };
        }
      }
      mustProbe = false;
      let changes = catchingUp || !allVersions ? await latest.next() : undefined;
      if (!changes && allVersions) {
        catchingUp = false;
        try {
          changes = await allVersions.next();
        } catch (error) {
          if (!isRefusal(error)) {
            throw error;
          }
          // Its position is older than the account keeps changes for.
          allVersions = await this._allVersionsFromNow(meter);
          catchingUp = true;
          return { changes: [], missedDeletes: true };
        }
      }
      return changes && { changes: changes.map(change => this._toStoreChange(change)) };
    };
    return {
      next,
      rescan: () => void (mustProbe = true),
      get position() {
        const now = { latest: latest.positions, allVersions: allVersions?.positions, catchingUp };
        return JSON.parse(JSON.stringify(now)) as JsonValue;
      },
      get seesDeletes() {
        return allVersions !== undefined;
      }
    };
  }

  async *liveKeys(meter: Meter): AsyncIterable<readonly string[]> {
    const query = this._keysQuery();
    for (const feedRange of await this._ranges()) {
      const options = { pageSize: meter.pageSize(1), feedRange, holdSession: true };
      const pager = this._client.query(this._container, query, options);
      while (pager.hasMore) {
        const { items } = await meter.request(signal => pager.next(signal));
        yield items.filter(isJsonObject).map(item => this._keyOf(item));
      }
    }
    // The keys of a new container of the same name would empty the store.
    if ((await this._client.identifyContainer(this._container)).id !== this.containerId) {
      throw new ContainerReplaced();
    }
  }

  async measure(): Promise<IMeasurement> {
    const firstPage = async (query: IQuery) => {
      const pager = this._client.query(this._container, query, { pageSize: SAMPLE_SIZE });
      let page = await pager.next();
      while (page.items.length === 0 && pager.hasMore) {
        page = await pager.next();
      }
      return page;
    };
    const [count, sample, ranges] = await Promise.all([
      firstPage({ text: 'SELECT VALUE COUNT(1) FROM c' }),
      firstPage(EVERY_ITEM),
      this._ranges()
    ]);
    const items = Number(count.items[0] ?? 0);
    const scaleOf = (page: IPage): number => items / Math.max(page.items.length, 1);
    const { charge, seesDeletes } = await pollOnce(this._client, this._container, ranges);
    const poll = charge * ranges.length;
    const keys = seesDeletes ? undefined : await firstPage(this._keysQuery());
    // Even a range with no items charges for the query.
    const comparison = keys ? Math.max(keys.requestCharge * scaleOf(keys), poll) : 0;
    return {
      items,
      requestUnits: sample.requestCharge * scaleOf(sample),
      bytes: Buffer.byteLength(stringifyJson(sample.items)) * scaleOf(sample),
      upkeep: { poll, rescan: 0, comparison }
    };
  }

  private _keysQuery(): IQuery {
    const schema = struct(keyColumns(this._keyPaths).map(name => field(name, 'string')));
    return scanQuery({ schema, pruned: true, filters: [] });
  }

  private _ranges(): Promise<IFeedPosition[]> {
    return this._client.feedRanges(this._container);
  }

  /** A session does not outlive the process, so it is first brought up to what the store holds. */
  private async _awaitReplicas(saved: z.infer<typeof positions>, meter: Meter): Promise<void> {
    const waits = saved.map(async ({ min, max, after: reach }) => {
      const options = { allVersions: false, pageSize: 1, reach };
      const { unread } = await this._read({ min, max, after: 'now' }, options, meter);
      await this._awaitReplicas(
        unread.map(part => ({ ...part, after: reach })),
        meter
      );
    });
    await Promise.all(waits);
  }

  private _feed(from: readonly IFeedPosition[], allVersions: boolean, meter: Meter): MergedFeed {
    return new MergedFeed(from, (position, lanes) =>
      this._read(position, { allVersions, pageSize: meter.pageSize(lanes) }, meter)
    );
  }

  private async _read(
    from: IFeedPosition,
    options: IChangeOptions,
    meter: Meter
  ): Promise<IChangePage> {
    const page = await meter.request(signal =>
      this._client.readChanges(this._container, from, { ...options, holdSession: true, signal })
    );
    if ((page.containerId ?? this.containerId) !== this.containerId) {
      throw new ContainerReplaced();
    }
    return page;
  }

  /** Nothing where the account has no such feed, which takes continuous backup and an opt-in. */
  private async _allVersionsFromNow(meter: Meter): Promise<MergedFeed | undefined> {
    const now = (await this._ranges()).map(range => ({ ...range, after: 'now' as const }));
    const feed = this._feed(now, true, meter);
    try {
      await feed.next();
      return feed;
    } catch (error) {
      if (isRefusal(error)) {
        return undefined;
      }
      throw error;
    }
  }

  private _toStoreChange({ item, isDelete }: IChange): IStoreChange {
    return { key: this._keyOf(item), item: isDelete ? undefined : item };
  }

  /** The account tells an absent key from null, and compares numbers as doubles. */
  private _keyOf(item: IJsonObject): string {
    const parts = this._segments
      .map(segments => valueAt(item, segments))
      .map(part => (part === undefined ? {} : typeof part === 'bigint' ? Number(part) : part));
    return JSON.stringify([item.id, ...parts]);
  }

  private readonly _segments: string[][];
}

/** Poll one range of the best feed that the container has. */
export async function pollOnce(
  client: INoSqlClient,
  container: string,
  [range]: readonly IFeedPosition[]
): Promise<{ charge: number; seesDeletes: boolean }> {
  assert(range);
  const poll = async (allVersions: boolean) => {
    const now = { ...range, after: 'now' as const };
    const page = await client.readChanges(container, now, { allVersions, pageSize: 1 });
    return { charge: Math.max(page.requestCharge, LEAST_CHARGE), seesDeletes: allVersions };
  };
  return poll(true).catch((error: unknown) => {
    if (!isRefusal(error)) {
      throw error;
    }
    return poll(false);
  });
}

function isRefusal(error: unknown): boolean {
  return error instanceof GesturesError && error.code === 'invalid';
}
