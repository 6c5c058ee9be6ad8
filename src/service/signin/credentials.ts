// The only file that loads @azure/identity. Each identity gets the one credential that was chosen.
import {
  AzureCliCredential,
  ClientSecretCredential,
  DeviceCodeCredential,
  ManagedIdentityCredential,
  type AccessToken
} from '@azure/identity';
import * as z from 'zod';

import { GesturesError, messageOf, type IDeviceCode } from '../../core/common/errors';
import { createNetworkClient } from '../common/network';
import type { Identity } from '../links/account';
import { askForDeviceCode } from './devicecodes';
import { ScopeError } from './scopeerror';

const TIMEOUT_MS = 20_000;
const UNKNOWN_SCOPE = 'AADSTS500011';

/**
 * These reach Entra ID through another program, and its error code may be lost on the way. The
 * library turns most output of `az` that mentions `az login` into a sentence of its own.
 */
const INDIRECT: readonly Identity['kind'][] = ['azure-cli', 'managed-identity'];

const oauthError = z.object({ error: z.string(), error_description: z.string() });

const ADVICE: Record<Identity['kind'], string> = {
  'azure-cli': 'Check that `az account get-access-token` works where Jupyter runs.',
  'device-code': 'Try again for a new code.',
  'service-principal': "Check the linked service's tenant id, client id and client secret.",
  'managed-identity':
    'It works only on an Azure machine that has one. Check its client id, or choose another way to sign in.'
};

export type TokenSource = (scope: string) => Promise<AccessToken>;

export function createTokenSource(identity: Identity): TokenSource {
  // The library drops the cause of a network failure, and Entra ID's reason for refusing a device
  // code, so both are noted on the way.
  let networkFault: unknown;
  let refusal: string | undefined;
  const client = createNetworkClient();
  const options: IClientOptions = {
    httpClient: {
      sendRequest: async request => {
        networkFault = refusal = undefined;
        const response = await client
          .sendRequest({ ...request, timeout: TIMEOUT_MS })
          .catch((error: unknown) => {
            throw (networkFault = error);
          });
        refusal = refusalIn(response.bodyAsText ?? '');
        return response;
      }
    },
    retryOptions: { maxRetries: 1 },
    // Our client picks the proxy. Given none, the library fails on a variable that has no scheme.
    proxyOptions: { host: 'http://localhost', port: 0 },
    // Or it would ask the public cloud about the authority in AZURE_AUTHORITY_HOST.
    disableInstanceDiscovery: true
  };
  const explain = (error: unknown): GesturesError => {
    const cause = networkFault ?? error;
    if (cause instanceof GesturesError) {
      return cause;
    }
    const said = summarize(refusal ?? messageOf(cause));
    const advice =
      networkFault && identity.kind !== 'managed-identity'
        ? 'Check your network.'
        : ADVICE[identity.kind];
    const message = `Signing in with ${identity.kind} failed: ${said}. ${advice}`;
    const code = /AADSTS\d+/.exec(said)?.[0];
    const mayBeScope = code
      ? code === UNKNOWN_SCOPE
      : !networkFault && INDIRECT.includes(identity.kind);
    return mayBeScope ? new ScopeError(message) : new GesturesError('unauthorized', message);
  };
  const source = sourceFor(identity, options, explain);
  return scope =>
    source(scope).catch((error: unknown) => {
      throw explain(error);
    });
}

type IClientOptions = NonNullable<ConstructorParameters<typeof ClientSecretCredential>[3]>;

function sourceFor(
  identity: Identity,
  options: IClientOptions,
  explain: (error: unknown) => Error
): TokenSource {
  const { tenantId, clientId } = identity;
  switch (identity.kind) {
    case 'azure-cli': {
      const credential = new AzureCliCredential({ tenantId, processTimeoutInMs: TIMEOUT_MS });
      return scope => credential.getToken(scope);
    }
    case 'service-principal': {
      const { tenantId: tenant, clientId: client, clientSecret } = identity;
      const credential = new ClientSecretCredential(tenant, client, clientSecret, options);
      return scope => credential.getToken(scope);
    }
    case 'managed-identity': {
      const credential = new ManagedIdentityCredential({ ...options, clientId });
      return scope => credential.getToken(scope);
    }
    case 'device-code': {
      let show: ((code: IDeviceCode) => void) | undefined;
      const credential = new DeviceCodeCredential({
        ...options,
        tenantId,
        clientId,
        userPromptCallback: ({ verificationUri: url, userCode: code }) => {
          // The library calls this even if Entra ID refused to give a code.
          if (!code) {
            throw new Error('Entra ID gave no code.');
          }
          show?.({ url, code });
        }
      });
      return askForDeviceCode((scope, onCode) => {
        show = onCode;
        return credential.getToken(scope).catch((error: unknown) => {
          throw explain(error);
        });
      });
    }
  }
}

/** The reason in an OAuth error reply. Waiting for the user is no refusal. */
function refusalIn(body: string): string | undefined {
  try {
    const { error, error_description: reason } = oauthError.parse(JSON.parse(body));
    return error === 'authorization_pending' ? undefined : reason;
  } catch {
    return undefined;
  }
}

/** Entra ID's own sentence if there is one, without the ids and times around it. */
function summarize(message: string): string {
  const said = /AADSTS\d+:.*?(?= Trace ID:| - Correlation ID|$)/m.exec(message)?.[0] ?? message;
  return said.trim().replace(/\s+/g, ' ').replace(/\.$/, '');
}
