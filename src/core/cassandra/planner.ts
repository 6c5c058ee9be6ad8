// The RU/s that a Spark job draws, and the settings that keep it within a budget.
import { nameOn } from './catalogue';

/** What Microsoft's guide assumes within one region. A read's charge is that of a 1 KB row. */
export const TYPICAL = {
  write: { latencyMs: 10, requestCharge: 5 },
  read: { latencyMs: 3, requestCharge: 1 }
} as const;

/** What even the smallest settings can draw. */
export const LEAST_FOR_SPARK = 6000;
const MOST_PER_PARTITION = 10_000;

export interface IJob {
  readonly operation: keyof typeof TYPICAL;
  readonly workers: number;
  /** The tasks that each worker runs at once. The connector's limits are for each. */
  readonly cores?: number;
  /** Writes, or for a read job reads, that are under way at once. */
  readonly concurrency: number;
  readonly connections: number;
  readonly latencyMs?: number;
  /** RU per operation, as measured. */
  readonly requestCharge?: number;
  readonly rowKb?: number;
  /** The RU/s of the table, or of the keyspace that it shares them with. */
  readonly budget?: number;
  /** Whether it reads and writes at once, as a copy does, so that each gets half the budget. */
  readonly doesBoth?: boolean;
}

export interface IPlan {
  readonly operationsPerSecond: number;
  readonly requestUnitsPerSecond: number;
  /** Given a budget: the eight throughput options that fit it, under each Spark's names. */
  readonly settings?: Readonly<Record<'spark2' | 'spark3', Record<string, string>>>;
  readonly warnings: readonly string[];
}

/** The measured figures are those of the job's own operation. */
function costOf(
  job: IJob,
  operation: IJob['operation']
): { latencyMs: number; requestCharge: number } {
  const typical = TYPICAL[operation];
  const { latencyMs = typical.latencyMs, requestCharge = typical.requestCharge } =
    operation === job.operation ? job : {};
  return { latencyMs, requestCharge };
}

function fit(job: IJob, budget: number): [string, number][] {
  const { workers, cores = 1, rowKb = 1 } = job;
  const perCore = (operation: IJob['operation']): { rate: number; atOnce: number } => {
    const { latencyMs, requestCharge } = costOf(job, operation);
    const rate = budget / (workers * cores * requestCharge);
    return { rate, atOnce: Math.max(1, Math.floor((rate * latencyMs) / 1000 + 1e-9)) };
  };
  const [write, read] = [perCore('write'), perCore('read')];
  const connections = Math.min(job.connections, perCore(job.operation).atOnce);
  const shared = (atOnce: number): number => Math.max(1, Math.floor(atOnce / connections));
  return [
    ['output.batch.size.rows', 1],
    ['connection.remoteConnectionsPerExecutor', connections],
    ['output.concurrent.writes', shared(write.atOnce)],
    ['concurrent.reads', shared(read.atOnce)],
    ['output.throughputMBPerSec', Math.max(1, Math.floor((write.rate * rowKb * 1e4) / 1024)) / 1e4],
    ['input.readsPerSec', Math.max(1, Math.floor(read.rate))],
    ['output.batch.grouping.buffer.size', 1000],
    ['connection.keepAliveMS', 60_000]
  ];
}

function warningsFor(job: IJob, drawn: number): string[] {
  const { budget } = job;
  const units = (value: number): string => `${Math.round(value).toLocaleString('en-US')} RU/s`;
  const partitions = Math.ceil((budget ?? drawn) / MOST_PER_PARTITION);
  const oneKey = budget === undefined ? MOST_PER_PARTITION : budget / partitions;
  return [
    budget !== undefined &&
      drawn > budget &&
      `The job draws ${units(drawn)} of ${units(budget)}, so it will be throttled unless it has the settings that fit.`,
    (budget ?? drawn) < LEAST_FOR_SPARK &&
      `Below ${units(LEAST_FOR_SPARK)}, even the smallest settings can be throttled. Give the table that much for the job, or cap the rate.`,
    `Skewed keys are throttled sooner: RU/s are split evenly over physical partitions, and one partition key gets ${units(oneKey)} at most.`
  ].filter(warning => typeof warning === 'string');
}

export function planThroughput(job: IJob): IPlan {
  const { workers, cores = 1, concurrency, connections, budget } = job;
  const { latencyMs, requestCharge } = costOf(job, job.operation);
  const operations = (workers * cores * concurrency * connections * 1000) / latencyMs;
  const drawn = Math.round(operations * requestCharge);
  const fitting = budget === undefined ? undefined : fit(job, job.doesBoth ? budget / 2 : budget);
  const named = (isSpark2: boolean): Record<string, string> =>
    Object.fromEntries(
      (fitting ?? []).map(([name, value]) => [nameOn(name, isSpark2), String(value)])
    );
  return {
    operationsPerSecond: Math.round(operations),
    requestUnitsPerSecond: drawn,
    settings: fitting && { spark2: named(true), spark3: named(false) },
    warnings: warningsFor(job, drawn)
  };
}
