import { LRUCache } from 'lru-cache';

import { stringifyJson } from '../common/json';
import type { ISource } from '../storage/source';
import { Holding, MAX_STEPS, allow, spend, stepsLeft } from '../values/work';
import { Collector } from './collector';
import type { ICompiledQuery } from './compiler';
import { comparator, sizeOfKeys, sortKey, type IRank } from './ranks';
import { forEachEntry, resultText } from './scan';

/** All of a query's results, in order. One without its text is made from its item when read. */
export interface IOrder {
  readonly ranks: readonly (IRank & { readonly result?: string })[];
  /** The size of the items that went into the texts. */
  readonly matchedBytes: number;
  readonly heldBytes: number;
}

const MAX_CACHED_ORDERS = 32;
const MAX_CACHED_BYTES = 256 * 1024 * 1024;
const BYTES_PER_GROUP_STEP = 2;

/** Sorts and groups. Later pages reuse the first one's work until the items change. */
export class Sorter {
  /** The order of a query that sorts, groups or deduplicates. */
  order(query: ICompiledQuery, source: ISource, resumes: boolean): Promise<IOrder> {
    const isPlain = query.isFlat && !query.grouping && !query.syntax.distinct && !query.varies;
    return this._cached(query, source, resumes, isPlain ? rankItems : collect);
  }

  /** The results of a subquery in FROM as a source, each in an array of one. */
  async results(query: ICompiledQuery, source: ISource, resumes: boolean): Promise<ISource> {
    const { ranks } = await this._cached(query, source, resumes, collect);
    const end = Math.min(query.end, ranks.length);
    const version = `results of ${source.version()}`;
    const read = (serial: number): string => `[${ranks[serial]?.result ?? ''}]`;
    return {
      *scan(after) {
        for (let serial = after ? after.serial + 1 : query.start; serial < end; serial++) {
          yield { serial, body: read(serial) };
        }
      },
      read,
      version: () => version
    };
  }

  private async _cached(
    query: ICompiledQuery,
    source: ISource,
    resumes: boolean,
    make: typeof collect
  ): Promise<IOrder> {
    const name = stringifyJson(query.spec) + source.version();
    const cached = this._orders.get(name);
    if (cached && (resumes || !query.varies)) {
      return cached;
    }
    const order = await make(query, source);
    this._orders.set(name, order);
    return order;
  }

  private readonly _orders = new LRUCache<string, IOrder>({
    max: MAX_CACHED_ORDERS,
    maxSize: MAX_CACHED_BYTES,
    // The newest order always fits.
    sizeCalculation: ({ heldBytes }) => Math.min(Math.ceil(heldBytes) + 1, MAX_CACHED_BYTES)
  });
}

/** For a plain ORDER BY, which need keep only the keys. */
async function rankItems(query: ICompiledQuery, source: ISource): Promise<IOrder> {
  const ranks: IRank[] = [];
  const holding = new Holding();
  await forEachEntry(query, source, (row, { serial }) => {
    if (query.passes(row)) {
      const keys = query.sortKeys.map(key => sortKey(key(row)));
      holding.add(sizeOfKeys(keys));
      ranks.push({ serial, keys });
    }
  });
  return { ranks: ranks.sort(comparator(query.syntax)), matchedBytes: 0, heldBytes: holding.bytes };
}

async function collect(query: ICompiledQuery, source: ISource): Promise<IOrder> {
  allow(MAX_STEPS);
  const collector = new Collector(query, resultText);
  let matchedBytes = 0;
  await forEachEntry(
    { ...query, readsItems: query.readsItems || query.returnsItems },
    source,
    (row, { serial, body }) => {
      matchedBytes += collector.add(row, serial) ? body.length : 0;
    },
    () => !query.collects && collector.size >= query.end
  );
  // The groups share steps in proportion to their size, and none gets more than an item would.
  let reserve = collector.holding.bytes / BYTES_PER_GROUP_STEP;
  allow(MAX_STEPS);
  const results = collector.finish([], () => {
    const refill = Math.min(reserve, MAX_STEPS - stepsLeft());
    reserve -= refill;
    allow(stepsLeft() + refill);
    spend(query.stepsPerRow);
  });
  const ranks = results.sort(comparator(query.syntax));
  return { ranks, matchedBytes, heldBytes: collector.holding.bytes };
}
