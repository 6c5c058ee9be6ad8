import { PATCH_OPERATIONS } from './patchcolumns';
import { RARE, SPARK_2, WRITE } from './scopes';
import type { IOptionSpec } from './spec';

const TUNING = { ...WRITE, type: 'integer', min: 1, local: 'ignored' } as const;
const RARE_TUNING = { ...RARE, ...TUNING } as const;
const STRATEGY = 'spark.cosmos.write.strategy';
const PATCHES = { option: STRATEGY, values: ['ItemPatch', 'ItemPatchIfExists'] };
const TRANSACTIONS = { option: 'spark.cosmos.write.bulk.transactional', values: ['true'] };

export const WRITE_OPTIONS: readonly IOptionSpec[] = [
  {
    ...WRITE,
    name: STRATEGY,
    type: 'enum',
    values: [
      'ItemOverwrite',
      'ItemAppend',
      'ItemDelete',
      'ItemDeleteIfNotModified',
      'ItemOverwriteIfNotModified',
      'ItemPatch',
      'ItemPatchIfExists',
      'ItemBulkUpdate'
    ],
    default: 'ItemOverwrite',
    replacedBy: 'spark.cosmos.write.upsertEnabled',
    excludes: ['spark.cosmos.write.upsertEnabled'],
    help: 'What each row does: ItemOverwrite upserts, ItemAppend skips items that exist, ItemDelete deletes, ItemPatch changes up to 10 properties and ItemBulkUpdate sets any number.'
  },
  {
    ...WRITE,
    name: 'spark.cosmos.write.upsertEnabled',
    type: 'boolean',
    targets: SPARK_2,
    replacedBy: STRATEGY,
    help: 'On Spark 2, whether a row replaces the item that has its id and partition key.'
  },
  {
    ...WRITE,
    name: 'spark.cosmos.write.patch.defaultOperationType',
    type: 'enum',
    values: PATCH_OPERATIONS,
    default: 'replace',
    onlyWith: PATCHES,
    help: 'What a patch does with a column that has no rule of its own.'
  },
  {
    ...WRITE,
    name: 'spark.cosmos.write.patch.columnConfigs',
    type: 'patch-columns',
    onlyWith: PATCHES,
    help: 'Patch rules per column, such as col(stock).op(increment), col(zip).path(/address/zip).op(set).'
  },
  {
    ...WRITE,
    name: 'spark.cosmos.write.patch.filter',
    type: 'string',
    onlyWith: PATCHES,
    help: 'Patch only the items that meet a condition, such as FROM c WHERE c.stock > 0.'
  },
  {
    ...WRITE,
    name: 'spark.cosmos.serialization.inclusionMode',
    type: 'enum',
    values: ['Always', 'NonNull', 'NonEmpty', 'NonDefault'],
    default: 'Always',
    help: 'Which values to store: all, or not nulls, nor also empty ones, nor also 0 and false.'
  },
  {
    ...WRITE,
    name: 'spark.cosmos.serialization.dateTimeConversionMode',
    type: 'enum',
    values: [
      'Default',
      'AlwaysEpochMilliseconds',
      'AlwaysEpochMillisecondsWithSystemDefaultTimezone'
    ],
    default: 'Default',
    formats: ['cosmos.oltp', 'cosmos.oltp.changeFeed'],
    operations: ['read', 'write', 'changes'],
    help: 'How times are stored. Default is epoch microseconds for timestamps and epoch days for dates.'
  },
  {
    ...TUNING,
    name: 'spark.cosmos.write.maxRetryCount',
    min: 0,
    default: '10',
    help: 'How often to try a row again after a passing fault.'
  },
  {
    ...WRITE,
    name: 'spark.cosmos.write.bulk.enabled',
    type: 'boolean',
    default: 'true',
    local: 'ignored',
    help: 'Send many rows in each request.'
  },
  {
    ...WRITE,
    name: 'spark.cosmos.write.bulk.transactional',
    since: '4.43.0',
    type: 'boolean',
    default: 'false',
    local: 'refused',
    help: 'Write the rows of one partition key value all or not at all. It takes Spark 3.5 and the strategy ItemOverwrite.'
  },
  {
    ...TUNING,
    name: 'spark.cosmos.write.bulk.initialBatchSize',
    default: '100',
    help: 'How many rows the first bulk request holds.'
  },
  {
    ...TUNING,
    name: 'spark.cosmos.write.bulk.maxBatchSize',
    default: '100',
    help: 'The most rows in one bulk request. Values above 100 count as 100.'
  },
  {
    ...TUNING,
    name: 'spark.cosmos.write.bulk.maxPendingOperations',
    help: 'The most rows that a task has on their way at once.'
  },
  {
    ...TUNING,
    name: 'spark.cosmos.write.point.maxConcurrency',
    help: 'The most requests that a task has on their way at once, without bulk.'
  },
  {
    ...WRITE,
    rare: true,
    name: 'spark.cosmos.write.bulkUpdate.columnConfigs',
    type: 'update-columns',
    onlyWith: { option: STRATEGY, values: ['ItemBulkUpdate'] },
    help: 'Where ItemBulkUpdate puts each column, such as col(zip).path(/address/zip), col(extra).rawJson.'
  },
  {
    ...RARE_TUNING,
    name: 'spark.cosmos.write.bulk.minTargetBatchSize',
    default: '1',
    help: 'The fewest rows that throttling may shrink a bulk request to.'
  },
  {
    ...RARE_TUNING,
    name: 'spark.cosmos.write.bulk.targetedPayloadSizeInBytes',
    default: '220201',
    help: 'The size at which a bulk request is sent, however few rows it holds.'
  },
  {
    ...RARE_TUNING,
    name: 'spark.cosmos.write.bulk.maxConcurrentCosmosPartitions',
    help: 'How many physical partitions one task writes to at most. By default all of them.'
  },
  {
    ...RARE_TUNING,
    name: `${TRANSACTIONS.option}.maxOperationsConcurrency`,
    default: '100',
    since: '4.43.0',
    onlyWith: TRANSACTIONS,
    help: 'The most rows of transactions on their way to one physical partition.'
  },
  {
    ...RARE_TUNING,
    name: `${TRANSACTIONS.option}.maxBatchesConcurrency`,
    max: 5,
    default: '5',
    since: '4.43.0',
    onlyWith: TRANSACTIONS,
    help: 'The most transactions on their way to one physical partition.'
  },
  {
    ...RARE_TUNING,
    name: 'spark.cosmos.write.flush.intervalInSeconds',
    default: '60',
    help: 'How often a task that is finishing looks whether its writes still move.'
  },
  {
    ...RARE_TUNING,
    name: 'spark.cosmos.write.flush.noProgress.maxIntervalInSeconds',
    default: '180',
    help: 'How long writes may stand still before the task tries them again.'
  },
  {
    ...RARE_TUNING,
    name: 'spark.cosmos.write.flush.noProgress.maxRetryIntervalInSeconds',
    default: '2700',
    help: 'How long that second try may stand still before the task fails.'
  },
  {
    ...RARE,
    ...WRITE,
    name: 'spark.cosmos.write.onRetryCommitInterceptor',
    type: 'string',
    help: 'A class to call before that second try.'
  }
];
