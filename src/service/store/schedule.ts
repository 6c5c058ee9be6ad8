import { setTimeout as sleep } from 'node:timers/promises';

import { IDLE_PAUSE_MS } from '../../core/store/upkeep';
import { Budget } from '../common/budget';

const SHORTEST_PAUSE_MS = 500;
const LONGEST_RETRY_MS = 120_000;

// A change rewrites its file, and the old one stays until the retention ends. So once 200 MB have
// been written, a container that never rests is synced less often, down to every two minutes.
const BYTES_PER_SECOND = 20_000;
const BURST_SECONDS = 10_000;
const BYTES_PER_COMMIT = 100_000;
const LONGEST_DISK_PAUSE_MS = 120_000;

/** Decides when a store next looks for changes. */
export class SyncSchedule {
  /** A twentieth of the time since the last change, or twice as long after each failure. */
  get pauseMs(): number {
    if (this._failures > 0) {
      return Math.min(SHORTEST_PAUSE_MS * 2 ** this._failures, LONGEST_RETRY_MS);
    }
    const idle = (Date.now() - this._changedAt) / 20;
    return Math.min(Math.max(idle, SHORTEST_PAUSE_MS), IDLE_PAUSE_MS);
  }

  succeeded({ changed, isFirstCopy }: { changed: boolean; isFirstCopy: boolean }): void {
    this._failures = 0;
    if (changed) {
      this._changedAt = Date.now();
    }
    if (isFirstCopy) {
      this._disk = new Budget(BURST_SECONDS);
    }
  }

  failed(): void {
    this._failures++;
  }

  wrote(bytes: number): void {
    this._disk.spend(bytes + BYTES_PER_COMMIT, BYTES_PER_SECOND);
    this._disk.forgiveBeyond(LONGEST_DISK_PAUSE_MS);
  }

  /** End the pause under way, or else the next one. */
  wake(): void {
    this._changedAt = Date.now();
    this._alarm.abort();
  }

  /** Resolves when it is time, to whether `stop` is still open. */
  async pause(stop: AbortSignal): Promise<boolean> {
    const signal = AbortSignal.any([stop, this._alarm.signal]);
    await Promise.allSettled([sleep(this.pauseMs, undefined, { signal, ref: false })]);
    await Promise.allSettled([sleep(this._disk.debtMs, undefined, { signal: stop, ref: false })]);
    this._alarm = new AbortController();
    return !stop.aborted;
  }

  private _changedAt = Date.now();
  private _failures = 0;
  private _disk = new Budget(BURST_SECONDS);
  private _alarm = new AbortController();
}
