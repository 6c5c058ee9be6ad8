import { expect, it } from 'vitest';

import type { Throughput } from '../../core/contract/routes';
import { defaultBudget } from './defaultbudget';

it.each<[Throughput, number, number]>([
  [{ kind: 'manual', requestUnits: 400, shared: false }, 10, 200],
  [{ kind: 'autoscale', requestUnits: 4000, shared: false }, 1, 200],
  [{ kind: 'manual', requestUnits: 1000, shared: true }, 1, 100],
  [{ kind: 'manual', requestUnits: 1000, shared: true }, 20, 25],
  [{ kind: 'autoscale', requestUnits: 4000, shared: true }, 10, 20],
  [{ kind: 'serverless' }, 1, 100],
  [{ kind: 'unknown' }, 1, 100]
])('for %j and %i containers is %i RU/s', (throughput, length, expected) => {
  const containers = Array.from({ length }, (_, at) => ({
    name: `c${at}`,
    partitionKey: [],
    throughput
  }));
  expect(defaultBudget('c0', containers)).toBe(expected);
});
