import { GesturesError } from '../../core/common/errors';
import type { StreamStatus } from '../../core/contract/kernel';
import type { ReplyOf } from '../../core/contract/routes';
import { Revisions } from '../common/revisions';

/** A kernel reports about once a second, so one that is silent for this long has died. */
const SILENCE_MS = 10_000;

/** The running streams of every kernel. A stop goes through here, so it reaches a busy kernel too. */
export class StreamRegistry {
  /** Take a kernel's streams, and return the ids of those that it should stop. */
  report(kernel: string, streams: readonly StreamStatus[]): string[] {
    const running = streams.filter(stream => stream.state === 'running');
    const earlier = this._kernels.get(kernel);
    clearTimeout(earlier?.expiry);
    const stopping = new Set(running.map(({ id }) => id).filter(id => earlier?.stopping.has(id)));
    if (running.length > 0) {
      const expiry = setTimeout(() => this.report(kernel, []), SILENCE_MS).unref();
      this._kernels.set(kernel, { running, stopping, expiry });
    } else {
      this._kernels.delete(kernel);
    }
    if (JSON.stringify(earlier?.running ?? []) !== JSON.stringify(running)) {
      this._revisions.advance();
    }
    return [...stopping];
  }

  requestStop(id: string): void {
    const owner = this._kernels
      .values()
      .find(({ running }) => running.some(stream => stream.id === id));
    if (!owner) {
      throw new GesturesError('not-found', 'This stream is not running.');
    }
    owner.stopping.add(id);
  }

  /** The streams, once they differ from revision `after` or the wait has been long enough. */
  async list(after: string | undefined, signal: AbortSignal): Promise<ReplyOf<'streams/list'>> {
    await this._revisions.waitBeyond(after, signal);
    const streams = [...this._kernels.values()].flatMap(({ running }) => running);
    return { revision: this._revisions.current, streams };
  }

  private readonly _revisions = new Revisions();
  private readonly _kernels = new Map<
    string,
    { running: StreamStatus[]; stopping: Set<string>; expiry: NodeJS.Timeout }
  >();
}
