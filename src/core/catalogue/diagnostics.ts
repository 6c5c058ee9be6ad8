import { RARE } from './scopes';
import type { IOptionSpec } from './spec';

const COUNT = { ...RARE, type: 'integer', min: 0 } as const;
const SWITCH = { ...RARE, type: 'boolean', default: 'false' } as const;
const PREFIX = 'spark.cosmos.diagnostics';
const MONITOR = `${PREFIX}.azureMonitor`;

/** What the connector logs and measures. */
export const DIAGNOSTICS_OPTIONS: readonly IOptionSpec[] = [
  {
    ...RARE,
    name: PREFIX,
    type: 'string',
    help: "What to log about requests: sampled, simple, feed, feed_details or a class's name."
  },
  {
    ...COUNT,
    name: `${PREFIX}.sampling.maxCount`,
    default: '100',
    help: 'The most requests that sampled diagnostics log in one interval.'
  },
  {
    ...COUNT,
    name: `${PREFIX}.sampling.intervalInSeconds`,
    default: '60',
    help: 'The length of that interval.'
  },
  {
    ...COUNT,
    name: `${PREFIX}.thresholds.requestCharge`,
    help: 'Log the requests that cost more RU than this.'
  },
  {
    ...COUNT,
    name: `${PREFIX}.thresholds.latency.pointOperationInMs`,
    default: '1000',
    help: 'Log the requests for one item that take longer than this.'
  },
  {
    ...COUNT,
    name: `${PREFIX}.thresholds.latency.nonPointOperationInMs`,
    default: '5000',
    help: 'Log the queries, feed reads and bulk requests that take longer than this.'
  },
  { ...SWITCH, name: `${MONITOR}.enabled`, help: 'Send traces and metrics to Azure Monitor.' },
  {
    ...RARE,
    name: `${MONITOR}.connectionString`,
    type: 'string',
    secret: true,
    help: "Application Insights' connection string, where the environment does not hold it."
  },
  {
    ...SWITCH,
    name: `${MONITOR}.auth.enabled`,
    help: "Sign in to Azure Monitor with the account's Entra ID options."
  },
  {
    ...RARE,
    name: `${MONITOR}.auth.type`,
    type: 'enum',
    values: ['ManagedIdentity', 'ServicePrincipal', 'AccessToken'],
    default: 'ManagedIdentity',
    help: 'How to sign in to Azure Monitor.'
  },
  {
    ...SWITCH,
    name: `${MONITOR}.liveMetrics.enabled`,
    default: 'true',
    help: "Feed Azure Monitor's live view."
  },
  {
    ...RARE,
    name: `${MONITOR}.metrics.intervalInSeconds`,
    type: 'integer',
    default: '60',
    help: 'How often to send metrics. Below 0, none are sent.'
  },
  {
    ...RARE,
    name: `${MONITOR}.sampling.rate`,
    type: 'number',
    min: 0,
    max: 1,
    default: '0.05',
    help: 'The share of healthy requests to trace.'
  },
  {
    ...COUNT,
    name: `${MONITOR}.sampling.maxCount`,
    default: '10000',
    help: 'The most traces to send in one interval.'
  },
  {
    ...COUNT,
    name: `${MONITOR}.sampling.intervalInSeconds`,
    default: '60',
    help: 'The length of the interval for traces.'
  },
  {
    ...RARE,
    name: `${MONITOR}.log.level`,
    type: 'string',
    help: 'The lowest level of log lines to send.'
  },
  {
    ...COUNT,
    name: `${MONITOR}.log.sampling.maxCount`,
    help: 'The most log lines to send in one interval.'
  },
  {
    ...COUNT,
    name: `${MONITOR}.log.sampling.intervalInSeconds`,
    help: 'The length of the interval for log lines.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.metrics.slf4j.enabled',
    type: 'boolean',
    help: "Write the client's metrics to the log. It belongs in the cluster's settings."
  },
  {
    ...COUNT,
    name: 'spark.cosmos.metrics.intervalInSeconds',
    help: 'How often the metrics plugin reports.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.metrics.azureMonitor.connectionString',
    type: 'string',
    secret: true,
    help: 'The Application Insights that the metrics plugin reports to.'
  },
  {
    ...SWITCH,
    name: 'spark.cosmos.clientTelemetry.enabled',
    help: 'Accepted so that old jobs still start. It does nothing.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.clientTelemetry.endpoint',
    type: 'string',
    help: 'Accepted so that old jobs still start. It does nothing.'
  }
];
