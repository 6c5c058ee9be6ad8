import { setTimeout as sleep } from 'node:timers/promises';

export const MOST_THROTTLED_TRIES = 10;
const LONGEST_WAIT_MS = 5000;

/** Waits after each throttled try in a row: as long as the account asks, and longer each time. */
export class BackOff {
  /**
   * @param message The account's, which may say `RetryAfterMs=12`.
   * @returns Whether to try again.
   */
  async wait(message: string, signal?: AbortSignal): Promise<boolean> {
    if (++this._tries >= MOST_THROTTLED_TRIES) {
      return false;
    }
    const asked = Number(/RetryAfterMs=(\d+)/.exec(message)?.[1] ?? 100);
    const wait = Math.max(asked, 1) * 1.5 ** (this._tries - 1) * (1 + Math.random() / 4);
    await sleep(Math.min(wait, LONGEST_WAIT_MS), undefined, { signal });
    return true;
  }

  private _tries = 0;
}
