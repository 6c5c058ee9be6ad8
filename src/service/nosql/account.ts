import { CosmosClient } from '@azure/cosmos';

import type { Account } from '../links/account';
import { authorization } from './authorization';
import { explain } from './errors';
import { Regions, listingEndpoints } from './regions';
import { createHttpClient } from './transport';

export interface IAccountOptions extends Pick<Account, 'endpoint' | 'signIn'> {
  readonly preferredRegions?: readonly string[];
}

/** Returns a maker of SDK clients, which share what they learn of the account's regions. */
export function sdkClientMaker(account: IAccountOptions): () => CosmosClient {
  const { endpoint, preferredRegions = [] } = account;
  const lister = sdkClient(account, new Regions(listingEndpoints(endpoint, preferredRegions)));
  const regions = new Regions(
    [endpoint],
    preferredRegions,
    async () => (await lister.getDatabaseAccount()).resource
  );
  return () => sdkClient(account, regions);
}

export function createSdkClient(account: IAccountOptions): CosmosClient {
  return sdkClientMaker(account)();
}

export async function listDatabases(account: IAccountOptions): Promise<string[]> {
  try {
    const { resources } = await createSdkClient(account).databases.readAll().fetchAll();
    return resources.map(database => database.id);
  } catch (error) {
    throw explain(error, account);
  }
}

/** It has no timer or connection of its own, so it needs no disposing. */
function sdkClient({ endpoint, signIn }: IAccountOptions, regions: Regions): CosmosClient {
  return new CosmosClient({
    endpoint,
    ...authorization({ endpoint, signIn }),
    httpClient: createHttpClient(regions),
    userAgentSuffix: 'cosmos-gestures',
    // Time limits, retries and regions are ours: see attempts.ts.
    connectionPolicy: {
      retryOptions: { maxRetryAttemptCount: 0, maxWaitTimeInSeconds: 0 },
      enableEndpointDiscovery: false,
      enableBackgroundEndpointRefreshing: false
    }
  });
}
