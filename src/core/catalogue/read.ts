import { DEFAULT_SAMPLE_SIZE } from '../schema/shape';
import { ANY_READ, QUERY, RARE } from './scopes';
import type { IOptionSpec } from './spec';

export const INFERENCE = 'spark.cosmos.read.inferSchema.enabled';
export const SYSTEM_COLUMNS = 'spark.cosmos.read.inferSchema.includeSystemProperties';
export const TIMESTAMP_COLUMN = 'spark.cosmos.read.inferSchema.includeTimestamp';

const RARE_READ = { ...RARE, ...ANY_READ } as const;

export const READ_OPTIONS: readonly IOptionSpec[] = [
  {
    ...QUERY,
    name: 'spark.cosmos.read.customQuery',
    type: 'query',
    help: 'A Cosmos DB query to read instead of the whole container. It runs once per partition.'
  },
  {
    ...ANY_READ,
    name: 'spark.cosmos.read.maxItemCount',
    type: 'integer',
    min: 1,
    default: '1000',
    help: 'The most items to fetch in one request.'
  },
  {
    ...ANY_READ,
    name: 'spark.cosmos.read.schemaConversionMode',
    type: 'enum',
    values: ['Relaxed', 'Strict'],
    default: 'Relaxed',
    help: "What a value that does not fit its column's type does: becomes null, or fails the job."
  },
  {
    ...ANY_READ,
    name: INFERENCE,
    type: 'boolean',
    default: 'true',
    help: "Infer columns from a sample. When false, the column _rawBody holds each item's JSON."
  },
  {
    ...ANY_READ,
    name: 'spark.cosmos.read.inferSchema.samplingSize',
    type: 'integer',
    min: 1,
    default: String(DEFAULT_SAMPLE_SIZE),
    help: 'How many items to infer the columns from.'
  },
  {
    ...ANY_READ,
    name: 'spark.cosmos.read.inferSchema.query',
    type: 'query',
    help: 'A query that picks the items to infer the columns from.'
  },
  {
    ...ANY_READ,
    name: SYSTEM_COLUMNS,
    type: 'boolean',
    default: 'false',
    help: 'Add the columns _rid, _self, _etag, _attachments and _ts.'
  },
  {
    ...ANY_READ,
    name: TIMESTAMP_COLUMN,
    type: 'boolean',
    default: 'false',
    help: "Add the column _ts, the second of each item's last change."
  },
  {
    ...ANY_READ,
    name: 'spark.cosmos.read.inferSchema.forceNullableProperties',
    type: 'boolean',
    default: 'true',
    local: 'ignored',
    help: 'Let every inferred column hold null, even if the sample had none.'
  },
  {
    ...ANY_READ,
    name: 'spark.cosmos.read.forceEventualConsistency',
    type: 'boolean',
    default: 'true',
    local: 'ignored',
    help: "Read with eventual consistency. The local runtime always uses the account's own level."
  },
  {
    ...ANY_READ,
    name: 'spark.cosmos.read.partitioning.strategy',
    type: 'enum',
    values: ['Default', 'Restrictive', 'Aggressive', 'Custom'],
    default: 'Default',
    local: 'ignored',
    needs: [
      {
        subject: 'Custom partitioning',
        values: ['Custom'],
        options: ['spark.cosmos.partitioning.targetedCount']
      }
    ],
    help: 'How to cut the container into Spark tasks. Restrictive makes one per physical partition.'
  },
  {
    ...ANY_READ,
    name: 'spark.cosmos.partitioning.targetedCount',
    type: 'integer',
    min: 1,
    local: 'ignored',
    onlyWith: { option: 'spark.cosmos.read.partitioning.strategy', values: ['Custom'] },
    help: 'How many Spark tasks the Custom partitioning strategy aims for.'
  },
  {
    ...RARE_READ,
    name: 'spark.cosmos.partitioning.feedRangeFilter',
    type: 'string',
    local: 'refused',
    help: 'Read only these ranges of hashed partition keys, written MIN-MAX with commas between.'
  },
  {
    ...RARE_READ,
    name: 'spark.cosmos.read.consistencyStrategy',
    type: 'string',
    help: "How fresh reads must be, such as EVENTUAL, SESSION or DEFAULT, the account's level. It overrides read.forceEventualConsistency."
  },
  {
    ...RARE_READ,
    name: 'spark.cosmos.read.prefetchBufferSize',
    type: 'integer',
    min: 1,
    help: 'How many pages a task fetches ahead: 8, or 1 if read.maxItemCount is above 1000.'
  },
  {
    ...RARE_READ,
    name: 'spark.cosmos.read.responseContinuationTokenLimitInKb',
    type: 'integer',
    help: 'The largest continuation token to accept. Values below 1 count as 1.'
  },
  {
    ...RARE_READ,
    name: 'spark.cosmos.read.maxIntegratedCacheStalenessInMS',
    type: 'integer',
    min: 0,
    max: Number.MAX_SAFE_INTEGER,
    help: "How old an answer from a dedicated gateway's cache may be."
  },
  {
    ...RARE_READ,
    name: 'spark.cosmos.read.runtimeFiltering.enabled',
    type: 'boolean',
    default: 'true',
    help: "Let a join's other side narrow the query while the job runs."
  },
  {
    ...RARE_READ,
    name: 'spark.cosmos.read.readManyFiltering.enabled',
    type: 'boolean',
    default: 'false',
    local: 'refused',
    help: 'Fetch items by id instead of by query where a filter lists them. It adds the column _itemIdentity, unless id is the partition key.'
  },
  {
    ...RARE_READ,
    name: 'spark.cosmos.read.readManyByPk.nullHandling',
    type: 'enum',
    values: ['Null', 'None'],
    default: 'Null',
    since: '4.48.0',
    help: 'What a null stands for when reading by a list of partition keys: a stored null, or an absent property.'
  },
  {
    ...RARE_READ,
    name: 'spark.cosmos.read.readManyByPk.maxBatchSize',
    type: 'integer',
    min: 1,
    default: '100',
    since: '4.48.0',
    help: 'The most partition keys in one query, when reading by a list of them.'
  },
  {
    ...RARE_READ,
    name: 'spark.cosmos.read.readManyByPk.maxConcurrentBatchPrefetch',
    type: 'integer',
    min: 1,
    default: '1',
    since: '4.48.0',
    help: 'How many such queries a task fetches ahead.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.read.allowInvalidJsonWithDuplicateJsonProperties',
    type: 'boolean',
    default: 'false',
    help: 'Read items that have one property twice, instead of failing. It stays on until the process ends.'
  }
];
