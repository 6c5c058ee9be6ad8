// Bulk writes. They are routed here, because the SDK compares hashes by the machine's locale, and
// fails a whole call when one range is splitting.
import type { Container } from '@azure/cosmos';
import pLimit from 'p-limit';
import * as z from 'zod';

import {
  isRepeatable,
  type IWriteFailure,
  type IWriteResult,
  type WriteOperation
} from '../clients/client';
import { Retries } from '../clients/retries';
import { traffic } from '../clients/traffic';
import { MAYBE_APPLIED } from './attempts';
import type { IContainerAccess } from './container';
import { requestBulk } from './documents';
import { statusOf } from './errors';
import type { IKeyRange } from './keyranges';
import { causeOf, operationPreparer, type IPreparedOperation } from './operations';
import { RequestScope } from './scope';
import { SESSION_HEADER } from './session';

const OPERATIONS_PER_REQUEST = 100;
/** The SDKs' own limit. One operation alone may be larger. */
const BYTES_PER_REQUEST = 220_000;
const CONCURRENT_REQUESTS = 8;

/** Statuses which say that the operation was not applied, and may be next time. */
const PASSING = [410, 424, 429, 449];
const USUAL_WRITE_CHARGE = 6;

const outcomes = z.array(
  z.object({
    statusCode: z.number(),
    retryAfterMilliseconds: z.number().optional(),
    message: z.string().optional()
  })
);

type Pending = IPreparedOperation & { readonly index: number };
type Answered = z.infer<typeof outcomes>[number] & { readonly operation: Pending };

/** One call's operations on their way to a container. */
export class BulkWrite {
  constructor(
    private readonly _container: Container,
    private readonly _access: IContainerAccess,
    private readonly _signal?: AbortSignal
  ) {}

  /** Apply the operations, and report those that failed. */
  async apply(operations: readonly WriteOperation[]): Promise<IWriteResult> {
    const limit = pLimit(CONCURRENT_REQUESTS);
    try {
      for (const round of this._roundsOf(operations)) {
        const batches = batchesOf(round, await this._access.ranges.get(this._signal));
        await limit.map(batches, batch =>
          this._settle(
            batch,
            batch.every(({ index }) => isRepeatable(operations[index] as WriteOperation))
          )
        );
      }
    } finally {
      limit.clearQueue();
    }
    const failures = this._failures.sort((a, b) => a.index - b.index);
    return { requestCharge: this._requestCharge, created: this._created, failures };
  }

  /** Requests overtake each other, so an item's second operation waits for a second round. */
  private _roundsOf(operations: readonly WriteOperation[]): Pending[][] {
    const prepare = operationPreparer(this._access.key);
    const rounds: Pending[][] = [];
    const seen = new Map<string, number>();
    operations.forEach((operation, index) => {
      const prepared = prepare(operation);
      if ('cause' in prepared) {
        this._failures.push({ ...prepared, index });
        return;
      }
      const round = seen.get(prepared.identity) ?? 0;
      seen.set(prepared.identity, round + 1);
      (rounds[round] ??= []).push({ ...prepared, index });
    });
    return rounds;
  }

  /** Send a batch until each of its operations has succeeded or failed for good. */
  private async _settle(batch: Pending[], mayRepeat: boolean): Promise<void> {
    const retries = new Retries(this._signal);
    const mayPass = ({ statusCode }: Answered): boolean =>
      PASSING.includes(statusCode) || (mayRepeat && MAYBE_APPLIED.includes(statusCode));
    for (let pending = batch; pending.length > 0;) {
      const answered = await this._access.ranges.follow(this._signal, ranges =>
        this._send(pending, ranges, mayRepeat)
      );
      const again = answered.filter(mayPass);
      if (again.length < answered.length) {
        retries.progressed();
      }
      const waits = again.length > 0 && (await backOff(retries, again));
      const settled = answered.filter(answer => !waits || !mayPass(answer));
      settled.forEach(answer => this._count(answer));
      const done = new Set(settled.map(({ operation }) => operation));
      pending = pending.filter(operation => !done.has(operation));
    }
  }

