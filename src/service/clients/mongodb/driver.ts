import * as z from 'zod';

import type { IDriver } from '../drivers';
import { MongoConnection } from './connection';
import { MongoDatabase } from './database';

const SYSTEM_DATABASES = ['admin', 'config', 'local'];
const listing = z.object({ databases: z.array(z.object({ name: z.string() })) });

export const driver: IDriver = {
  connect: options => new MongoDatabase(options),

  async listDatabases(account) {
    const connection = new MongoConnection(account, 'admin');
    try {
      const reply = await connection.command({ listDatabases: 1, nameOnly: true });
      const names = listing.parse(reply).databases.map(({ name }) => name);
      return names.filter(name => !SYSTEM_DATABASES.includes(name));
    } finally {
      await connection.close();
    }
  }
};
