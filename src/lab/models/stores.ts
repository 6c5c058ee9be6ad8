import { Signal, type ISignal } from '@lumino/signaling';

import type { ContainerAddress, ReplyOf } from '../../core/contract/routes';
import type { StoreStatus } from '../../core/contract/stores';
import { LongPoll } from '../common/longpoll';
import type { IServiceClient } from '../common/tokens';

export interface IStoreEntry extends StoreStatus {
  /** Milliseconds since it last held every change. Absent until its first copy is whole. */
  readonly lag?: number;
  /** Whether a Sync now from this page is under way. */
  readonly isSyncRequested: boolean;
}

/** The analytical stores, followed only while something shows them. That costs no RU. */
export class StoresModel {
  constructor(client: IServiceClient) {
    this._client = client;
    this._poll = new LongPoll({
      name: 'cosmos-gestures:stores',
      request: (after, signal) => client.request('stores/list', { after }, signal),
      onReply: ({ stores, now }) => {
        this._statuses = stores;
        this._now = now;
        this._changed.emit();
      },
      onFailure: () => {
        // A store must not go on looking current when nothing may be syncing it.
        this._statuses = [];
        this._changed.emit();
      }
    });
  }

  get changed(): ISignal<this, void> {
    return this._changed;
  }

  /** The stores as last seen. There are none while the service does not answer. */
  get stores(): IStoreEntry[] {
    return this._statuses.map(status => ({
      ...status,
      lag: status.caughtUpAt === undefined ? undefined : Math.max(this._now - status.caughtUpAt, 0),
      isSyncRequested: [...this._syncs].some(address => Private.isSame(address, status))
    }));
  }

  find(address: ContainerAddress): IStoreEntry | undefined {
    return this.stores.find(store => Private.isSame(store, address));
  }

  /** Keep `stores` current until the returned function is called. */
  watch(): () => void {
    return this._poll.watch();
  }

  /** Resolves once the store holds every change, deletes included. */
  async sync({ link, container }: ContainerAddress): Promise<StoreStatus> {
    const request = { link, container };
    this._syncs.add(request);
    this._changed.emit();
    try {
      return await this._client.request('stores/sync', request);
    } finally {
      this._syncs.delete(request);
      this._changed.emit();
    }
  }

  private _statuses: readonly StoreStatus[] = [];
  private _now = 0;
  private readonly _syncs = new Set<ContainerAddress>();
  private readonly _client: IServiceClient;
  private readonly _poll: LongPoll<ReplyOf<'stores/list'>>;
  private readonly _changed = new Signal<this, void>(this);
}

namespace Private {
  export function isSame(a: ContainerAddress, b: ContainerAddress): boolean {
    return a.link === b.link && a.container === b.container;
  }
}
