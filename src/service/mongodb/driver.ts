import * as z from 'zod';

import type { IDriver } from '../clients/driver';
import { startProfile } from '../clients/sample';
import { MongoConnection } from './connection';
import { MongoDatabase } from './database';
import { sampleDocuments } from './sample';
import { MongoSource } from './storesource';

const SYSTEM_DATABASES = ['admin', 'config', 'local'];
const listing = z.object({ databases: z.array(z.object({ name: z.string() })) });

export const driver: IDriver<MongoDatabase> = {
  connect: options => new MongoDatabase(options),
  openStoreSource: (client, collection) => MongoSource.connect(client, collection),
  sampleForCell: async (...sampling) => (await sampleDocuments(...sampling)).sample,

  async reportSchema(client, collection, options) {
    const { partitionKey } = await client.describeContainer(collection);
    const profile = startProfile({ ...options, partitionKey, isTagged: true });
    const { report, requestCharge } = await sampleDocuments(
      client,
      collection,
      options,
      profile.add
    );
    return { ...profile.addTo(report), requestCharge };
  },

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
