import { randomUUID } from 'node:crypto';
import type { TlsOptions } from 'node:tls';

import { MongoClient, type Document } from 'mongodb';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

import { startProxy } from './cosmosproxy';
import { BUILD_TIMEOUT_MS, startFerretDb } from './ferretdb';

/** Starts FerretDB for a suite. Returns a maker of databases, each with a collection `c` and a proxy. */
export function useFerretDb() {
  let server: Awaited<ReturnType<typeof startFerretDb>>;
  let client: MongoClient;
  beforeAll(async () => {
    server = await startFerretDb();
    client = await MongoClient.connect(server.url);
  }, BUILD_TIMEOUT_MS);
  afterAll(async () => {
    await client.close();
    await server.close();
  });

  return async function newDatabase(documents: Document[] = [], certificate?: TlsOptions) {
    const database = client.db(`d${randomUUID().slice(0, 8)}`);
    const collection = await database.createCollection<Document & { _id: number | string }>('c');
    if (documents.length > 0) {
      await database.collection('c').insertMany(documents);
    }
    const proxy = await startProxy(server.url, certificate);
    onTestFinished(() => proxy.close());
    const url = `mongodb://${proxy.host}/${database.databaseName}?serverSelectionTimeoutMS=1000`;
    return { database, collection, proxy, url, cosmosUrl: `${url}&appName=@account@` };
  };
}
