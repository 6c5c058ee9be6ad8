import type { Random } from '../common/random';

const LAG_CHANCE = 0.4;
const LONGEST_LAG_MS = 1000;

/** A container's replicas. It remembers recent LSNs, to tell where one that lags would stand. */
export class Replicas {
  /** Note the LSN of the container's last write. */
  observe(lsn: number): void {
    const now = Date.now();
    if (this._history.at(-1)?.lsn !== lsn) {
      this._history.push({ at: now, lsn });
    }
    const oldestNeeded = this._history.findLastIndex(({ at }) => at <= now - LONGEST_LAG_MS);
    this._history.splice(0, oldestNeeded);
  }

  /** The LSN of the replica that serves a read, if that one is behind. */
  drawLaggard(random: Random): number | undefined {
    const time = Date.now() - random.integer(0, LONGEST_LAG_MS);
    const entry = this._history.findLast(({ at }) => at <= time) ?? this._history[0];
    return random.chance(LAG_CHANCE) && entry !== this._history.at(-1) ? entry?.lsn : undefined;
  }

  private readonly _history: { at: number; lsn: number }[] = [];
}
