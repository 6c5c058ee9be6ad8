import { CosmosClient } from '@azure/cosmos';

import type { Account } from '../../links/account';
import { authorization } from './authorization';
import { explain } from './errors';
import { createHttpClient } from './transport';

export interface IAccountOptions extends Pick<Account, 'endpoint' | 'signIn'> {
  readonly preferredRegions?: readonly string[];
}

export function createSdkClient({
  endpoint,
  signIn,
  preferredRegions = []
}: IAccountOptions): CosmosClient {
  return new CosmosClient({
    endpoint,
    ...authorization({ endpoint, signIn }),
    httpClient: createHttpClient(),
    userAgentSuffix: 'cosmos-gestures',
    connectionPolicy: {
      // Time limits and retries are ours: see retries.ts.
      retryOptions: { maxRetryAttemptCount: 0, maxWaitTimeInSeconds: 0 },
      // Without a preference the account's own endpoint is right, and saves a request.
      enableEndpointDiscovery: preferredRegions.length > 0,
      preferredLocations: [...preferredRegions],
      enableBackgroundEndpointRefreshing: false
    }
  });
}

export async function listDatabases(account: IAccountOptions): Promise<string[]> {
  const client = createSdkClient(account);
  try {
    const { resources } = await client.databases.readAll().fetchAll();
    return resources.map(database => database.id);
  } catch (error) {
    throw explain(error, account);
  } finally {
    client.dispose();
  }
}
