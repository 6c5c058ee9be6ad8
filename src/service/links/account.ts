import * as z from 'zod';

import { API_NAMES } from '../../core/contract/apinames';
import { ENTRA_METHODS, signInSummary, type SignInSummary } from '../../core/contract/signin';

const ids = { tenantId: z.string().optional(), clientId: z.string().optional() };

/** Someone whom Entra ID knows. */
const identity = z.discriminatedUnion('kind', [
  z.object({ kind: z.enum(['azure-cli', 'device-code', 'managed-identity']), ...ids }),
  z.object({
    kind: z.literal('service-principal'),
    tenantId: z.string(),
    clientId: z.string(),
    clientSecret: z.string()
  })
]);

/** The only part of a linked service that holds a secret. */
export const signIn = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('key'), key: z.string() }),
  z.object({ kind: z.literal('password'), user: z.string(), password: z.string() }),
  z.object({ kind: z.literal('none') }),
  ...identity.options,
  /** `secret` is the URL of the secret that holds the key. */
  z.object({ kind: z.literal('key-vault'), secret: z.string(), identity }),
  /** Of an imported linked service, with what its file told. */
  z.object({ kind: z.literal('missing'), hint: signInSummary })
]);

export const account = z.object({
  api: z.enum(API_NAMES),
  /** A URL with no secret in it, since cells and the browser get it. */
  endpoint: z.string(),
  /** Present for a Cassandra or MongoDB server that is not Cosmos DB. */
  isPlainServer: z.literal(true).optional(),
  signIn
});

export type Identity = z.infer<typeof identity>;
export type SignIn = z.infer<typeof signIn>;
export type Account = z.infer<typeof account>;

/** What a connection string says. */
export type NamedAccount = Account & { database?: string };

export function hasKey({ signIn }: Account, key: string): boolean {
  return signIn.kind === 'key' && signIn.key === key;
}

export function isIdentity(signIn: SignIn): signIn is Identity {
  return ENTRA_METHODS.some(method => method === signIn.kind);
}

/** Who signs in: to the account, or to the vault that holds its key. */
export function identityOf(signIn: SignIn): Identity | undefined {
  return signIn.kind === 'key-vault' ? signIn.identity : isIdentity(signIn) ? signIn : undefined;
}

export function summarizeSignIn(signIn: SignIn): SignInSummary | undefined {
  if (signIn.kind === 'missing') {
    return signIn.hint;
  }
  const who = identityOf(signIn);
  const keyVaultSecret = signIn.kind === 'key-vault' ? signIn.secret : undefined;
  return (
    who && { method: who.kind, tenantId: who.tenantId, clientId: who.clientId, keyVaultSecret }
  );
}

export function isEntraId(text: string): boolean {
  return /^[a-z\d][a-z\d.-]{0,252}$/i.test(text);
}
