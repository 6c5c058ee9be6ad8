import type { IDriver } from '../clients/driver';
import { CassandraKeyspace } from './keyspace';
import { reportTable } from './schema';
import { CassandraSession } from './session';

const SYSTEM_KEYSPACE =
  /^system(?:_(?:auth|distributed|schema|traces|views|virtual_schema|cosmos\w*))?$/;

export const driver: IDriver = {
  connect: options => new CassandraKeyspace(options),
  reportSchema: reportTable,

  async listDatabases(account) {
    const session = new CassandraSession(account);
    try {
      const { rows } = await session.execute('SELECT keyspace_name FROM system_schema.keyspaces');
      return rows
        .map(row => String(row.get('keyspace_name')))
        .filter(name => !SYSTEM_KEYSPACE.test(name));
    } finally {
      await session.close();
    }
  }
};
