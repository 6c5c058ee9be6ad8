import type { QueryIterator } from '@azure/cosmos';

import { GesturesError } from '../../../core/errors';
import type { JsonValue } from '../../../core/json';
import type { IPage, IPager, IQuery } from '../client';
import { MergeScope, RangeGoneError } from './merging';
import { toSpec, type IContainerAccess } from './pagers';

const MAX_RESTARTS = 3;

/**
 * A query over the whole container. The gateway serves it one range after another if it can, so a
 * preview asks no more ranges than it needs. Otherwise the SDK merges the ranges' results.
 */
export class ContainerPager implements IPager {
  constructor(
    private readonly _access: IContainerAccess,
    private readonly _query: IQuery,
    private readonly _pageSize: number,
    /** Makes the SDK read the container's ranges again. */
    private readonly _forgetRanges: () => void
  ) {}

  get hasMore(): boolean {
    return this._iterator?.hasMoreResults() ?? true;
  }

  next(signal?: AbortSignal): Promise<IPage> {
    return this._access.use(async container => {
      const iterator = (this._iterator ??= container.items.query<JsonValue>(toSpec(this._query), {
        maxItemCount: this._pageSize
      }));
      try {
        // The SDK's types hide that they can be absent.
        const reply: { resources?: JsonValue[] } = await this._scope.run(signal, () =>
          iterator.fetchNext()
        );
        const resources = reply.resources ?? [];
        this._hasDelivered ||= resources.length > 0;
        return { items: this._scope.restore(resources), requestCharge: this._scope.takeCharge() };
      } catch (error) {
        if (!(error instanceof RangeGoneError)) {
          throw error;
        }
        this._restart();
        return this.next(signal);
      }
    });
  }

  private _restart(): void {
    this._forgetRanges();
    if (this._hasDelivered || this._restarts++ === MAX_RESTARTS) {
      throw new GesturesError('conflict', 'The container split during this query. Run it again.');
    }
    this._iterator = undefined;
  }

  private readonly _scope = new MergeScope();
  private _iterator?: QueryIterator<JsonValue>;
  private _hasDelivered = false;
  private _restarts = 0;
}
