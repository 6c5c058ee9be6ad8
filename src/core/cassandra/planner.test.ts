import fc from 'fast-check';
import { expect, it } from 'vitest';

import { cassandraConnector } from './connector';
import { planThroughput, type IJob } from './planner';

const JOB: IJob = { operation: 'write', workers: 5, concurrency: 1, connections: 1 };

it.each([
  [{}, 2500],
  [{ concurrency: 4, connections: 2 }, 20_000],
  [{ requestCharge: 7.5, latencyMs: 5 }, 7500],
  [{ cores: 2 }, 5000],
  [{ operation: 'read', workers: 3 }, 1000]
] as const)('gives the RU/s of %j', (changes, drawn) => {
  expect(planThroughput({ ...JOB, ...changes }).requestUnitsPerSecond).toBe(drawn);
});

it('gives eight settings that each Spark takes', () => {
  const { spark2, spark3 } = planThroughput({ ...JOB, budget: 10_000 }).settings!;
  expect(spark3).toMatchObject({
    'spark.cassandra.output.concurrent.writes': '4',
    'spark.cassandra.output.throughputMBPerSec': '0.3906',
    'spark.cassandra.input.readsPerSec': '2000'
  });
  for (const [target, settings] of [
    ['synapse2', spark2],
    ['synapse', spark3]
  ] as const) {
    const issues = Object.entries(settings).map(([name, value]) =>
      cassandraConnector.check(name, value, { target, isSetting: true })
    );
    expect(issues).toEqual(Array(8).fill(undefined));
  }
});

it('fits the budget, unless one write at a time is too much', () => {
  const small = fc.integer({ min: 1, max: 40 });
  const jobs = fc.record({
    workers: small,
    connections: small,
    requestCharge: small,
    budget: fc.integer({ min: 400, max: 1e6 })
  });
  const fits = fc.property(jobs, figures => {
    const settings = planThroughput({ ...JOB, ...figures }).settings!.spark3;
    const concurrency = Number(settings['spark.cassandra.output.concurrent.writes']);
    const connections = Number(settings['spark.cassandra.connection.remoteConnectionsPerExecutor']);
    const drawn = planThroughput({ ...JOB, ...figures, concurrency, connections });
    return drawn.requestUnitsPerSecond <= figures.budget || concurrency * connections === 1;
  });
  fc.assert(fits, { seed: 7 });
});

it('halves the budget for a job that reads and writes', () => {
  expect(planThroughput({ ...JOB, budget: 20_000, doesBoth: true }).settings).toEqual(
    planThroughput({ ...JOB, budget: 10_000 }).settings
  );
});

it('warns of too little throughput, and of skewed keys', () => {
  expect(planThroughput({ ...JOB, budget: 400 }).warnings.join()).toMatch(
    /2,500 RU\/s of 400.*Below 6,000.*Skewed/
  );
  expect(planThroughput({ ...JOB, budget: 25_000 }).warnings).toEqual([
    expect.stringContaining('8,333 RU/s at most')
  ]);
});
