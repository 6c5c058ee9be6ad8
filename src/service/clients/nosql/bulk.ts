import { setTimeout as sleep } from 'node:timers/promises';

import type { Container } from '@azure/cosmos';
import pLimit from 'p-limit';
import * as z from 'zod';

import {
  isRepeatable,
  type IWriteFailure,
  type IWriteResult,
  type WriteOperation
} from '../client';
import { traffic } from '../traffic';
import { causeOf, operationPreparer, type IPreparedOperation } from './operations';
import { MAYBE_APPLIED, MOST_RETRIES, THROTTLING_PATIENCE_MS, backOff } from './retries';
import { RequestScope } from './transport';

const OPERATIONS_PER_REQUEST = 100;
const CONCURRENT_REQUESTS = 4;

/** Statuses which say that the operation was not applied, and may be next time. */
const PASSING = [410, 424, 429, 449];
const USUAL_WRITE_CHARGE = 6;

const outcome = z.object({
  statusCode: z.number(),
  retryAfterMilliseconds: z.number().optional(),
  message: z.string().optional()
});

type Pending = IPreparedOperation & { readonly index: number };

interface ITally {
  created: number;
  readonly failures: IWriteFailure[];
}

/** Apply operations in bulk, and report those that failed. */
export async function writeInBulk(
  container: Container,
  keyPaths: readonly string[],
  operations: readonly WriteOperation[],
  signal?: AbortSignal
): Promise<IWriteResult> {
  const tally: ITally = { created: 0, failures: [] };
  const prepare = operationPreparer(keyPaths);
  // Requests overtake each other, so an item's second operation waits for a second round.
  const rounds: Pending[][] = [];
  const seen = new Map<string, number>();
  operations.forEach((operation, index) => {
    const prepared = prepare(operation);
    if ('cause' in prepared) {
      tally.failures.push({ ...prepared, index });
      return;
    }
    const round = seen.get(prepared.identity) ?? 0;
    seen.set(prepared.identity, round + 1);
    (rounds[round] ??= []).push({ ...prepared, index });
  });

  const scope = new RequestScope();
  scope.isRepeatable = operations.every(isRepeatable);
  const limit = pLimit(CONCURRENT_REQUESTS);
  try {
    for (const round of rounds) {
      await limit.map(chunksOf(round), chunk =>
        scope.run(signal, () => sendUntilSettled(container, chunk, tally, scope, signal))
      );
    }
  } finally {
    limit.clearQueue();
  }
  return {
    requestCharge: scope.takeCharge(),
    created: tally.created,
    failures: tally.failures.sort((a, b) => a.index - b.index)
  };
}

function* chunksOf(operations: Pending[]): Generator<Pending[]> {
  const capped = traffic.getStore()?.cap?.itemsPerRequest(USUAL_WRITE_CHARGE) ?? Infinity;
  const size = Math.min(capped, OPERATIONS_PER_REQUEST);
  for (let start = 0; start < operations.length; start += size) {
    yield operations.slice(start, start + size);
  }
}

async function sendUntilSettled(
  container: Container,
  operations: Pending[],
  tally: ITally,
  scope: RequestScope,
  signal?: AbortSignal
): Promise<void> {
  let deadline = Date.now() + THROTTLING_PATIENCE_MS;
  for (let pending = operations, attempt = 0; pending.length > 0; attempt++) {
    // Its successor, executeBulkOperations, sleeps for a second in every call.
    // eslint-disable-next-line @typescript-eslint/no-deprecated
    const results = await container.items.bulk(
      pending.map(({ input }) => input),
      { continueOnError: true },
      { contentResponseOnWriteEnabled: false, disableAutomaticIdGeneration: true }
    );
    let wait = backOff(attempt);
    const again = pending.filter(({ index }, place) => {
      const {
        statusCode: status,
        retryAfterMilliseconds = 0,
        message
      } = outcome.parse(results[place]);
      const mayRepeat = scope.isRepeatable && attempt < MOST_RETRIES;
      const mayPass = PASSING.includes(status) || (mayRepeat && MAYBE_APPLIED.includes(status));
      if (status === 429) {
        traffic.getStore()?.onThrottle?.(retryAfterMilliseconds);
      }
      if (mayPass && Date.now() < deadline) {
        wait = Math.max(wait, retryAfterMilliseconds);
        return true;
      }
      if (status >= 300) {
        const detail = status === 400 && message ? ` (${message.replace(/\.$/, '')})` : '';
        tally.failures.push({ index, status, cause: causeOf(status) + detail });
      }
      tally.created += status === 201 ? 1 : 0;
      return false;
    });
    if (again.length < pending.length) {
      deadline = Date.now() + THROTTLING_PATIENCE_MS;
    }
    pending = again;
    if (pending.length > 0) {
      await sleep(wait, undefined, { signal });
    }
  }
}
