// The options of MongoDB's Spark connector, under the names of its versions 10 and 11.
import type { IOptionSpec, Operation, OptionType } from '../catalogue/spec';
import { targetsWhere } from '../targets';

export const URI = 'connection.uri';
export const PARTITIONER_PACKAGE = 'com.mongodb.spark.sql.connector.read.partitioner';
export const SINGLE_PARTITION = `${PARTITIONER_PACKAGE}.SinglePartitionPartitioner`;

export interface IMongoOption extends IOptionSpec {
  /** Its name in versions 2 and 3, which is the one on Spark 2. */
  readonly oldName?: string;
}

type Extra = Partial<IMongoOption>;

/** An option with no `oldName` came with version 10, which Spark 2 cannot load. */
function rowsFor(...operations: Operation[]) {
  return (name: string, type: OptionType, help: string, extra: Extra = {}): IMongoOption => ({
    name,
    type,
    help:
      extra.oldName && extra.oldName !== name
        ? `${help} Before version 10: ${extra.oldName}.`
        : help,
    targets: targetsWhere(({ isSpark2 }) => extra.oldName !== undefined || !isSpark2),
    formats: [],
    operations,
    ...extra
  });
}

const [both, read, write] = [rowsFor('read', 'write'), rowsFor('read'), rowsFor('write')];
const rare = true;

const CONNECTION = [
  both(URI, 'string', 'The connection string, which holds the password.', {
    oldName: 'uri',
    automatic: true
  }),
  both('database', 'string', 'The database.', { oldName: 'database', automatic: true }),
  both('collection', 'string', 'The collection.', { oldName: 'collection', automatic: true }),
  both('comment', 'string', "Text for the server's logs and profiler.", { rare }),
  both('mongoClientFactory', 'string', 'A class that makes the client.', { rare })
];

const READING = [
  read(
    'partitioner',
    'string',
    `How a read is split into tasks. Cosmos DB takes SinglePartitionPartitioner and PaginateIntoPartitionsPartitioner, of ${PARTITIONER_PACKAGE}.`,
    { oldName: 'partitioner' }
  ),
  read(
    'partitioner.options.max.number.of.partitions',
    'integer',
    'The most tasks for PaginateIntoPartitionsPartitioner.',
    { min: 1, default: '64', oldName: 'partitionerOptions.numberOfPartitions' }
  ),
  read(
    'partitioner.options.partition.field',
    'string',
    'The field to split by. It must be unique, indexed and of one type.',
    { default: '_id', oldName: 'partitionerOptions.partitionKey' }
  ),
  read(
    'partitioner.options.partition.size',
    'integer',
    'The MB in a task, for the partitioners that go by size.',
    { min: 1, default: '64', oldName: 'partitionerOptions.partitionSizeMB', rare }
  ),
  read(
    'partitioner.options.samples.per.partition',
    'integer',
    'The samples that SamplePartitioner takes for a task.',
    { min: 1, default: '10', oldName: 'partitionerOptions.samplesPerPartition', rare }
  ),
  read(
    'partitioner.options.fieldList',
    'string',
    'The fields that AutoBucketPartitioner splits by.',
    { default: '_id', rare }
  ),
  read('partitioner.options.chunkSize', 'integer', 'The MB in a task of AutoBucketPartitioner.', {
    min: 1,
    default: '64',
    rare
  }),
  read(
    'partitioner.options.samplesPerPartition',
    'integer',
    'The samples that AutoBucketPartitioner takes for a task.',
    { min: 1, default: '100', rare }
  ),
  read(
    'partitioner.options.partitionKeyProjectionField',
    'string',
    'The field in which AutoBucketPartitioner joins several keys.',
    { default: '__idx', rare }
  ),
  read(
    'aggregation.pipeline',
    'string',
    'Stages in JSON that the server runs first, such as [{"$match": {"qty": 5}}].',
    { oldName: 'pipeline' }
  ),
  read(
    'aggregation.allowDiskUse',
    'boolean',
    'Whether the server may spill those stages to disk.',
    { default: 'true', oldName: 'allowDiskUse', rare }
  ),
  read('mode', 'enum', 'What happens to a document that does not fit the schema.', {
    values: ['FAILFAST', 'PERMISSIVE', 'DROPMALFORMED'],
    default: 'FAILFAST'
  }),
  read(
    'columnNameOfCorruptRecord',
    'string',
    'The column for such a document, in the mode PERMISSIVE.',
    { rare }
  ),
  read(
    'outputExtendedJson',
    'boolean',
    'Whether a value of another type reaches a string column as Extended JSON.',
    { default: 'false' }
  ),
  read(
    'sampleSize',
    'integer',
    'How many documents the connector infers from, where a cell gives no schema.',
    { min: 1, default: '1000', oldName: 'sampleSize', rare }
  ),
  read('schemaHints', 'string', 'Columns, in DDL, that override what is inferred.', { rare }),
  read(
    'sql.inferSchema.mapTypes.enabled',
    'boolean',
    'Whether a wide object is inferred as a map.',
    { default: 'true', oldName: 'sql.inferSchema.mapTypes.enabled', rare }
  ),
  read(
    'sql.inferSchema.mapTypes.minimum.key.size',
    'integer',
    'How many fields make an object wide.',
    { min: 1, default: '250', oldName: 'sql.inferSchema.mapTypes.minimumKeys', rare }
  )
];

