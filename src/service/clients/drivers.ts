// One driver for each API. They load on first use, so that a start pays for none that it lacks.
import type { Api } from '../../core/apis';
import type { Account } from '../links/account';
import type { IDatabaseClient } from './client';

export interface IDatabaseOptions extends Account {
  readonly database: string;
  /** Why writes are refused, if they are. */
  readonly writeRefusal?: string;
}

export interface IDriver {
  /** It contacts the account only when the client is first used. */
  connect(options: IDatabaseOptions): IDatabaseClient;
  listDatabases(account: Account): Promise<string[]>;
}

const LOADERS: Record<Api, () => Promise<{ driver: IDriver }>> = {
  cassandra: () => import('./cassandra/driver'),
  mongodb: () => import('./mongodb/driver'),
  nosql: () => import('./nosql/driver')
};

export async function driverFor(api: Api): Promise<IDriver> {
  return (await LOADERS[api]()).driver;
}
