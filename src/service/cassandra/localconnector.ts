import { CATALOG_CLASS, PREFIX, accountSettings, clusterName } from '../../core/cassandra/settings';
import type { Options } from '../../core/catalogue/spec';
import { BUILDS } from '../../core/targets/runtimes';
import type { ILocalConnector } from '../clients/localconnector';
import type { Link } from '../links/savedlinks';

function settingsOf(link: Link, scope = ''): Options {
  const password = link.signIn.kind === 'password' ? link.signIn.password : '';
  return Object.fromEntries(
    accountSettings(link, 'local', password).map(([name, value]) => [scope + name, value])
  );
}

export const localCassandra: ILocalConnector = {
  jarsFor: spark => Object.values(BUILDS).find(build => build.spark === spark)?.libraries.cassandra,
  probe: 'com.datastax.spark.connector.cql.CassandraConnector',
  plugin: {
    jar: 'cosmos-gestures-cassandra.jar',
    settings: {
      [`${PREFIX}connection.factory`]: 'cosmosgestures.cassandra.BackOffConnectionFactory'
    }
  },
  mention: /spark\.(?:sql\.)?cassandra\b|com\.datastax\.spark/,
  contextPrefix: PREFIX,
  handle: clusterName,
  ownSettings: link => ({
    ...settingsOf(link, `${clusterName(link)}/`),
    [`spark.sql.catalog.${clusterName(link)}`]: CATALOG_CLASS
  }),
  defaultSettings: link => settingsOf(link),
  options: link => ({ cluster: clusterName(link), keyspace: link.database })
};
