import { ANY_USE, EVERY_TARGET, LIVE_USE, RARE, SPARK_2 } from './scopes';
import type { IOptionSpec } from './spec';

/** How the client talks to the account. */
export const CONNECTION_OPTIONS: readonly IOptionSpec[] = [
  {
    ...ANY_USE,
    name: 'spark.cosmos.preferredRegions',
    type: 'regions',
    targets: EVERY_TARGET,
    excludes: ['spark.cosmos.preferredRegionsList'],
    help: 'The regions to use, best first, such as West US 2,East US.'
  },
  {
    ...LIVE_USE,
    name: 'spark.cosmos.preferredRegionsList',
    type: 'regions',
    automatic: true,
    replacedBy: 'spark.cosmos.preferredRegions',
    help: 'Another name for spark.cosmos.preferredRegions.'
  },
  {
    ...LIVE_USE,
    name: 'spark.cosmos.applicationName',
    type: 'string',
    local: 'ignored',
    help: "A name that marks this job's requests in the account's logs."
  },
  {
    ...LIVE_USE,
    name: 'spark.cosmos.useGatewayMode',
    type: 'boolean',
    default: 'false',
    replacedBy: 'spark.cosmos.connection.mode',
    help: 'Send every request through the HTTPS gateway. The local runtime always does.'
  },
  {
    ...LIVE_USE,
    name: 'spark.cosmos.connection.mode',
    type: 'enum',
    values: ['Gateway', 'DirectHttps'],
    exactCase: true,
    targets: SPARK_2,
    replacedBy: 'spark.cosmos.useGatewayMode',
    help: 'How Spark 2 connects. Private endpoints need Gateway, which the local runtime always uses.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.http.connectionPoolSize',
    type: 'integer',
    min: 1,
    default: '1000',
    help: 'The most connections that a client keeps to the gateway.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.disableTcpConnectionEndpointRediscovery',
    type: 'boolean',
    default: 'false',
    help: 'Do not look up addresses again when a connection closes. It is for private endpoints under your own domain name.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.enforceNativeTransport',
    type: 'boolean',
    default: 'false',
    help: "Fail where Netty's native transport is missing, instead of using the slower one."
  },
  {
    ...RARE,
    name: 'spark.cosmos.proactiveConnectionInitialization',
    type: 'string',
    help: 'The containers to connect to before the first request, such as shop/orders;shop/stock.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.proactiveConnectionInitializationDurationInSeconds',
    type: 'integer',
    min: 0,
    default: '120',
    help: 'How long to open those connections at full speed. The rest open in the background.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.metadata.feedRange.refreshIntervalInSeconds',
    type: 'integer',
    min: 60,
    max: 1800,
    default: '120',
    help: "How often to ask again for the container's physical partitions."
  },
  {
    ...RARE,
    name: 'spark.cosmos.userAgent.format',
    type: 'enum',
    values: ['SparkEnvAndWorkers', 'OnlySparkEnv', 'NoSparkEnv'],
    default: 'SparkEnvAndWorkers',
    help: 'How much the user agent tells: the platform and the executor, the platform, or neither.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.additionalHeaders',
    type: 'string',
    since: '4.48.0',
    help: 'Further headers for every request, as a JSON object.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.account.clientBuilderInterceptors',
    type: 'string',
    local: 'refused',
    help: 'Classes, between commas, that change how the client is built.'
  },
  {
    ...RARE,
    name: 'spark.cosmos.account.clientInterceptors',
    type: 'string',
    local: 'refused',
    help: 'Classes, between commas, that wrap the client.'
  },
  {
    ...LIVE_USE,
    rare: true,
    name: 'spark.cosmos.views.repositoryPath',
    type: 'string',
    help: 'The folder where a catalog keeps the definitions of its views.'
  }
];