const STREAM_READING = [
  read(
    'change.stream.publish.full.document.only',
    'boolean',
    'Whether a row is the changed document, and not the event.',
    { default: 'false', rare }
  ),
  read(
    'change.stream.lookup.full.document',
    'enum',
    'Whether an update comes with its whole document.',
    { values: ['default', 'updateLookup', 'whenAvailable', 'required'], default: 'default', rare }
  ),
  read('change.stream.startup.mode', 'enum', 'Where a stream with no checkpoint starts.', {
    values: ['latest', 'timestamp'],
    default: 'latest',
    rare
  }),
  read(
    'change.stream.startup.mode.timestamp.start.at.operation.time',
    'string',
    'The time to start from, in the mode timestamp.',
    { rare }
  ),
  read(
    'change.stream.micro.batch.max.partition.count',
    'integer',
    'The most tasks in a batch. With more than one, order is lost.',
    { min: 1, default: '1', rare }
  )
];

const WRITING = [
  write(
    'operationType',
    'enum',
    'Whether a row is inserted, replaces its document or sets fields in it.',
    { values: ['insert', 'replace', 'update'], default: 'replace' }
  ),
  write(
    'idFieldList',
    'string',
    "The columns, between commas, that find a row's document. A sharded collection needs its shard key among them.",
    { default: '_id' }
  ),
  write('upsertDocument', 'boolean', 'Whether a row that finds no document is inserted.', {
    default: 'true'
  }),
  write('maxBatchSize', 'integer', 'The documents in one request. Fewer draw RU more evenly.', {
    min: 1,
    default: '512',
    oldName: 'maxBatchSize'
  }),
  write('ordered', 'boolean', 'Whether a request stops at its first error.', {
    default: 'true',
    oldName: 'ordered'
  }),
  write('ignoreNullValues', 'boolean', 'Whether nulls are left out of a document.', {
    default: 'false'
  }),
  write('convertJson', 'enum', 'Which strings are parsed as Extended JSON.', {
    values: ['false', 'any', 'objectOrArrayOnly', 'true'],
    default: 'false'
  }),
  write(
    'truncateMode',
    'enum',
    'What the mode overwrite does to the collection, from version 10.6.',
    { values: ['drop', 'truncate'], default: 'drop', local: 'refused', rare }
  ),
  write(
    'writeConcern.w',
    'string',
    'How many members must confirm a write. Cosmos DB ignores it.',
    { oldName: 'writeConcern.w', rare }
  ),
  write(
    'writeConcern.journal',
    'boolean',
    'Whether a write waits for the journal. Cosmos DB ignores it.',
    { oldName: 'writeConcern.journal', rare }
  ),
  write(
    'writeConcern.wTimeoutMS',
    'integer',
    'How long a write waits to be confirmed. Cosmos DB ignores it.',
    { min: 0, oldName: 'writeConcern.wTimeoutMS', rare }
  )
];

export const MONGO_GROUPS = [
  { title: 'Reading', options: READING },
  { title: 'Writing', options: WRITING },
  { title: 'Change streams', options: STREAM_READING },
  { title: 'Connection', options: CONNECTION }
];

export const MONGO_OPTIONS = MONGO_GROUPS.flatMap(({ options }) => options);

/** The options of versions 2 and 3 that no later one has by another name, with what to do instead. */
export const RETIRED_OPTIONS: Readonly<Record<string, string>> = {
  replaceDocument: 'Set operationType to replace or update.',
  forceInsert: 'Set operationType to insert.',
  shardKey: "List _id and the shard key's fields in idFieldList.",
  extendedBsonTypes: 'Use convertJson.',
  batchSize: 'Remove it.',
  samplePoolSize: 'Remove it.',
  localThreshold: `Put localThresholdMS in ${URI}.`,
  'readPreference.name': `Put readPreference in ${URI}.`,
  'readPreference.tagSets': `Put readPreferenceTags in ${URI}.`,
  'readConcern.level': `Put readConcernLevel in ${URI}.`
};

/** The partitioners of versions 2 and 3, and the classes that they became. */
export const OLD_PARTITIONERS: Readonly<Record<string, string>> = {
  MongoSinglePartitioner: 'SinglePartitionPartitioner',
  MongoPaginateByCountPartitioner: 'PaginateIntoPartitionsPartitioner',
  MongoPaginateBySizePartitioner: 'PaginateBySizePartitioner',
  MongoSamplePartitioner: 'SamplePartitioner',
  MongoDefaultPartitioner: 'SamplePartitioner',
  MongoShardedPartitioner: 'ShardedPartitioner'
};
