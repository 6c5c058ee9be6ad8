import { Signal, type ISignal } from '@lumino/signaling';

import { GesturesError, messageOf } from '../../core/common/errors';
import type { StreamStatus } from '../../core/contract/kernel';
import type { ReplyOf } from '../../core/contract/routes';
import type { Loadable } from '../common/loadable';
import { LongPoll } from '../common/longpoll';
import type { IServiceClient } from '../common/tokens';

/** The running streams of every kernel, followed only while something shows them. */
export class StreamsModel {
  constructor(client: IServiceClient) {
    this._client = client;
    this._poll = new LongPoll({
      name: 'cosmos-gestures:streams',
      request: (after, signal) => client.request('streams/list', { after }, signal),
      onReply: ({ streams }) => {
        this._streams = { status: 'ready', value: streams };
        this._stopping = new Set(streams.map(({ id }) => id).filter(id => this._stopping.has(id)));
        this._changed.emit();
      },
      onFailure: error => {
        this._streams = { status: 'failed', message: messageOf(error) };
        this._changed.emit();
      },
      onIdle: () => {
        this._streams = { status: 'loading' };
      }
    });
  }

  get changed(): ISignal<this, void> {
    return this._changed;
  }

  get streams(): Loadable<readonly StreamStatus[]> {
    return this._streams;
  }

  /** Whether a stream was asked to stop and still runs. */
  isStopping(id: string): boolean {
    return this._stopping.has(id);
  }

  /** Keep `streams` current until the returned function is called. */
  watch(): () => void {
    return this._poll.watch();
  }

  /** Ask a stream's kernel to stop it. A stream that has ended already is no failure. */
  async stop(id: string): Promise<void> {
    this._stopping.add(id);
    this._changed.emit();
    try {
      await this._client.request('streams/stop', { id });
    } catch (error) {
      this._stopping.delete(id);
      this._changed.emit();
      if (!(error instanceof GesturesError && error.code === 'not-found')) {
        throw error;
      }
    }
  }

  private _streams: Loadable<readonly StreamStatus[]> = { status: 'loading' };
  private _stopping = new Set<string>();
  private readonly _client: IServiceClient;
  private readonly _poll: LongPoll<ReplyOf<'streams/list'>>;
  private readonly _changed = new Signal<this, void>(this);
}
