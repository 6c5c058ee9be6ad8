import { GesturesError } from '../../core/errors';
import { parseCassandraParts, parseCassandraUrl } from '../clients/cassandra/connectionstring';
import { parseMongoUrl } from '../clients/mongodb/connectionstring';
import type { NamedAccount } from './account';

const EXPECTED =
  'Copy it from Keys in the Azure portal: it looks like AccountEndpoint=https://…;AccountKey=…;';

/** Read a connection string of any API. No message repeats any of it, since any part may be a key. */
export function parseConnectionString(text: string): NamedAccount {
  if (/^mongodb(\+srv)?:/i.test(unquote(text))) {
    return parseMongoUrl(unquote(text));
  }
  if (/^cassandra:/i.test(unquote(text))) {
    return parseCassandraUrl(unquote(text));
  }
  const parts = connectionStringParts(text);
  if (parts.has('hostname')) {
    return parseCassandraParts(parts);
  }
  const required = (name: string): string => {
    const value = parts.get(name.toLowerCase());
    if (!value) {
      throw new GesturesError('invalid', `The connection string has no ${name}. ${EXPECTED}`);
    }
    return value;
  };
  const database = parts.get('database');
  return {
    api: 'nosql',
    endpoint: normalizeEndpoint(required('AccountEndpoint')),
    signIn: { kind: 'key', key: required('AccountKey') },
    database: database === '' ? undefined : database
  };
}

/** The values of `Name=value;` pairs, by their names in lower case. */
export function connectionStringParts(text: string): Map<string, string> {
  const parts = new Map<string, string>();
  for (const pair of unquote(text).split(/[;\r\n]/)) {
    // Keys end in `=`, so only the first one separates.
    const [, name = '', value = ''] = /^([^=]*)=(.*)$/.exec(pair) ?? [];
    parts.set(name.replace(/\s/g, '').toLowerCase(), unquote(value));
  }
  return parts;
}

/** An account's URL as the portal writes it, with a slash at the end. */
export function normalizeEndpoint(text: string): string {
  const url = URL.parse(text);
  // Anything after the host is likely the rest of a connection string that lost its semicolon.
  if (!url || !/^https?:\/\/[^/\s@?#]+\/?$/i.test(text)) {
    throw new GesturesError(
      'invalid',
      "The account's endpoint must be a URL such as https://ACCOUNT.documents.azure.com:443/."
    );
  }
  return `${url.origin}${/^https:.*:443\/?$/i.test(text) ? ':443' : ''}/`;
}

function unquote(text: string): string {
  return text
    .trim()
    .replace(/^["'“‘](.*)["'”’]$/s, '$1')
    .trim();
}
