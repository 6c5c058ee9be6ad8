import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';

const LONGEST_WAIT_MS = 20_000;

/** Lets a client wait for something to change, so that it need not ask on a timer. */
export class Revisions {
  get current(): string {
    return this._current;
  }

  advance(): void {
    this._current = randomUUID();
    this._changes.emit('changed');
  }

  /** Resolve once the revision is not `seen`, the wait has been long enough, or the caller left. */
  async waitBeyond(seen: string | undefined, signal: AbortSignal): Promise<void> {
    if (seen !== this._current) {
      return;
    }
    const giveUp = new AbortController();
    const timer = setTimeout(() => giveUp.abort(), LONGEST_WAIT_MS);
    await Promise.allSettled([
      once(this._changes, 'changed', { signal: AbortSignal.any([signal, giveUp.signal]) })
    ]);
    clearTimeout(timer);
  }

  private _current: string = randomUUID();
  private readonly _changes = new EventEmitter().setMaxListeners(0);
}
