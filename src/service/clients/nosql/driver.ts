import type { IDriver } from '../drivers';
import { listDatabases } from './account';
import { NoSqlDatabase } from './database';

export const driver: IDriver = { connect: options => new NoSqlDatabase(options), listDatabases };
