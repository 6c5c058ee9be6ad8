import type { IDriver } from '../drivers';
import { CassandraKeyspace } from './keyspace';
import { CassandraSession } from './session';

const SYSTEM_KEYSPACE =
  /^system(?:_(?:auth|distributed|schema|traces|views|virtual_schema|cosmos\w*))?$/;

export const driver: IDriver = {
  connect: options => new CassandraKeyspace(options),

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
