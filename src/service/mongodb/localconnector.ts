import { URI } from '../../core/mongodb/catalogue';
import { mongoJars } from '../../core/mongodb/setup';
import type { ILocalConnector } from '../clients/localconnector';
import { urlWithSignIn } from './connectionstring';

/** Each read or write takes its connection string, so the session holds none. */
export const localMongoConnector: ILocalConnector = {
  jars: mongoJars({ target: 'local' }),
  probe: 'com.mongodb.spark.sql.connector.MongoTableProvider',
  mention: /\bformat\s*[(=]\s*["']mongodb["']|\bcom\.mongodb\./i,
  handle: () => '',
  ownSettings: () => ({}),
  defaultSettings: () => ({}),
  options: ({ endpoint, signIn, database }) => ({
    [URI]: urlWithSignIn(endpoint, signIn),
    database
  })
};
