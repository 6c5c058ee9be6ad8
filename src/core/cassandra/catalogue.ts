// The options of the Spark Cassandra connector, as its releases 2.4.3 and 3.5.1 have them.
import { EVERY_TARGET, SPARK_3 } from '../catalogue/scopes';
import type { IOptionSpec } from '../catalogue/spec';
import { targetsWhere } from '../targets';
import { PREFIX } from './settings';

type Row = Partial<IOptionSpec> & Pick<IOptionSpec, 'type'>;

const TEXT = { type: 'string' } as const;
const COUNT = { type: 'integer', min: 1 } as const;
const WHOLE = { type: 'integer', min: 0 } as const;
const RATE = { type: 'number', min: Number.MIN_VALUE } as const;
const OFF = { type: 'boolean', default: 'false' } as const;
const RARE = { rare: true } as const;
const NEW = { targets: SPARK_3 } as const;
const AUTOMATIC = { automatic: true } as const;
const READS = { operations: ['read'] } as const;
const WRITES = { operations: ['write'] } as const;
const CONSISTENCY = {
  type: 'enum',
  exactCase: true,
  values:
    'ANY ONE TWO THREE QUORUM ALL LOCAL_QUORUM EACH_QUORUM LOCAL_ONE SERIAL LOCAL_SERIAL'.split(' ')
} as const;

/** The names on Spark 2 of the options that connector 3 renamed, all without the prefix. */
const SPARK_2_NAMES: Readonly<Record<string, string>> = {
  'connection.remoteConnectionsPerExecutor': 'connection.connections_per_executor_max',
  'connection.keepAliveMS': 'connection.keep_alive_ms',
  'connection.localDC': 'connection.local_dc',
  'connection.timeoutMS': 'connection.timeout_ms',
  'connection.reconnectionDelayMS.min': 'connection.reconnection_delay_ms.min',
  'connection.reconnectionDelayMS.max': 'connection.reconnection_delay_ms.max',
  'read.timeoutMS': 'read.timeout_ms',
  'input.readsPerSec': 'input.reads_per_sec',
  'input.fetch.sizeInRows': 'input.fetch.size_in_rows',
  'input.split.sizeInMB': 'input.split.size_in_mb',
  'output.throughputMBPerSec': 'output.throughput_mb_per_sec'
};

/** The full name of an option, given as connector 3 has it and without the prefix. */
export function nameOn(name: string, isSpark2: boolean): string {
  return PREFIX + ((isSpark2 ? SPARK_2_NAMES[name] : undefined) ?? name);
}

function plain(name: string, row: Row, help: string): IOptionSpec {
  return { targets: EVERY_TARGET, formats: [], operations: ['read', 'write'], ...row, name, help };
}

/** One row, or two where Spark 2 has another name. */
function setting(name: string, row: Row, help: string): IOptionSpec[] {
  const [current, older] = [nameOn(name, false), nameOn(name, true)];
  return current === older
    ? [plain(current, row, help)]
    : [
        plain(current, { ...row, ...NEW, replacedBy: older }, help),
        plain(
          older,
          {
            ...row,
            default: undefined,
            targets: targetsWhere(({ isSpark2 }) => isSpark2),
            replacedBy: current
          },
          help
        )
      ];
}

const THROUGHPUT = [
  setting(
    'output.batch.size.rows',
    { ...TEXT, ...WRITES, default: 'auto' },
    'Rows in one request. Keep it at 1 on Cosmos DB.'
  ),
  setting(
    'output.concurrent.writes',
    { ...COUNT, ...WRITES, default: '5' },
    'Writes that each task has under way at once.'
  ),
  setting(
    'output.throughputMBPerSec',
    { ...RATE, ...WRITES },
    'The most that each core writes in a second, in MB.'
  ),
  setting(
    'output.batch.grouping.buffer.size',
    { ...COUNT, ...WRITES, default: '1000' },
    'Batches that a task holds in memory before it sends them.'
  ),
  setting(
    'concurrent.reads',
    { ...COUNT, ...READS, default: '512' },
    'Reads that a join with the table has under way at once.'
  ),
  setting(
    'input.readsPerSec',
    { ...COUNT, ...READS },
    'The most requests or pages that each core reads in a second.'
  ),
  setting(
    'input.throughputMBPerSec',
    { ...RATE, ...READS, ...NEW },
    'The most that each core reads in a second, in MB.'
  ),
  setting(
    'connection.remoteConnectionsPerExecutor',
    COUNT,
    'Connections from each executor to each host.'
  ),
  setting(
    'connection.keepAliveMS',
    { ...WHOLE, default: '3600000' },
    'How long an unused connection stays open, in ms.'
  )
].flat();

