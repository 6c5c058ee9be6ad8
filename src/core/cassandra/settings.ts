// The session's settings for a linked service, which are alike on this machine and on a cluster.
import { CASSANDRA_FORMAT } from '../cells/model';
import { shortHash, slug } from '../code/names';
import type { LinkSummary } from '../contract/routes';
import { TARGETS, type TargetId } from '../targets';
import { fromEndpoint } from './address';

export const FORMAT = CASSANDRA_FORMAT;
export const PREFIX = 'spark.cassandra.';
export const CATALOG_CLASS = 'com.datastax.spark.connector.datasource.CassandraCatalog';
export const HELPER_PACKAGE = 'com.microsoft.azure.cosmosdb.cassandra';
export const HELPER_LIBRARY =
  'com.microsoft.azure.cosmosdb:azure-cosmos-cassandra-spark-helper:1.2.0';

/** The connector offers only the last two, which newer Javas and servers have turned off. */
const CIPHERS = [
  'TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384',
  'TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384',
  'TLS_RSA_WITH_AES_256_CBC_SHA',
  'TLS_RSA_WITH_AES_128_CBC_SHA'
];

/** What cells call a linked service: its catalog, and the `cluster` whose settings they use. */
export function clusterName({ name }: Pick<LinkSummary, 'name'>): string {
  // Names that differ only in case or punctuation must not lead to one account.
  return /^[a-z\d_]+$/.test(name)
    ? `cassandra_${name}`
    : `cassandra_${slug(name).toLowerCase()}_${shortHash(name).slice(0, 4)}`;
}

/**
 * The settings that reach the account, with `password` as the password's value. Each account sets
 * all that concerns signing in, so that none is sent what an earlier one left in the session.
 */
export function accountSettings<Secret>(
  link: Pick<LinkSummary, 'endpoint' | 'isPlainServer'>,
  target: TargetId,
  password: Secret
): [name: string, value: string | Secret][] {
  const { host, port, usesTls, user } = fromEndpoint(link.endpoint);
  const isCosmos = !link.isPlainServer;
  const settings = {
    'connection.host': host,
    'connection.port': String(port),
    'connection.ssl.enabled': String(usesTls),
    ...(usesTls && { 'connection.ssl.enabledAlgorithms': CIPHERS.join() }),
    'auth.username': user ?? '',
    'auth.password': user === undefined ? '' : password,
    ...(isCosmos &&
      TARGETS[target].isSpark2 && {
        'connection.factory': `${HELPER_PACKAGE}.CosmosDbConnectionFactory`
      }),
    'output.batch.size.rows': '1',
    ...(isCosmos && { 'output.concurrent.writes': '1', 'query.retry.count': '10' })
  };
  return Object.entries(settings).map(([name, value]) => [PREFIX + name, value]);
}
