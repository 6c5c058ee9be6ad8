import { LINKED } from './scopes';
import type { IOptionSpec } from './spec';

export const PARTITION_JOB = 'spark.cosmos.asns.execute.partitioning';
export const PARTITION_KEYS = 'spark.cosmos.asns.partition.keys';

const STORE = { targets: LINKED, formats: ['cosmos.olap'], operations: ['read'] } as const;
const JOB = { option: PARTITION_JOB, values: ['true'] };
const JOB_TUNING = { ...STORE, onlyWith: JOB, local: 'ignored', rare: true } as const;
const HISTORY = { ...STORE, type: 'boolean', default: 'false', local: 'refused' } as const;

/** The options of `cosmos.olap` alone. */
export const STORE_OPTIONS: readonly IOptionSpec[] = [
  {
    ...STORE,
    name: 'spark.cosmos.autoSchemaMerge',
    type: 'boolean',
    default: 'false',
    help: 'Let a table gain the columns that the store gets after the table was created.'
  },
  {
    ...STORE,
    name: 'spark.cosmos.allowWhiteSpaceInFieldNames',
    type: 'boolean',
    default: 'false',
    help: 'Read the properties that have a space in their name. Without it they are left out.'
  },
  {
    ...STORE,
    name: 'spark.cosmos.dropColumn',
    type: 'text',
    help: 'A property to leave out, such as one whose name Spark cannot read.'
  },
  {
    ...STORE,
    name: 'spark.cosmos.dropMultiColumnSeparator',
    type: 'text',
    onlyWith: { option: 'spark.cosmos.dropColumn' },
    help: 'What stands between the names when spark.cosmos.dropColumn lists several.'
  },
  {
    ...STORE,
    name: 'spark.cosmos.timetravel.timestampAsOf',
    type: 'time',
    help: 'Read the store as it was at a UTC time, such as 2026-03-01 09:30:00.'
  },
  {
    ...STORE,
    name: 'spark.cosmos.timetravel.startTimestamp',
    type: 'time',
    local: 'refused',
    help: 'Leave out what changed before this UTC time.'
  },
  {
    ...HISTORY,
    name: 'spark.cosmos.timetravel.ignoreTransactionalTTLDeletes',
    help: 'Also read the items that their time to live removed.'
  },
  {
    ...HISTORY,
    name: 'spark.cosmos.timetravel.ignoreTransactionalUserDeletes',
    help: 'Also read the items that were deleted.'
  },
  {
    ...HISTORY,
    name: 'spark.cosmos.timetravel.fullFidelity',
    help: 'Read every version of each item.'
  },
  {
    ...STORE,
    name: PARTITION_JOB,
    type: 'boolean',
    default: 'false',
    needs: [
      {
        subject: 'A partitioning job',
        values: ['true'],
        options: [PARTITION_KEYS]
      }
    ],
    help: 'Partition the store by the keys before loading it.'
  },
  {
    ...STORE,
    name: PARTITION_KEYS,
    type: 'columns',
    help: 'The columns to partition by, each with its type, such as day String, site String.'
  },
  {
    ...STORE,
    name: 'spark.cosmos.asns.basePath',
    type: 'string',
    help: 'The folder for the partitioned copy on Synapse. The local runtime partitions the store itself.'
  },
  {
    ...JOB_TUNING,
    name: 'spark.cosmos.asns.merge.partitioned.files',
    type: 'boolean',
    default: 'false',
    help: 'Write one file for each key value in each run of the job.'
  },
  {
    ...JOB_TUNING,
    name: 'spark.cosmos.asns.partitioning.maxRecordsPerFile',
    type: 'integer',
    min: 1,
    default: '1000000',
    help: 'The most rows in one file of the partitioned copy.'
  },
  {
    ...JOB_TUNING,
    name: 'spark.cosmos.asns.partitioning.shuffle.partitions',
    type: 'integer',
    min: 1,
    default: '200',
    help: 'How many tasks write the partitioned copy.'
  }
];
