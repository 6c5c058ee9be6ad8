// The SDK gives up on most passing faults, and waits minutes for others. So each request is tried
// again here, below it, in another region if there is one.
import type { PipelineRequest, PipelineResponse } from '@azure/core-rest-pipeline';

import { GesturesError } from '../../core/common/errors';
import { Retries } from '../clients/retries';
import { traffic } from '../clients/traffic';
import type { Regions } from './regions';
import { SESSION_HEADER, isBehind } from './session';

const TIMEOUT_MS = 30_000;
/** A time-out takes so long that it counts as this many failures. */
const TIMEOUT_WEIGHT = 4;
/** After so many stale replies, a read goes to the write region and checks its container. */
const STALE_REPLIES_PER_CHECK = 3;

export const MAYBE_APPLIED = [408, 500, 502, 503, 504];

const TIMED_OUT = 'it did not answer in time';
const CUT = 'the connection was cut';
const UNKNOWN_HOST = 'its host name is unknown';
/** After these the account may have received the request. */
const INTERRUPTIONS: Record<string, string> = {
  ECONNRESET: CUT,
  EPIPE: CUT,
  PARSE_ERROR: CUT,
  ETIMEDOUT: TIMED_OUT
};
const NO_CONNECTION: Record<string, string> = {
  ECONNREFUSED: 'it refused the connection',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'there is no route to it',
  EAI_AGAIN: 'its host name could not be looked up',
  ENOTFOUND: UNKNOWN_HOST
};

/** A failure to reach the host, under a type that the SDK does not retry for minutes. */
export class NetworkError extends Error {
  constructor(
    readonly reason: string,
    readonly wasSent: boolean
  ) {
    super(reason);
  }
}

/** What the attempts need to know of the work that a request belongs to. */
export interface IAttemptScope {
  /** Whether its writes do no harm if they are applied twice. */
  readonly isRepeatable: boolean;
  /** Set once a try has ended without saying whether it was applied. */
  isUnsure: boolean;
  /** Whether its session token belongs to an earlier container of the same name. */
  hasOutlivedSession(): Promise<boolean>;
}

export interface IAttemptOptions {
  readonly isRead: boolean;
  readonly regions: Pick<Regions, 'choose' | 'avoid' | 'refresh'>;
  readonly scope?: IAttemptScope;
  readonly signal?: AbortSignal;
}

/** @param send Makes one attempt, and ends it when the signal from `timeLimit` aborts. */
export async function attemptUntilAnswered(
  request: PipelineRequest,
  send: (timeLimit: () => AbortSignal) => Promise<PipelineResponse>,
  { isRead, regions, scope, signal }: IAttemptOptions
): Promise<PipelineResponse> {
  const retries = new Retries(signal);
  const { pathname } = new URL(request.url);
  const isRepeatable = isRead || scope?.isRepeatable === true;
  let staleReplies = 0;
  for (;;) {
    signal?.throwIfAborted();
    const use = isRead && staleReplies < STALE_REPLIES_PER_CHECK ? 'read' : 'write';
    const endpoint = await regions.choose(use);
    request.url = endpoint + pathname;
    let limit: AbortSignal | undefined;
    const outcome = await send(() => (limit = AbortSignal.timeout(TIMEOUT_MS))).catch(
      (error: unknown) => {
        signal?.throwIfAborted();
        return asNetworkFailure(error, limit?.aborted === true);
      }
    );

    if (outcome instanceof Error) {
      const canMove = regions.avoid(endpoint, use);
      const { reason, wasSent = false } = outcome instanceof NetworkError ? outcome : {};
      // A job waits for an account that is starting again. A click should not.
      const mayComeUp = traffic.getStore() !== undefined && !!reason && reason !== UNKNOWN_HOST;
      const mayRetry = wasSent ? isRepeatable : canMove || mayComeUp;
      if (scope) {
        scope.isUnsure ||= wasSent;
      }
      if (!mayRetry || !(await retries.afterFailure(reason === TIMED_OUT ? TIMEOUT_WEIGHT : 1))) {
        throw outcome;
      }
      // The write region may be the one that is down.
      staleReplies = 0;
      continue;
    }

    const { status, headers } = outcome;
    const substatus = Number(headers.get('x-ms-substatus'));
    const askedMs = Number(headers.get('x-ms-retry-after-ms')) || 0;
    let again = false;
    if (status === 429) {
      again = await retries.afterThrottling(askedMs);
    } else if (status === 449) {
      again = await retries.waitOut(askedMs);
    } else if (status === 403 && (substatus === 3 || substatus === 1008)) {
      // The write region has moved, or this region has left the account.
      regions.refresh();
      again = await retries.waitOut();
    } else if (MAYBE_APPLIED.includes(status)) {
      regions.avoid(endpoint, use);
      if (scope) {
        scope.isUnsure = true;
      }
      again = isRepeatable && (await retries.afterFailure());
    } else if ((status === 404 && substatus === 1002) || isStale(request, outcome)) {
      if (++staleReplies % STALE_REPLIES_PER_CHECK === 0 && (await scope?.hasOutlivedSession())) {
        request.headers.delete(SESSION_HEADER);
      }
      again = await retries.waitOut();
      if (!again) {
        throw replicaBehind();
      }
    }
    if (!again) {
      return outcome;
    }
  }
}

export function replicaBehind(): GesturesError {
  return new GesturesError(
    'unreachable',
    "The account's replicas have stayed behind changes that are known to exist, so this stopped rather than miss them. Try again later."
  );
}

/** An account whose consistency is below Session ignores a token, but its reply still has one. */
function isStale(request: PipelineRequest, { status, headers }: PipelineResponse): boolean {
  return status < 400 && isBehind(headers.get(SESSION_HEADER), request.headers.get(SESSION_HEADER));
}

/** Throws any error that is not about reaching the host. */
function asNetworkFailure(error: unknown, hasTimedOut: boolean): NetworkError | GesturesError {
  if (error instanceof GesturesError && error.code === 'unreachable') {
    // A proxy or a certificate is at fault, perhaps for this region alone.
    return error;
  }
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  const interruption = hasTimedOut ? TIMED_OUT : INTERRUPTIONS[code];
  const reason = interruption ?? NO_CONNECTION[code];
  if (reason === undefined) {
    throw error;
  }
  return new NetworkError(reason, interruption !== undefined);
}
