// The SDK gives up on most passing faults, and fails a whole bulk call for one range's. So each
// request is tried again here, below it.
import { setTimeout as sleep } from 'node:timers/promises';

import type { PipelineResponse } from '@azure/core-rest-pipeline';

import { traffic } from '../traffic';

/** How long a job keeps trying a request that the account throttles. */
export const THROTTLING_PATIENCE_MS = 120_000;
const WATCHED_PATIENCE_MS = 30_000;
const TIMEOUT_MS = 30_000;
export const MOST_RETRIES = 10;
/** A time-out uses up this many, since it takes so long. */
const RETRIES_PER_TIMEOUT = 4;

const NOT_APPLIED = [429, 449];
export const MAYBE_APPLIED = [408, 503];

const TIMED_OUT = 'it did not answer in time';
const REFUSED = 'it refused the connection';
const PASSING_FAULTS: Record<string, string> = {
  ECONNREFUSED: REFUSED,
  ECONNRESET: 'the connection was cut',
  EPIPE: 'the connection was cut',
  PARSE_ERROR: 'the connection was cut',
  ETIMEDOUT: TIMED_OUT
};

/** A failure to reach the host, under a type that the SDK does not retry for minutes. */
export class NetworkError extends Error {
  constructor(readonly reason: string) {
    super(reason);
  }
}

export interface IRetryOptions {
  /** Whether it does no harm if a request that was applied is sent again. */
  readonly isRepeatable: boolean;
  readonly signal?: AbortSignal;
}

/** @param send Makes one attempt, and ends it when the signal from `timeLimit` aborts. */
export async function withRetries(
  send: (timeLimit: () => AbortSignal) => Promise<PipelineResponse>,
  { isRepeatable, signal }: IRetryOptions
): Promise<PipelineResponse> {
  const job = traffic.getStore();
  const deadline = Date.now() + (job ? THROTTLING_PATIENCE_MS : WATCHED_PATIENCE_MS);
  for (let retries = 0; ;) {
    signal?.throwIfAborted();
    let limit: AbortSignal | undefined;
    const outcome = await send(() => (limit = AbortSignal.timeout(TIMEOUT_MS))).catch(
      (error: unknown) => {
        signal?.throwIfAborted();
        return asPassingFault(error, limit?.aborted === true);
      }
    );

    if (outcome instanceof NetworkError) {
      // A job waits for an account that is starting again. A click should not.
      const mayRetry = outcome.reason === REFUSED ? job !== undefined : isRepeatable;
      retries += outcome.reason === TIMED_OUT ? RETRIES_PER_TIMEOUT : 1;
      if (!mayRetry || retries > MOST_RETRIES) {
        throw outcome;
      }
    } else if (NOT_APPLIED.includes(outcome.status) && Date.now() < deadline) {
      const wait = Number(outcome.headers.get('x-ms-retry-after-ms')) || backOff(1);
      if (outcome.status === 429) {
        job?.onThrottle?.(wait);
      }
      await sleep(Math.min(wait, deadline - Date.now()), undefined, { signal });
      continue;
    } else if (
      !MAYBE_APPLIED.includes(outcome.status) ||
      !isRepeatable ||
      ++retries > MOST_RETRIES
    ) {
      return outcome;
    }
    await sleep(backOff(retries), undefined, { signal });
  }
}

/** Doubles up to two seconds, with jitter so that tasks do not come back together. */
export function backOff(retries: number): number {
  return Math.min(20 * 2 ** retries, 2000) * (0.5 + Math.random() / 2);
}

function asPassingFault(error: unknown, hasTimedOut: boolean): NetworkError {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  const reason = hasTimedOut ? TIMED_OUT : PASSING_FAULTS[code];
  if (reason === undefined) {
    throw error;
  }
  return new NetworkError(reason);
}
