import { URI } from '../../core/mongodb/catalogue';
import { runtimeOf } from '../../core/targets';
import type { ILocalConnector } from '../clients/localconnector';
import { urlWithSignIn } from './connectionstring';

/** Each read or write takes its connection string, so the session holds none. */
export const localMongoConnector: ILocalConnector = {
  jars: runtimeOf({ target: 'local' }).libraries.mongodb ?? [],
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
