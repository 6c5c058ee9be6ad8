// No message repeats any part of a connection string, since any part may be a key.
import { COSMOS_PORT, PLAIN_PORT, isCosmosHost, toEndpoint } from '../../core/cassandra/address';
import { GesturesError } from '../../core/common/errors';
import type { NamedAccount } from '../links/account';
import { connectionStringParts, unquote } from '../links/connectionstring';

const PORTAL_FORM =
  'Copy it from Connection strings in the Azure portal: it looks like HostName=…;Username=…;Password=…;Port=10350';
const URL_FORM =
  'Write it as cassandra://USER:PASSWORD@HOST:PORT/KEYSPACE?ssl=true, where all but the host is optional, and percent-encode the password.';

/** The portal's form, by its parts in lower case. It means Cosmos DB, whatever the host. */
export function parseCassandraParts(parts: ReadonlyMap<string, string>): NamedAccount {
  const required = (name: string): string => {
    const value = parts.get(name.toLowerCase());
    if (!value) {
      throw new GesturesError('invalid', `The connection string has no ${name}. ${PORTAL_FORM}`);
    }
    return value;
  };
  const [host, user, password] = [required('HostName'), required('Username'), required('Password')];
  const port = Number(parts.get('port') ?? COSMOS_PORT);
  if (!/^(?:[\w.-]+|[\da-f:]+)$/i.test(host)) {
    throw new GesturesError('invalid', `HostName must be a host's name alone. ${PORTAL_FORM}`);
  }
  if (!Number.isInteger(port) || port < 1 || port > 65535) {
    throw new GesturesError('invalid', `Port must be a number from 1 to 65535. ${PORTAL_FORM}`);
  }
  return {
    api: 'cassandra',
    endpoint: toEndpoint({ host, port, user, usesTls: true }),
    signIn: { kind: 'password', user, password },
    database: [parts.get('keyspace'), parts.get('database')].find(Boolean)
  };
}

export function parseCassandraUrl(text: string): NamedAccount {
  const url = URL.parse(text);
  const fail = (problem: string): GesturesError =>
    new GesturesError('invalid', `The Cassandra URL ${problem}. ${URL_FORM}`);
  // A slash in the password would turn the rest of it into the keyspace.
  if (!url || url.hash || !/^\/?\w*$/.test(url.pathname) || url.search.includes('@')) {
    throw fail('cannot be read');
  }
  if (!/^(?:[\w.-]+|\[[\da-f:]+\])$/i.test(url.hostname)) {
    throw fail('must name one host');
  }
  const switches = [...url.searchParams].map(pair => pair.join('=').toLowerCase());
  if (!switches.every(pair => /^(?:ssl|tls)=(?:true|false)$/.test(pair))) {
    throw fail('takes no parameter but ssl=true or ssl=false');
  }
  const decode = (part: string): string => {
    try {
      return decodeURIComponent(part);
    } catch {
      throw fail('has a % that is not written %25');
    }
  };
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const isCosmos = isCosmosHost(host);
  const [user, password] = [decode(url.username), decode(url.password)];
  if ((user === '') !== (password === '')) {
    throw fail('needs both a user and a password, or neither');
  }
  return {
    api: 'cassandra',
    endpoint: toEndpoint({
      host,
      port: url.port ? Number(url.port) : isCosmos ? COSMOS_PORT : PLAIN_PORT,
      user: user || undefined,
      usesTls: isCosmos || switches.some(pair => pair.endsWith('true'))
    }),
    ...(!isCosmos && { isPlainServer: true }),
    signIn: user ? { kind: 'password', user, password } : { kind: 'none' },
    database: url.pathname.slice(1) || undefined
  };
}

export function parseCassandraString(text: string): NamedAccount | undefined {
  if (/^cassandra:/i.test(unquote(text))) {
    return parseCassandraUrl(unquote(text));
  }
  const parts = connectionStringParts(text);
  return parts.has('hostname') ? parseCassandraParts(parts) : undefined;
}
