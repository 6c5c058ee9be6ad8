// The account of a CosmosDb linked service of Synapse or Data Factory.
import { PLACEHOLDERS } from '../../core/contract/links';
import type { LinkDefinition } from '../../core/contract/routes';
import { isEntraId } from '../links/account';
import { connectionStringParts, normalizeEndpoint } from '../links/connectionstring';
import {
  ABSENT,
  either,
  lacking,
  resolved,
  type Draft,
  type Field,
  type SignInDraft
} from '../links/fields';

export function noSqlAccount(read: (name: string) => Field, definition: LinkDefinition): Draft {
  const whole = read('connectionString');
  const parts = connectionStringParts(whole.text ?? '');
  const part = (name: string): Field => {
    const text = parts.get(name);
    // A string that is wholly elsewhere may hold any part.
    const rest = whole.text?.includes('=') ? ABSENT : resolved(whole);
    return text ? resolved({ text }) : rest.text === undefined ? rest : ABSENT;
  };
  const endpoint = either(read('accountEndpoint'), part('accountendpoint'));
  const key = either(read('accountKey'), part('accountkey'));
  const hasPrincipal = definition.typeProperties.servicePrincipalId !== undefined;
  const { signIn, need } =
    key === ABSENT || hasPrincipal ? entraSignIn(read, definition) : keySignIn(key);
  return {
    api: 'nosql',
    endpoint:
      endpoint.text === undefined ? PLACEHOLDERS.endpoint : normalizeEndpoint(endpoint.text),
    signIn,
    database: part('database'),
    needs: {
      ...(endpoint.text === undefined && { endpoint: `its endpoint, which ${endpoint.where}` }),
      ...(need !== undefined && { signIn: need })
    }
  };
}

function keySignIn(key: Field): SignInDraft {
  return key.text === undefined
    ? lacking(`its key, which ${key.where}`, { keyVaultSecret: key.vaultSecret })
    : { signIn: { kind: 'key', key: key.text } };
}

function entraSignIn(
  read: (name: string) => Field,
  { typeProperties }: LinkDefinition
): SignInDraft {
  if (typeProperties.servicePrincipalId === undefined) {
    if (typeProperties.credential !== undefined) {
      return lacking("a way to sign in, since it used one of the workspace's credentials");
    }
    return typeProperties.encryptedCredential !== undefined ||
      typeProperties.connectionString !== undefined
      ? lacking('its key, which the file does not hold in a form that can be read here')
      : lacking("a way to sign in, since it used the workspace's managed identity");
  }
  const [tenantId, clientId] = [read('tenant'), read('servicePrincipalId')].map(({ text }) =>
    text && isEntraId(text) ? text : undefined
  );
  const hint = { method: 'service-principal', tenantId, clientId } as const;
  if (/cert/i.test(read('servicePrincipalCredentialType').text ?? '')) {
    return lacking('a client secret, since its service principal used a certificate', hint);
  }
  const secret = resolved(read('servicePrincipalCredential'));
  if (secret.text === undefined) {
    return lacking(`its client secret, which ${secret.where}`, hint);
  }
  return tenantId && clientId
    ? { signIn: { kind: 'service-principal', tenantId, clientId, clientSecret: secret.text } }
    : lacking("its service principal's tenant id, client id and secret", hint);
}
