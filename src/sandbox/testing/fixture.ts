import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import {
  CosmosClient,
  type Container,
  type ContainerRequest,
  type JSONObject
} from '@azure/cosmos';
import { afterAll, expect, onTestFinished } from 'vitest';

import { signedFetch } from './signedfetch';
import { startSandbox } from '..';

export function temporaryFolder(): string {
  return mkdtempSync(join(tmpdir(), 'sandbox-'));
}

/** A sandbox with a database `test`, for the rest of the calling file. */
export async function useSandbox({ samples = false } = {}) {
  const folder = temporaryFolder();
  const sandbox = await startSandbox({ folder, samples });
  const client = new CosmosClient({ endpoint: sandbox.endpoint, key: sandbox.key });
  afterAll(async () => {
    client.dispose();
    await sandbox.close();
    rmSync(folder, { recursive: true });
  });
  const { database } = await client.databases.create({ id: 'test' });
  let made = 0;

  return {
    sandbox,
    client,
    database,

    /** A new container, keyed on `/pk` unless the definition says otherwise. */
    async fill(items: JSONObject[] = [], definition: ContainerRequest = {}): Promise<Container> {
      const { container } = await database.containers.create({
        id: `container${++made}`,
        partitionKey: { paths: ['/pk'], version: 2 },
        ...definition
      });
      await upsert(container, items);
      return container;
    },

    /** The container through a new client, which knows nothing of its ranges yet. */
    reopen(container: Container): Container {
      const other = new CosmosClient({ endpoint: sandbox.endpoint, key: sandbox.key });
      onTestFinished(() => other.dispose());
      return other.database(database.id).container(container.id);
    },

    /** A request to a container's `docs`, without the SDK's parsing and retries. */
    docs(container: Container, method: string, headers = {}, body?: string, id?: string) {
      const path = `${container.url}/docs${id ? `/${id}` : ''}`;
      return signedFetch(sandbox, method, path, headers, body);
    },

    async split(container: Container, range?: string): Promise<void> {
      const response = await fetch(`${sandbox.endpoint}_sandbox/${container.url}/split`, {
        method: 'POST',
        headers: { 'x-sandbox-key': sandbox.key },
        body: range && JSON.stringify({ range })
      });
      expect(response.status).toBe(200);
    }
  };
}

export async function upsert(container: Container, items: JSONObject[]): Promise<void> {
  for (let at = 0; at < items.length; at += 100) {
    const results = await container.items.bulk(
      items.slice(at, at + 100).map(resourceBody => ({ operationType: 'Upsert', resourceBody }))
    );
    expect(results.filter(({ statusCode }) => statusCode >= 300)).toEqual([]);
  }
}

/** Items `{ id, pk, n }` with `n` counting up, spread over 23 keys. */
export function numbered(count: number, from = 0) {
  return sequence(count, from).map(n => ({ id: `item${n}`, pk: `key${n % 23}`, n }));
}

export function sequence(count: number, from = 0): number[] {
  return Array.from({ length: count }, (_, index) => from + index);
}

export function sortedNumbers(items: { n: number }[]): number[] {
  return items.map(({ n }) => n).sort((a, b) => a - b);
}
