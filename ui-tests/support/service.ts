import fs from 'node:fs';
import path from 'node:path';

import { stringifyJson, type IJsonObject } from '../../src/core/common/json';
import type { ReplyOf, RequestOf, RouteName } from '../../src/core/contract/routes';

/** Call the service directly, to prepare what a test needs or to see what it did. */
export async function callService<Name extends RouteName>(
  route: Name,
  request: RequestOf<Name>
): Promise<ReplyOf<Name>> {
  const file = path.join(process.env.COSMOS_GESTURES_HOME!, 'service.json');
  const { url, token } = JSON.parse(fs.readFileSync(file, 'utf8'));
  const response = await fetch(new URL(`/v1/${route}`, url), {
    method: 'POST',
    headers: { Authorization: `Bearer ${token}` },
    body: stringifyJson(request)
  });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return (await response.json()) as ReplyOf<Name>;
}

/** Make a container in the sandbox. */
export async function createContainer(
  container: string,
  items: IJsonObject[] = [],
  partitionKey = ['/id']
): Promise<void> {
  await callService('containers/create', { link: 'sandbox', container, partitionKey });
  await callService('items/upsert', { link: 'sandbox', container, items });
}

export async function sandboxConnectionString(): Promise<string> {
  return (await callService('sandbox/connection', {})).connectionString;
}

/** Each Spark has a log of its own. */
export function sparksStarted(): number {
  return fs.globSync('logs/spark-*.log', { cwd: process.env.COSMOS_GESTURES_HOME }).length;
}