const WRITING = [
  setting(
    'output.ttl',
    { ...WHOLE, ...WRITES },
    "Seconds after which the rows expire. Without it the table's default applies."
  ),
  setting(
    'output.ifNotExists',
    { ...OFF, ...WRITES },
    'Whether to skip rows whose key exists. Accounts with several write regions refuse it.'
  ),
  setting(
    'output.ignoreNulls',
    { ...OFF, ...WRITES },
    'Whether a null leaves the stored value as it is.'
  ),
  setting(
    'output.consistency.level',
    { ...CONSISTENCY, ...WRITES, default: 'LOCAL_QUORUM' },
    'The consistency of writes.'
  ),
  setting(
    'output.timestamp',
    { ...WHOLE, ...WRITES, ...RARE, max: Number.MAX_SAFE_INTEGER },
    'The time of the write, in microseconds since 1970.'
  ),
  setting(
    'output.batch.size.bytes',
    { ...COUNT, ...WRITES, ...RARE, default: '1024' },
    'The size of a batch where its rows are auto.'
  ),
  setting(
    'output.batch.grouping.key',
    {
      type: 'enum',
      values: ['none', 'replica_set', 'partition'],
      default: 'partition',
      ...WRITES,
      ...RARE
    },
    'Which rows may share a batch.'
  ),
  setting(
    'output.metrics',
    { ...OFF, ...WRITES, ...RARE, default: 'true' },
    'Whether writes record metrics.'
  ),
  plain(
    'confirm.truncate',
    { ...OFF, ...WRITES, ...RARE },
    'Lets the save mode overwrite empty the table.'
  ),
  plain(
    'ttl',
    { ...TEXT, ...WRITES, ...RARE },
    "The rows' time to live: seconds, or the column that holds them."
  ),
  plain(
    'writeTime',
    { ...TEXT, ...WRITES, ...RARE },
    'The time of the write: microseconds, or the column that holds them.'
  )
].flat();

const READING = [
  setting('input.fetch.sizeInRows', { ...COUNT, ...READS, default: '1000' }, 'Rows in one page.'),
  setting(
    'input.split.sizeInMB',
    { ...COUNT, ...READS, default: '512' },
    'About how much of the table goes into one Spark partition, in MB.'
  ),
  setting(
    'input.consistency.level',
    { ...CONSISTENCY, ...READS, default: 'LOCAL_ONE' },
    'The consistency of reads.'
  ),
  setting(
    'input.metrics',
    { ...OFF, ...READS, ...RARE, default: 'true' },
    'Whether reads record metrics.'
  ),
  setting(
    'sql.inClauseToJoinConversionThreshold',
    { ...WHOLE, ...READS, ...RARE, ...NEW, default: '2500' },
    'The size above which an IN becomes a join.'
  ),
  setting(
    'sql.inClauseToFullScanConversionThreshold',
    { ...WHOLE, ...READS, ...RARE, ...NEW, default: '20000000' },
    'The size above which an IN becomes a scan.'
  ),
  setting(
    'sql.pushdown.additionalClasses',
    { ...TEXT, ...READS, ...RARE },
    'Classes with more rules for pushing filters down.'
  ),
  setting(
    'table.size.in.bytes',
    { ...WHOLE, ...READS, ...RARE, max: Number.MAX_SAFE_INTEGER },
    "The table's size, for Spark's planner."
  ),
  plain(
    'pushdown',
    { ...OFF, ...READS, ...RARE, default: 'true' },
    'Whether filters go to the server.'
  ),
  plain(
    'directJoinSetting',
    { type: 'enum', values: ['on', 'off', 'auto'], default: 'auto', ...READS, ...RARE, ...NEW },
    'Whether a join looks rows up by key.'
  ),
  plain(
    'directJoinSizeRatio',
    { ...RATE, ...READS, ...RARE, ...NEW, default: '0.9' },
    'The ratio of sizes below which a join looks rows up.'
  ),
  plain(
    'ignoreMissingMetaColumns',
    { ...OFF, ...RARE, ...NEW },
    'Whether a ttl or writetime of a missing column is ignored.'
  )
].flat();

const store = (kind: 'trustStore' | 'keyStore', content: string): IOptionSpec[] =>
  [
    setting(
      `connection.ssl.${kind}.path`,
      { ...TEXT, rare: kind === 'keyStore' },
      `The file with ${content}.`
    ),
    setting(
      `connection.ssl.${kind}.password`,
      { ...TEXT, ...RARE, secret: true },
      `The password of the file with ${content}.`
    ),
    setting(
      `connection.ssl.${kind}.type`,
      { ...TEXT, ...RARE, default: 'JKS' },
      `The format of the file with ${content}.`
    )
  ].flat();

