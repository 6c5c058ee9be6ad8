import type { Container, FeedOptions, QueryIterator, SqlQuerySpec } from '@azure/cosmos';

import type { JsonValue } from '../../../core/json';
import type { IFeedRange, IPage, IPager, IQuery, IQuerySlice } from '../client';
import { statusOf } from './errors';
import { RequestScope, forSending } from './transport';

/** A physical partition, as the account knows it now. */
export interface IKeyRange extends IFeedRange {
  readonly id: string;
}

/** What a pager needs of its container. */
export interface IContainerAccess {
  /** Make SDK calls on the container, and explain their failure. */
  use<T>(calls: (container: Container) => Promise<T>): Promise<T>;
  keyRanges(options?: { refresh: boolean }): Promise<IKeyRange[]>;
}

const MAX_SPLITS_IN_A_ROW = 10;

interface ISlice extends IFeedRange {
  continuation?: string;
  iterator?: QueryIterator<JsonValue>;
}

/** A query over one feed range, which the SDK has no call for. It follows the range through splits. */
export class RangePager implements IPager {
  constructor(
    private readonly _access: IContainerAccess,
    private readonly _query: IQuery,
    private readonly _pageSize: number,
    range: IQuerySlice
  ) {
    this._slices = [{ ...range }];
  }

  get hasMore(): boolean {
    return this._slices.length > 0;
  }

  next(signal?: AbortSignal): Promise<IPage> {
    return this._access.use(async container => {
      const page = await retryingSplits(refresh => this._fetch(container, refresh, signal));
      const unread = this._slices.map(({ min, max, continuation }) => ({ min, max, continuation }));
      return { ...page, unread };
    });
  }

  private async _fetch(
    container: Container,
    refresh: boolean,
    signal?: AbortSignal
  ): Promise<IPage> {
    if (refresh || !this._slices[0]?.iterator) {
      await this._openFirstSlice(container, refresh);
    }
    const [slice] = this._slices;
    if (!slice?.iterator) {
      return { items: [], requestCharge: 0 };
    }
    const { page, continuation } = await fetchPage(slice.iterator, this._scope, signal);
    slice.continuation = continuation;
    if (!slice.iterator.hasMoreResults()) {
      this._slices.shift();
    }
    return page;
  }

  /** Cut the first slice along today's ranges. Each part resumes from the slice's own token. */
  private async _openFirstSlice(container: Container, refresh: boolean): Promise<void> {
    const [slice, ...rest] = this._slices;
    if (!slice) {
      return;
    }
    const ranges = await this._access.keyRanges({ refresh });
    const parts = sliceAlong(ranges, slice).map(({ range, slice: { min, max } }) => {
      const options: FeedOptions = {
        maxItemCount: this._pageSize,
        continuationToken: slice.continuation,
        initialHeaders: rangeHeaders(range, { min, max })
      };
      const iterator = container.items.query<JsonValue>(toSpec(this._query), options);
      return { min, max, continuation: slice.continuation, iterator };
    });
    this._slices = [...parts, ...rest];
  }

  private readonly _scope = new RequestScope();
  private _slices: ISlice[];
}

/** Make a request, and again with the ranges refreshed for as long as its range has just split. */
export async function retryingSplits<T>(request: (refresh: boolean) => Promise<T>): Promise<T> {
  for (let splits = 0; ; splits++) {
    try {
      return await request(splits > 0);
    } catch (error) {
      if (statusOf(error) !== 410 || splits === MAX_SPLITS_IN_A_ROW) {
        throw error;
      }
    }
  }
}

/** The parts of a slice, each with the physical partition that holds it. */
export function sliceAlong(
  ranges: readonly IKeyRange[],
  { min, max }: IFeedRange
): { range: IKeyRange; slice: IFeedRange }[] {
  return ranges
    .filter(range => range.min < max && min < range.max)
    .map(range => ({
      range,
      slice: { min: range.min > min ? range.min : min, max: range.max < max ? range.max : max }
    }));
}

/** The headers that aim a request at the part of a physical partition that lies in `slice`. */
export function rangeHeaders(range: IKeyRange, slice: IFeedRange): Record<string, string> {
  const isWhole = slice.min === range.min && slice.max === range.max;
  return {
    'x-ms-documentdb-partitionkeyrangeid': range.id,
    ...(!isWhole && {
      'x-ms-read-key-type': 'EffectivePartitionKeyRange',
      'x-ms-start-epk': slice.min,
      'x-ms-end-epk': slice.max
    })
  };
}

export async function fetchPage(
  iterator: QueryIterator<JsonValue>,
  scope: RequestScope,
  signal?: AbortSignal
): Promise<{ page: IPage; continuation?: string }> {
  // The SDK's types hide that both can be absent.
  const response: { resources?: JsonValue[]; continuationToken?: string } = await scope.run(
    signal,
    () => iterator.fetchNext()
  );
  const items = scope.restore(response.resources ?? []);
  return {
    page: { items, requestCharge: scope.takeCharge() },
    continuation: response.continuationToken
  };
}

export function toSpec({ text, parameters = [] }: IQuery): SqlQuerySpec {
  return { query: text, parameters: forSending(parameters) as SqlQuerySpec['parameters'] };
}
