import type { Container, SqlQuerySpec } from '@azure/cosmos';

import type { JsonValue } from '../../../core/json';
import type { IFeedRange, IPage, IPager, IQuery, IQuerySlice } from '../client';
import { requestDocuments } from './documents';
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

/** A query over one feed range, which the SDK has no call for. It follows the range through splits. */
export class RangePager implements IPager {
  constructor(
    private readonly _access: IContainerAccess,
    private readonly _query: IQuery,
    private readonly _pageSize: number,
    range: IQuerySlice
  ) {
    this._slices = [range];
  }

  get hasMore(): boolean {
    return this._slices.length > 0;
  }

  next(signal?: AbortSignal): Promise<IPage> {
    return this._access.use(async container => {
      const items = await retryingSplits(refresh => this._fetch(container, refresh, signal));
      return { items, requestCharge: this._scope.takeCharge(), unread: this._slices };
    });
  }

  private async _fetch(
    container: Container,
    refresh: boolean,
    signal?: AbortSignal
  ): Promise<JsonValue[]> {
    const [next, ...later] = this._slices;
    const [first, ...others] = next
      ? sliceAlong(await this._access.keyRanges({ refresh }), next)
      : [];
    if (!next || !first) {
      this._slices = later;
      return [];
    }
    const options = {
      maxItemCount: this._pageSize,
      continuationToken: next.continuation,
      initialHeaders: rangeHeaders(first.range, first.slice)
    };
    const { result = [], headers } = await this._scope.run(signal, () =>
      requestDocuments(container, options, toSpec(this._query))
    );
    const continuation = headers?.['x-ms-continuation'];
    this._slices = [
      ...(continuation && typeof continuation === 'string'
        ? [{ ...first.slice, continuation }]
        : []),
      // After a split, each of the other parts resumes from the whole slice's token.
      ...others.map(({ slice }) => ({ ...next, ...slice })),
      ...later
    ];
    return this._scope.restore(result);
  }

  private readonly _scope = new RequestScope();
  private _slices: readonly IQuerySlice[];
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

export function toSpec({ text, parameters = [] }: IQuery): SqlQuerySpec {
  return { query: text, parameters: forSending(parameters) as SqlQuerySpec['parameters'] };
}