const CONNECTION = [
  plain('keyspace', { ...TEXT, ...AUTOMATIC }, 'The keyspace.'),
  plain('table', { ...TEXT, ...AUTOMATIC }, 'The table.'),
  plain(
    'cluster',
    { ...TEXT, ...AUTOMATIC },
    'Uses the settings whose names start with this and a slash.'
  ),
  setting(
    'connection.host',
    { ...TEXT, ...AUTOMATIC, default: 'localhost' },
    "The account's host, or several hosts between commas."
  ),
  setting(
    'connection.port',
    { ...COUNT, ...AUTOMATIC, max: 65535, default: '9042' },
    'The port, which is 10350 on Cosmos DB.'
  ),
  setting(
    'connection.ssl.enabled',
    { ...OFF, ...AUTOMATIC },
    'Whether to use TLS, which Cosmos DB requires.'
  ),
  setting(
    'auth.username',
    { type: 'string', ...AUTOMATIC },
    "The user, which on Cosmos DB is the account's name."
  ),
  setting(
    'auth.password',
    { type: 'string', ...AUTOMATIC, secret: true },
    "The password, which on Cosmos DB is the account's key."
  ),
  setting(
    'query.retry.count',
    { type: 'integer', min: -1, default: '60' },
    'How often a request that timed out, or on this machine was throttled, is sent again. With -1 there is no limit.'
  ),
  setting(
    'read.timeoutMS',
    { ...COUNT, default: '120000' },
    'How long to wait for a reply, in ms.'
  ),
  setting(
    'connection.timeoutMS',
    { ...COUNT, default: '5000' },
    'How long to wait for a connection, in ms.'
  ),
  setting('connection.localDC', TEXT, 'The data centre, or on Cosmos DB the region, to use.'),
  setting(
    'connection.compression',
    { type: 'enum', values: ['NONE', 'LZ4', 'SNAPPY'], default: 'NONE', ...RARE },
    'How requests are compressed.'
  ),
  setting(
    'connection.factory',
    { ...TEXT, ...RARE },
    "The class that makes connections. Cosmos DB's is for Spark 2 only."
  ),
  setting('auth.conf.factory', { ...TEXT, ...RARE }, 'The class that signs in.'),
  setting(
    'connection.localConnectionsPerExecutor',
    { ...COUNT, ...RARE, ...NEW },
    'Connections from each executor to a host on its own machine.'
  ),
  setting(
    'connection.reconnectionDelayMS.min',
    { ...WHOLE, ...RARE, default: '1000' },
    'The first wait before connecting again, in ms.'
  ),
  setting(
    'connection.reconnectionDelayMS.max',
    { ...WHOLE, ...RARE, default: '60000' },
    'The longest wait before connecting again, in ms.'
  ),
  setting(
    'connection.quietPeriodBeforeCloseMS',
    { ...WHOLE, ...RARE, ...NEW },
    'How long a connection must be quiet before it closes.'
  ),
  setting(
    'connection.timeoutBeforeCloseMS',
    { ...WHOLE, ...RARE, ...NEW },
    'How long requests may go on while a connection closes.'
  ),
  setting(
    'connection.resolveContactPoints',
    { ...OFF, ...RARE, ...NEW, default: 'true' },
    "Whether hosts' names are looked up only at the start."
  ),
  setting(
    'connection.config.profile.path',
    { ...TEXT, ...RARE, ...NEW },
    "A file with the Java driver's settings, which replace these."
  ),
  setting('connection.config.cloud.path', { ...TEXT, ...RARE, ...NEW }, 'A secure connect bundle.'),
  setting('connection.ssl.protocol', { ...TEXT, ...RARE, default: 'TLS' }, 'The TLS protocol.'),
  setting(
    'connection.ssl.enabledAlgorithms',
    { ...TEXT, ...RARE },
    'The cipher suites to offer, between commas.'
  ),
  setting(
    'connection.ssl.clientAuth.enabled',
    { ...OFF, ...RARE },
    'Whether to show a client certificate.'
  ),
  store('trustStore', 'the certificates to trust'),
  store('keyStore', 'the client certificate')
].flat();

export const CASSANDRA_GROUPS = [
  { title: 'Writing', options: WRITING },
  { title: 'Reading', options: READING },
  { title: 'Throughput', options: THROUGHPUT },
  { title: 'Connection', options: CONNECTION }
] as const;
