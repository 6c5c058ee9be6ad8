import type { Container } from '@azure/cosmos';

import type { JsonValue } from '../../core/common/json';
import type {
  IFeedRange,
  IPage,
  IPager,
  IQuery,
  IQueryOptions,
  IQuerySlice
} from '../clients/client';
import type { IContainerAccess } from './container';
import { ContainerPager } from './containerpager';
import { requestDocuments, requestPlan } from './documents';
import { sliceAlong } from './keyranges';
import { combinesItems } from './merging';
import { RequestScope, UnparsedScope } from './scope';
import { SESSION_HEADER } from './session';

const MERGED_PAGE_SIZE = 1000;
/** Spares most queries the request for a plan. */
const MAY_COMBINE = /\b(DISTINCT|GROUP)\b|\b(COUNT|COUNTIF|SUM|AVG|MIN|MAX|MAKELIST|MAKESET)\s*\(/i;

/** A query over one feed range, which the SDK has no call for. It follows splits and merges. */
export class RangePager implements IPager {
  constructor(
    private readonly _open: () => Promise<IContainerAccess>,
    private readonly _query: IQuery,
    private readonly _options: IQueryOptions,
    range: IQuerySlice
  ) {
    this._slices = [range];
  }

  get hasMore(): boolean {
    return this._slices.length > 0;
  }

  async next(signal?: AbortSignal): Promise<IPage> {
    const [next, ...later] = this._slices;
    if (!next) {
      return { items: [], requestCharge: 0, unread: [] };
    }
    const access = await this._open();
    const page = await access.call(container => this._read(access, container, next, signal));
    this._slices = [...page.unread, ...later];
    return { ...page, unread: this._slices };
  }

  private _read(
    access: IContainerAccess,
    container: Container,
    from: IQuerySlice,
    signal?: AbortSignal
  ): Promise<IPage & Required<Pick<IPage, 'unread'>>> {
    const mayCombine = MAY_COMBINE.test(this._query.text);
    const unparsed = this._options.unparsed && !mayCombine ? new UnparsedScope(access) : undefined;
    const scope = unparsed ?? new RequestScope(access);
    return access.ranges.follow(signal, async ranges => {
      const [first, ...others] = sliceAlong(ranges, from);
      const { pageSize, holdSession } = this._options;
      const options = { maxItemCount: pageSize, continuationToken: from.continuation };
      const { result = [], headers } = await scope.run(signal, () =>
        requestDocuments(container, access, first, options, this._query)
      );
      if (holdSession) {
        access.session.record(first.range, headers?.[SESSION_HEADER]);
      }
      const token = headers?.['x-ms-continuation'];
      const rest =
        token && typeof token === 'string' ? [{ ...first.slice, continuation: token }] : [];
      // After a split, each of the other parts resumes from the whole slice's token.
      const unread = others.map(({ slice }) => ({ ...from, ...slice }));
      const mayBeInParts = rest.length > 0 && !from.continuation && mayCombine;
      if (
        mayBeInParts &&
        combinesItems(await scope.run(signal, () => requestPlan(container, this._query)))
      ) {
        const { items, requestCharge } = await this._readMerged(first.slice, signal);
        return { items, requestCharge: requestCharge + scope.takeCharge(), unread };
      }
      const body = unparsed?.takeBody();
      return {
        items: scope.restore(result),
        ...(body && { body }),
        requestCharge: scope.takeCharge(),
        unread: [...rest, ...unread]
      };
    });
  }

  /** A page ends after five seconds, so one group or distinct value can be on several pages. */
  private async _readMerged(slice: IFeedRange, signal?: AbortSignal): Promise<IPage> {
    const pager = new ContainerPager(this._open, this._query, MERGED_PAGE_SIZE, slice);
    const pages: JsonValue[][] = [];
    let requestCharge = 0;
    while (pager.hasMore) {
      const page = await pager.next(signal);
      pages.push(page.items);
      requestCharge += page.requestCharge;
    }
    return { items: pages.flat(), requestCharge };
  }

  private _slices: readonly IQuerySlice[];
}
