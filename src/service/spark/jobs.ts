// Keeps each Spark job's RU cap, the RU that it has spent and the rows that it has written.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

import { LRUCache } from 'lru-cache';

import { GesturesError } from '../../core/common/errors';
import { quoted } from '../../core/common/text';
import { RateCap, WriteTally, traffic, type ITraffic } from '../clients/traffic';
import type { ISparkCall, SparkRequest } from './call';

const CONTROL = 'spark.cosmos.throughputControl';
const MOST_REMEMBERED = 1000;
/** How long a cap that is a share of the container's RU/s goes without looking at those again. */
const SHARE_LIFETIME_MS = 300_000;
const THROTTLED_FOR_MS = 2000;
const SETTLING_MS = 3000;

interface ISpending {
  requestCharge: number;
  throttledUntil: number;
}

export class Jobs {
  /** Do some of a job's work, under its cap and on its account. */
  async run<T>(
    request: SparkRequest,
    call: ISparkCall,
    work: () => Promise<T>,
    write?: string
  ): Promise<T> {
    // A stream goes on beside the cells, so its RU belongs to none of them.
    const spending = request.streaming ? undefined : this._spendingOf(request.application);
    const job: ITraffic = {
      cap: await this._capFor(call),
      headers: headersFor(call),
      tally: write === undefined ? undefined : this._tallies.get(write),
      onCharge: charge => spending && (spending.requestCharge += charge),
      onThrottle: wait => {
        if (spending) {
          spending.throttledUntil = Date.now() + wait + THROTTLED_FOR_MS;
        }
        if (!call.warnings.some(({ topic }) => topic === 'throttled')) {
          const message = `The account is throttling requests to ${quoted(call.container)}, which slows this down. Raise its RU/s, or cap the job with ${CONTROL}.enabled.`;
          call.warnings.push({ topic: 'throttled', message });
        }
      }
    };
    return traffic.run(job, work);
  }

  /** The RU that a Spark's jobs have spent since this was last asked. */
  takeSpending(application: string): { requestCharge: number; throttled: boolean } {
    const spending = this._spendingOf(application);
    const { requestCharge, throttledUntil } = spending;
    spending.requestCharge = 0;
    return { requestCharge, throttled: Date.now() < throttledUntil };
  }

  /** Returns the id under which the rows of a write are counted. */
  beginWrite(): string {
    const id = randomUUID();
    this._tallies.set(id, new WriteTally());
    return id;
  }

  /** What a write that failed has done, once the requests that were under way have ended. */
  async describeWrite(id: string): Promise<string> {
    const tally = this._tallies.get(id);
    const deadline = Date.now() + SETTLING_MS;
    // A task that Spark has not stopped yet may still send more.
    let seen = -1;
    while (tally && Date.now() < deadline && (tally.written > seen || tally.unanswered.size > 0)) {
      seen = tally.written;
      await sleep(250);
    }
    return tally?.describe('row') ?? 'Some rows may have been written.';
  }

  private _spendingOf(application: string): ISpending {
    const spending = this._spendings.get(application) ?? { requestCharge: 0, throttledUntil: 0 };
    this._spendings.set(application, spending);
    return spending;
  }

  /** The jobs of one group share a cap, as they do on a cluster. */
  private async _capFor(call: ISparkCall): Promise<RateCap | undefined> {
    const { options, client, container } = call;
    const target = options.number(`${CONTROL}.targetThroughput`);
    const share = options.number(`${CONTROL}.targetThroughputThreshold`);
    if (!options.isTrue(`${CONTROL}.enabled`) || (target ?? share) === undefined) {
      return undefined;
    }
    const period = share === undefined ? 0 : Math.floor(Date.now() / SHARE_LIFETIME_MS);
    const group = options.get(`${CONTROL}.name`);
    const key = JSON.stringify([group, client.address, container, target, share, period]);
    const shared =
      this._caps.has(key) || share === undefined ? Infinity : share * (await provisioned(call));
    const cap = this._caps.get(key) ?? new RateCap(Math.min(target ?? Infinity, shared));
    this._caps.set(key, cap);
    return cap;
  }

  private readonly _caps = new LRUCache<string, RateCap>({ max: MOST_REMEMBERED });
  private readonly _tallies = new LRUCache<string, WriteTally>({ max: MOST_REMEMBERED });
  private readonly _spendings = new LRUCache<string, ISpending>({ max: MOST_REMEMBERED });
}

async function provisioned({ client, container }: ISparkCall): Promise<number> {
  const { throughput } =
    (await client.listContainers()).find(({ name }) => name === container) ?? {};
  if (!throughput || !('requestUnits' in throughput)) {
    throw new GesturesError(
      'invalid',
      `The RU/s of ${quoted(container)} cannot be read, so no share of them can be taken. Set ${CONTROL}.targetThroughput instead.`
    );
  }
  return throughput.requestUnits;
}

function headersFor({ options }: ISparkCall): Record<string, string> {
  const priority = options.get(`${CONTROL}.priorityLevel`);
  const bucket = options.get(`${CONTROL}.throughputBucket`);
  return options.isTrue(`${CONTROL}.enabled`)
    ? {
        ...(priority && { 'x-ms-cosmos-priority-level': priority }),
        ...(bucket && { 'x-ms-cosmos-throughput-bucket': bucket })
      }
    : {};
}
