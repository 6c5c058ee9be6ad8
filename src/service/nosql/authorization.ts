import {
  setAuthorizationTokenHeaderUsingMasterKey,
  type CosmosClientOptions,
  type CosmosHeaders
} from '@azure/cosmos';

import { deviceCodeOf } from '../../core/common/errors';
import { isIdentity, type Account, type Identity } from '../links/account';
import { connectionStringParts } from '../links/connectionstring';
import { ScopeError } from '../signin/scopeerror';
import { tokenFor, vaultSecret } from '../signin/secrets';

/** For Fabric, and for the tenants that know no scope for a single account. */
const SHARED_SCOPE = 'https://cosmos.azure.com/.default';
const AZURE_HOST = /\.(documents|cosmos)\.azure\.com$/;
const FABRIC_HOST = /\.cosmos\.fabric\.microsoft\.com$/;

const sharingHosts = new Set<string>();

/** The SDK's options that sign each request. */
export function authorization({
  endpoint,
  signIn
}: Pick<Account, 'endpoint' | 'signIn'>): Pick<CosmosClientOptions, 'key' | 'tokenProvider'> {
  if (signIn.kind === 'key-vault') {
    return {
      tokenProvider: async ({ verb, resourceId, resourceType, headers }) => {
        const secret = await vaultSecret(signIn.identity, signIn.secret);
        // Data Factory keeps whole connection strings in vaults.
        const key = connectionStringParts(secret).get('accountkey') ?? secret.trim();
        const signed: CosmosHeaders = {};
        await setAuthorizationTokenHeaderUsingMasterKey(
          verb,
          resourceId,
          resourceType,
          signed,
          key
        );
        Object.assign(headers, signed);
        return decodeURIComponent(String(signed.authorization));
      }
    };
  }
  if (isIdentity(signIn)) {
    const { hostname } = new URL(endpoint);
    return {
      tokenProvider: async () => `type=aad&ver=1.0&sig=${await accountToken(signIn, hostname)}`
    };
  }
  return { key: signIn.kind === 'key' ? signIn.key : undefined };
}

/** A token for this account alone, if it can be, so that a wrong endpoint gains nothing by it. */
async function accountToken(identity: Identity, host: string): Promise<string> {
  if (FABRIC_HOST.test(host) || sharingHosts.has(host)) {
    return tokenFor(identity, SHARED_SCOPE);
  }
  try {
    return await tokenFor(identity, `https://${host}/.default`);
  } catch (error) {
    if (!(error instanceof ScopeError && AZURE_HOST.test(host))) {
      throw error;
    }
  }
  sharingHosts.add(host);
  return tokenFor(identity, SHARED_SCOPE).catch((error: unknown) => {
    // If this fails too, the scope was not the cause: the user may just be signed out.
    if (!deviceCodeOf(error)) {
      sharingHosts.delete(host);
    }
    throw error;
  });
}
