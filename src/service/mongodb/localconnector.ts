import { URI } from '../../core/mongodb/catalogue';
import { BUILDS } from '../../core/targets/runtimes';
import type { ILocalConnector } from '../clients/localconnector';
import { urlWithSignIn } from './connectionstring';

/** Each read or write takes its connection string, so the session holds none. */
export const localMongoConnector: ILocalConnector = {
  // Spark 3.5's build for Scala 2.13 runs on Spark 4 too, and is the one that our tests cover.
  jarsFor: spark => BUILDS[spark === '3.5' ? '3-5_2-12' : '3-5_2-13'].libraries.mongodb,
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
