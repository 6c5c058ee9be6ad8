import { Poll } from '@lumino/polling';

interface ILongPollOptions<Reply> {
  readonly name: string;
  /** Resolves when there is another revision than `after`. */
  readonly request: (after: string | undefined, signal: AbortSignal) => Promise<Reply>;
  readonly onReply: (reply: Reply) => void;
  readonly onFailure: (error: unknown) => void;
  /** Called when the last watcher has left. */
  readonly onIdle?: () => void;
}

/** Follows something in the service, but only while it is watched and the page is in view. */
export class LongPoll<Reply extends { readonly revision: string }> {
  constructor(options: ILongPollOptions<Reply>) {
    this._options = options;
    this._poll = new Poll({
      name: options.name,
      auto: false,
      // Each request waits for a change, so the interval only spaces out a burst of them.
      frequency: { interval: 250, backoff: true, max: 15_000 },
      standby: 'when-hidden',
      factory: () => this._fetch()
    });
  }

  /** Keep following until the returned function is called. */
  watch(): () => void {
    const watcher = {};
    this._watchers.add(watcher);
    if (this._watchers.size === 1) {
      this._watching = new AbortController();
      void this._poll.start();
    }
    return () => {
      if (this._watchers.delete(watcher) && this._watchers.size === 0) {
        this._watching.abort();
        void this._poll.stop();
        this._revision = undefined;
        this._options.onIdle?.();
      }
    };
  }

  private async _fetch(): Promise<void> {
    const { signal } = this._watching;
    try {
      const reply = await this._options.request(this._revision, signal);
      signal.throwIfAborted();
      this._revision = reply.revision;
      this._options.onReply(reply);
    } catch (error) {
      if (!signal.aborted) {
        this._revision = undefined;
        this._options.onFailure(error);
        // The poll backs off only if its factory fails.
        throw error;
      }
    }
  }

  private _revision?: string;
  private _watching = new AbortController();
  private readonly _watchers = new Set<object>();
  private readonly _options: ILongPollOptions<Reply>;
  private readonly _poll: Poll<void>;
}
