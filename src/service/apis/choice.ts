// Builds an account from the fields that a user entered, keeping the rest of an existing one.
import { APIS } from '../../core/apis';
import { GesturesError } from '../../core/common/errors';
import { parseVaultSecret } from '../../core/contract/links';
import type { AccountChoice } from '../../core/contract/routes';
import type { SignInChoice } from '../../core/contract/signin';
import { isLoopback } from '../common/network';
import {
  identityOf,
  isEntraId,
  isIdentity,
  summarizeSignIn,
  type Identity,
  type NamedAccount,
  type SignIn
} from '../links/account';
import { normalizeEndpoint } from '../links/connectionstring';
import { parseConnectionString } from '.';

/** A vault is sent a token that opens every vault, so no other host is taken for one. */
const VAULT_HOST = /^[a-z\d-]+\.vault\.(azure\.net|azure\.cn|usgovcloudapi\.net)$/;

export function chooseAccount(choice: AccountChoice, earlier?: NamedAccount): NamedAccount {
  const { connectionString, endpoint, signIn } = choice;
  if (connectionString !== undefined) {
    if (endpoint !== undefined || signIn) {
      throw invalid('Give a connection string, or an endpoint and a way to sign in, but not both.');
    }
    return parseConnectionString(connectionString);
  }
  if (earlier && endpoint === undefined && !signIn) {
    return earlier;
  }
  if (earlier && !APIS[earlier.api].hasEntraId) {
    throw invalid(`A ${APIS[earlier.api].label} account takes a connection string.`);
  }
  const address = endpoint === undefined ? earlier?.endpoint : normalizeEndpoint(endpoint.trim());
  const chosen = signIn ? chooseSignIn(signIn, earlier?.signIn) : earlier?.signIn;
  if (address === undefined || !chosen) {
    throw invalid('Give a connection string, or an endpoint and a way to sign in.');
  }
  if (isIdentity(chosen) && address.startsWith('http:') && !isLoopback(new URL(address))) {
    throw invalid('An Entra ID token is sent only to an endpoint that starts with https://.');
  }
  return { api: 'nosql', endpoint: address, signIn: chosen };
}

function chooseSignIn(choice: SignInChoice, earlier: SignIn | undefined): SignIn {
  const identity = chooseIdentity(choice, earlier);
  const secret = choice.keyVaultSecret?.trim();
  if (secret === undefined) {
    return identity;
  }
  const vault = URL.parse(parseVaultSecret(secret)?.vault ?? '');
  if (!vault || !(VAULT_HOST.test(vault.hostname) || isLoopback(vault))) {
    throw invalid(
      "The Key Vault secret must be a secret's identifier, such as https://VAULT.vault.azure.net/secrets/NAME."
    );
  }
  return { kind: 'key-vault', secret, identity };
}

/** What is left out stays as it was, while the method does. An empty id removes the earlier one. */
function chooseIdentity(choice: SignInChoice, earlier: SignIn | undefined): Identity {
  const { method: kind } = choice;
  const known = earlier && summarizeSignIn(earlier);
  const kept = known?.method === kind ? known : {};
  const tenantId = checkedId('tenant', choice.tenantId ?? kept.tenantId);
  const clientId = checkedId('client', choice.clientId ?? kept.clientId);
  if (kind !== 'service-principal') {
    if (choice.clientSecret !== undefined) {
      throw invalid('Only a service principal has a client secret.');
    }
    return { kind, tenantId, clientId };
  }
  const before = earlier && identityOf(earlier);
  const keptSecret =
    before?.kind === kind && before.clientId === clientId ? before.clientSecret : undefined;
  const clientSecret = choice.clientSecret?.trim() ?? keptSecret;
  if (!tenantId || !clientId || !clientSecret) {
    throw invalid('A service principal needs a tenant id, a client id and a client secret.');
  }
  return { kind, tenantId, clientId, clientSecret };
}

function checkedId(name: string, text = ''): string | undefined {
  const id = text.trim();
  if (id !== '' && !isEntraId(id)) {
    // It is not repeated, since it may be the secret in the wrong field.
    throw invalid(`The ${name} id may hold only letters, digits, dots and hyphens.`);
  }
  return id === '' ? undefined : id;
}

function invalid(message: string): GesturesError {
  return new GesturesError('invalid', message);
}