  /** Send the operations that share the first one's range: all of them, unless it has split. */
  private async _send(
    pending: readonly Pending[],
    ranges: readonly IKeyRange[],
    mayRepeat: boolean
  ): Promise<Answered[]> {
    const range = rangeOf(pending[0]?.hash ?? '', ranges);
    const operations = pending.filter(({ hash }) => holds(range, hash));
    const body = `[${operations.map(({ text }) => text).join(',')}]`;
    const scope = new RequestScope(this._access, mayRepeat);
    const tally = traffic.getStore()?.tally;
    const size = (): number => operations.length;
    tally?.unanswered.add(size);
    try {
      const { result, headers } = await scope.run(this._signal, () =>
        requestBulk(this._container, range.id, body)
      );
      this._access.session.record(range, headers?.[SESSION_HEADER]);
      const results = outcomes.length(operations.length).parse(result);
      scope.isUnsure = false;
      if (tally) {
        tally.written += results.filter(({ statusCode }) => statusCode < 300).length;
      }
      if (results.some(({ statusCode }) => statusCode === 410)) {
        this._access.ranges.forget(ranges);
      }
      return results.map((outcome, at) => ({ ...outcome, operation: operations[at] as Pending }));
    } catch (error) {
      // After a 410 the operations are sent again, and counted then.
      scope.isUnsure &&= statusOf(error) !== 410;
      throw error;
    } finally {
      this._requestCharge += scope.takeCharge();
      if (!scope.isUnsure) {
        tally?.unanswered.delete(size);
      }
    }
  }

  private _count({ statusCode: status, message, operation: { index } }: Answered): void {
    if (status >= 300) {
      const detail = status === 400 && message ? ` (${message.replace(/\.$/, '')})` : '';
      this._failures.push({ index, status, cause: causeOf(status) + detail });
    }
    this._created += status === 201 ? 1 : 0;
  }

  private _created = 0;
  private _requestCharge = 0;
  private readonly _failures: IWriteFailure[] = [];
}

function backOff(retries: Retries, again: readonly Answered[]): Promise<boolean> {
  const askedMs = Math.max(
    ...again.map(({ retryAfterMilliseconds = 0 }) => retryAfterMilliseconds)
  );
  if (again.some(({ statusCode }) => statusCode === 429)) {
    return retries.afterThrottling(askedMs);
  }
  return again.some(({ statusCode }) => MAYBE_APPLIED.includes(statusCode))
    ? retries.afterFailure()
    : retries.waitOut(askedMs);
}

/** The operations in groups that each fit one request to one range. */
function batchesOf(operations: readonly Pending[], ranges: readonly IKeyRange[]): Pending[][] {
  const capped = traffic.getStore()?.cap?.itemsPerRequest(USUAL_WRITE_CHARGE) ?? Infinity;
  const most = Math.min(capped, OPERATIONS_PER_REQUEST);
  const batches: Pending[][] = [];
  const open = new Map<IKeyRange, { batch: Pending[]; bytes: number }>();
  for (const operation of operations) {
    const range = rangeOf(operation.hash, ranges);
    let own = open.get(range);
    if (!own || own.batch.length >= most || own.bytes + operation.bytes > BYTES_PER_REQUEST) {
      own = { batch: [], bytes: 0 };
      open.set(range, own);
      batches.push(own.batch);
    }
    own.batch.push(operation);
    own.bytes += operation.bytes;
  }
  return batches;
}

/** The ranges cover every hash, so there is always one. */
function rangeOf(hash: string, ranges: readonly IKeyRange[]): IKeyRange {
  return ranges.find(range => holds(range, hash)) as IKeyRange;
}

function holds({ min, max }: IKeyRange, hash: string): boolean {
  return min <= hash && hash < max;
}
