// A linked service of Synapse or Data Factory as one of ours. What its file lacks is noted.
import * as z from 'zod';

import type { LinkDefinition } from '../../core/api';
import { GesturesError } from '../../core/errors';
import { PLACEHOLDERS, parseVaultSecret } from '../../core/links';
import type { LinkNeeds, SignInSummary } from '../../core/signin';
import { quoted } from '../../core/text';
import type { Account } from './account';
import { isEntraId } from './choice';
import {
  connectionStringParts,
  normalizeEndpoint,
  parseConnectionString
} from './connectionstring';
import type { Link } from './store';

const wrapped = z.object({ type: z.string(), value: z.string() });
const inVault = z.object({
  store: z.object({ referenceName: z.string() }),
  secretName: z.union([z.string(), wrapped.transform(({ value }) => value)]),
  secretVersion: z.string().nullish()
});

const PARAMETER = /@\{\s*linkedService\(\)\.(\w+)\s*\}|^@linkedService\(\)\.(\w+)$/g;
/** Data Factory's expressions, and those of a Resource Manager template. */
const EXPRESSION = /@\{|^@\w+\(|^\[\w+\(/;
const MASKED = /^\*+$/;

/** A property's text, or else where it is, as words that follow "which". */
type Field = { text: string } | { text?: undefined; where: string; vaultSecret?: string };

const ABSENT: Field = { where: 'the file does not hold' };

export function linkFromDefinition(definition: LinkDefinition): Link {
  const read = (name: string): Field => fieldOf(definition.typeProperties[name], definition);
  const {
    needs,
    database: named,
    ...account
  } = definition.api === 'mongodb' ? mongoAccount(read) : noSqlAccount(read, definition);
  const database = either(read('database'), named);
  if (database.text === undefined) {
    needs.database = `its database, which ${database.where}`;
  }
  return {
    name: definition.name,
    ...account,
    database: database.text ?? PLACEHOLDERS.database,
    readOnly: false,
    ...(read('connectionMode').text?.toLowerCase() === 'gateway' && { privateEndpoint: true }),
    ...(Object.keys(needs).length > 0 && { needs })
  };
}

type Draft = Account & { database: Field; needs: LinkNeeds };

function noSqlAccount(read: (name: string) => Field, definition: LinkDefinition): Draft {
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

type SignInDraft = Pick<Account, 'signIn'> & { need?: string };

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

function mongoAccount(read: (name: string) => Field): Draft {
  const whole = resolved(read('connectionString'));
  if (whole.text === undefined || /:\*+@/.test(whole.text)) {
    const where = whole.text === undefined ? whole.where : 'is masked in the file';
    const { signIn, need } = lacking(`its connection string, which ${where}`);
    const endpoint = 'mongodb://<account>.mongo.cosmos.azure.com:10255/';
    return { api: 'mongodb', endpoint, signIn, database: ABSENT, needs: { signIn: need } };
  }
  const { database, ...account } = parseConnectionString(whole.text);
  if (account.api !== 'mongodb') {
    throw new GesturesError('invalid', 'Its connection string must start with mongodb://.');
  }
  return { ...account, database: database ? { text: database } : ABSENT, needs: {} };
}

/** A property of its own goes before a part of the connection string. */
function either(own: Field, inString: Field): Field {
  return own === ABSENT ? inString : resolved(own);
}

function lacking(need: string, hint: SignInSummary = {}): Required<SignInDraft> {
  return { signIn: { kind: 'missing', hint }, need };
}

function fieldOf(value: unknown, { parameters, vaults }: LinkDefinition): Field {
  const fill = (text: string): string =>
    text.replace(
      PARAMETER,
      (whole, inner?: string, bare?: string) => parameters[inner ?? bare ?? ''] ?? whole
    );
  const secret = inVault.safeParse(value).data;
  if (secret) {
    const { store, secretName, secretVersion } = secret;
    const path = ['secrets', fill(secretName), secretVersion].filter(Boolean).join('/');
    const url = `${vaults[store.referenceName]?.replace(/\/$/, '') ?? ''}/${path}`;
    return parseVaultSecret(url)
      ? { where: `is in the Key Vault secret ${url}`, vaultSecret: url }
      : {
          where: `is in the secret ${quoted(fill(secretName))} of the Key Vault ${quoted(store.referenceName)}`
        };
  }
  const text = typeof value === 'string' ? value : wrapped.safeParse(value).data?.value;
  return text?.trim() ? { text: fill(text.trim()) } : ABSENT;
}

/** The field, unless its text only stands for the real one. No part of it is repeated. */
function resolved(field: Field): Field {
  const { text = '' } = field;
  if (MASKED.test(text)) {
    return { where: 'is masked in the file' };
  }
  const [, parameter] = /(?:linkedService\(\)\.|parameters\(')(\w+)/.exec(text) ?? [];
  const source = parameter ? `the parameter ${parameter}` : 'an expression';
  return EXPRESSION.test(text) ? { where: `comes from ${source}` } : field;
}
