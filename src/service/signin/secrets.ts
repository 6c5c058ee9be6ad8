// The tokens and Key Vault secrets that the service holds, in memory alone.
import { createHttpHeaders, createPipelineRequest } from '@azure/core-rest-pipeline';
import * as z from 'zod';

import { GesturesError, messageOf } from '../../core/common/errors';
import { createNetworkClient } from '../common/network';
import type { Identity } from '../links/account';
import type { TokenSource } from './credentials';
import { ExpiringCache } from './expiring';

/** A token is renewed this long before it ends, which outlasts any request's retries. */
const TOKEN_MARGIN_MS = 4 * 60_000;
const VAULT_SECRET_MS = 15 * 60_000;
const VAULT_TIMEOUT_MS = 20_000;

const vaultReply = z.object({
  value: z.string().optional(),
  error: z.object({ message: z.string() }).optional()
});

/** A person's sign-in is kept, so that they are asked once. Others can sign in anew at any time. */
const people = new Map<string, TokenSource>();
const tokens = new ExpiringCache<string>();
const vaultSecrets = new ExpiringCache<string>();

export function tokenFor(identity: Identity, scope: string): Promise<string> {
  const who = JSON.stringify([
    identity.kind,
    identity.tenantId,
    identity.clientId,
    secretOf(identity)
  ]);
  return tokens.get(who + scope, async () => {
    const { createTokenSource } = await import('./credentials');
    const source = people.get(who) ?? createTokenSource(identity);
    if (identity.kind === 'device-code') {
      people.set(who, source);
    }
    const { token, expiresOnTimestamp } = await source(scope);
    return { value: token, until: expiresOnTimestamp - TOKEN_MARGIN_MS };
  });
}

export function vaultSecret(identity: Identity, url: string): Promise<string> {
  return vaultSecrets.get(JSON.stringify([identity, url]), async () => ({
    value: await readSecret(identity, url),
    until: Date.now() + VAULT_SECRET_MS
  }));
}

/** After a refusal: the key may have been rotated, or the user may have run `az login` since. */
export function forgetSecrets(): void {
  tokens.clear();
  vaultSecrets.clear();
}

function secretOf(identity: Identity): string | undefined {
  return identity.kind === 'service-principal' ? identity.clientSecret : undefined;
}

async function readSecret(identity: Identity, url: string): Promise<string> {
  const cloud = /\.(vault\.[^/:]+)/i.exec(url)?.[1] ?? 'vault.azure.net';
  const token = await tokenFor(identity, `https://${cloud.toLowerCase()}/.default`);
  const request = createPipelineRequest({
    url: `${url}?api-version=7.4`,
    headers: createHttpHeaders({ Authorization: `Bearer ${token}` }),
    timeout: VAULT_TIMEOUT_MS
  });
  const { status, bodyAsText } = await createNetworkClient()
    .sendRequest(request)
    .catch((error: unknown) => {
      const message = `The Key Vault of ${url} cannot be reached (${messageOf(error)}). Check its name and your network.`;
      throw error instanceof GesturesError ? error : new GesturesError('unreachable', message);
    });
  const { value, error } = parseReply(bodyAsText ?? '');
  if (status === 200 && value) {
    return value;
  }
  const said = error?.message.split(/\r?\n/)[0] ?? `it answered with status ${status}.`;
  const advice =
    status === 401 || status === 403
      ? "Give the identity the role Key Vault Secrets User, and check the vault's firewall."
      : "Check the secret's URL.";
  throw new GesturesError('unauthorized', `Key Vault did not give ${url}: ${said} ${advice}`);
}

function parseReply(text: string): z.infer<typeof vaultReply> {
  try {
    return vaultReply.parse(JSON.parse(text));
  } catch {
    return {};
  }
}
