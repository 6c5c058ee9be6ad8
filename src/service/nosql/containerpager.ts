import { hash } from 'node:crypto';

import type { QueryIterator } from '@azure/cosmos';

import { GesturesError } from '../../core/common/errors';
import { stringifyJson, type JsonValue } from '../../core/common/json';
import type { IFeedRange, IPage, IPager, IQuery } from '../clients/client';
import { Retries } from '../clients/retries';
import type { IContainerAccess } from './container';
import { toSpec } from './documents';
import { statusOf } from './errors';
import { MergeScope, RangeGoneError } from './merging';

/** A gateway refuses long headers. Past this, the SDK asks each range with its own token. */
const LONGEST_SESSION_HEADER = 4000;

/** One run of the query, from its first result. */
interface IRun {
  readonly scope: MergeScope;
  readonly iterator: QueryIterator<JsonValue>;
  readonly results: Digest;
}

/**
 * A query over the whole container. The gateway serves it one range after another if it can, so a
 * preview asks no more ranges than it needs. Otherwise the SDK merges the ranges' results.
 *
 * The SDK cannot follow a range that splits, so the query then runs again, past what it has given.
 */
export class ContainerPager implements IPager {
  /** @param _slice Merge the results of this part of the container alone. */
  constructor(
    private readonly _open: () => Promise<IContainerAccess>,
    private readonly _query: IQuery,
    private readonly _pageSize: number,
    private readonly _slice?: IFeedRange
  ) {}

  get hasMore(): boolean {
    return this._run?.iterator.hasMoreResults() ?? true;
  }

  async next(signal?: AbortSignal): Promise<IPage> {
    const access = await this._open();
    const retries = new Retries(signal);
    return access.call(async () => {
      for (let requestCharge = 0; ;) {
        const run = (this._run ??= await this._start(access, signal));
        try {
          const items = await this._nextUnseen(run, signal);
          return { items, requestCharge: requestCharge + run.scope.takeCharge() };
        } catch (error) {
          if (!(error instanceof RangeGoneError) && statusOf(error) !== 410) {
            throw error;
          }
          requestCharge += run.scope.takeCharge();
          this._run = undefined;
          if (!(await retries.waitOut())) {
            throw changedMeanwhile();
          }
          access.ranges.forget();
        }
      }
    });
  }

  private async _start(access: IContainerAccess, signal?: AbortSignal): Promise<IRun> {
    const { session, ranges } = access;
    const header = session.isEmpty ? '' : session.headerFor(await ranges.get(signal));
    const iterator = access.reopen().items.query<JsonValue>(toSpec(this._query), {
      maxItemCount: this._pageSize,
      forceQueryPlan: this._slice !== undefined || header.length > LONGEST_SESSION_HEADER
    });
    return { scope: new MergeScope(access, this._slice), iterator, results: new Digest() };
  }

  private async _nextUnseen(run: IRun, signal?: AbortSignal): Promise<JsonValue[]> {
    const { scope, iterator, results } = run;
    const given = this._given;
    for (;;) {
      // The SDK's types hide that they can be absent.
      const reply: { resources?: JsonValue[] } = await scope.run(signal, () =>
        iterator.fetchNext()
      );
      const items = scope.restore(reply.resources ?? []);
      results.add(items.splice(0, given.count - results.count));
      if (results.count < given.count && iterator.hasMoreResults()) {
        continue;
      }
      if (!results.equals(given)) {
        throw changedMeanwhile();
      }
      results.add(items);
      this._given = results.copy();
      return items;
    }
  }

  private _run?: IRun;
  private _given = new Digest();
}

/** Tells whether two lists have the same values, in any order, without keeping them. */
class Digest {
  constructor(
    public count = 0,
    private _sum = 0n
  ) {}

  add(values: readonly JsonValue[]): void {
    this.count += values.length;
    for (const value of values) {
      this._sum += hash('sha1', stringifyJson(value), 'buffer').readBigUInt64BE();
    }
  }

  equals(other: Digest): boolean {
    return this.count === other.count && this._sum === other._sum;
  }

  copy(): Digest {
    return new Digest(this.count, this._sum);
  }
}

function changedMeanwhile(): GesturesError {
  return new GesturesError(
    'conflict',
    'The container split or merged during this query, which cannot go on from where it was. Run it again.'
  );
}
