import { onTestFinished, vi } from 'vitest';

/** Move the clock of the sandbox and its clients on, for the rest of the test. */
export function advanceClock(seconds: number): void {
  vi.setSystemTime(Date.now() + seconds * 1000);
  onTestFinished(() => void vi.useRealTimers());
}
