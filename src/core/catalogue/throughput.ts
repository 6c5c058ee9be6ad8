import { LIVE_USE } from './scopes';
import type { IOptionSpec } from './spec';

const CONTROL = LIVE_USE;
const RARE_CONTROL = { ...CONTROL, local: 'ignored', rare: true } as const;
const PREFIX = 'spark.cosmos.throughputControl';

export const THROUGHPUT_OPTIONS: readonly IOptionSpec[] = [
  {
    ...CONTROL,
    name: `${PREFIX}.enabled`,
    type: 'boolean',
    default: 'false',
    needs: [
      {
        subject: 'Throughput control',
        values: ['true'],
        options: [
          `${PREFIX}.name`,
          [
            'targetThroughput',
            'targetThroughputThreshold',
            'priorityLevel',
            'throughputBucket'
          ].map(cap => `${PREFIX}.${cap}`)
        ]
      }
    ],
    help: 'Cap the RU/s that the job draws.'
  },
  {
    ...CONTROL,
    name: `${PREFIX}.name`,
    type: 'string',
    help: 'The group of jobs that share one cap.'
  },
  {
    ...CONTROL,
    name: `${PREFIX}.targetThroughput`,
    type: 'integer',
    min: 1,
    help: 'The cap in RU/s.'
  },
  {
    ...CONTROL,
    name: `${PREFIX}.targetThroughputThreshold`,
    type: 'number',
    min: Number.MIN_VALUE,
    max: 1,
    help: "The cap as a share of the container's RU/s, such as 0.5."
  },
  {
    ...CONTROL,
    name: `${PREFIX}.priorityLevel`,
    type: 'enum',
    values: ['Low', 'High'],
    help: 'Whose requests the account throttles first.'
  },
  {
    ...CONTROL,
    name: `${PREFIX}.globalControl.useDedicatedContainer`,
    type: 'boolean',
    default: 'true',
    help: 'Let executors share the cap through a container, instead of splitting it evenly. That takes globalControl.database and globalControl.container.'
  },
  {
    ...CONTROL,
    name: `${PREFIX}.globalControl.database`,
    type: 'string',
    help: 'The database of the container that executors share the cap through.'
  },
  {
    ...CONTROL,
    name: `${PREFIX}.globalControl.container`,
    type: 'string',
    help: 'The container that executors share the cap through. The local runtime shares it without one.'
  },
  {
    ...RARE_CONTROL,
    name: `${PREFIX}.globalControl.renewIntervalInMS`,
    type: 'integer',
    min: 5000,
    default: '5000',
    help: 'How often an executor reports its use and takes its new share.'
  },
  {
    ...RARE_CONTROL,
    name: `${PREFIX}.globalControl.expireIntervalInMS`,
    type: 'integer',
    min: 10001,
    default: '11000',
    help: 'How long a silent executor keeps its share. It must be more than twice the renewal interval.'
  },
  {
    ...CONTROL,
    name: `${PREFIX}.throughputBucket`,
    since: '4.43.0',
    type: 'integer',
    min: 1,
    excludes: [
      'targetThroughput',
      'targetThroughputThreshold',
      'accountEndpoint',
      'accountKey',
      'globalControl.database',
      'globalControl.container'
    ].map(name => `${PREFIX}.${name}`),
    help: "The container's throughput bucket to draw on, so that the account keeps the cap."
  },
  {
    ...RARE_CONTROL,
    name: `${PREFIX}.accountEndpoint`,
    type: 'url',
    needs: [
      { subject: 'Another account for throughput control', options: [`${PREFIX}.accountKey`] }
    ],
    help: 'The account of the container that shares the cap, where it is another one.'
  },
  {
    ...RARE_CONTROL,
    name: `${PREFIX}.accountKey`,
    type: 'string',
    secret: true,
    help: "That account's key."
  },
  {
    ...RARE_CONTROL,
    name: `${PREFIX}.preferredRegionsList`,
    type: 'regions',
    help: 'The regions to use for that account, best first.'
  },
  {
    ...RARE_CONTROL,
    name: `${PREFIX}.useGatewayMode`,
    type: 'boolean',
    default: 'false',
    help: 'Reach that account through the HTTPS gateway.'
  },
  {
    ...RARE_CONTROL,
    name: `${PREFIX}.disableTcpConnectionEndpointRediscovery`,
    type: 'boolean',
    default: 'false',
    help: "Do not look up that account's addresses again when a connection closes."
  }
];
