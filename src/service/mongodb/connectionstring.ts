import { GesturesError } from '../../core/common/errors';
import type { NamedAccount, SignIn } from '../links/account';
import { unquote } from '../links/connectionstring';

const HOST = String.raw`(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?`;
// The last `@` ends the password, so that one with `/`, `+` or `=` needs no escaping.
const PARTS = new RegExp(
  String.raw`^(mongodb(?:\+srv)?)://(?:(.*)@)?(${HOST}(?:,${HOST})*)(?:/([^/?]*))?(?:\?(\S*))?$`,
  'i'
);
const COSMOS_HOST = /\.(?:mongo\.cosmos|documents)\.azure\.\w+(?::\d+)?$/i;
const UNVERIFIED = /^(?:tlsInsecure|(?:tls|ssl)(?:AllowInvalid|InvalidHost)\w+)$/i;
const SECRET = /password|^authMechanismProperties$/i;
const MECHANISMS = /^(?:DEFAULT|PLAIN|SCRAM-SHA-(?:1|256))$/i;

export function parseMongoString(text: string): NamedAccount | undefined {
  return /^mongodb(\+srv)?:/i.test(unquote(text)) ? parseMongoUrl(unquote(text)) : undefined;
}

/** Read a `mongodb://` URL. No message repeats any of it, since any part may be a password. */
export function parseMongoUrl(text: string): NamedAccount {
  // The portal's string ends in appName=@ACCOUNT@.
  const escaped = text.replace(/[?&]appName=[^&]*/i, option => option.replaceAll('@', '%40'));
  const [, scheme, userInfo, hosts = '', path = '', query = ''] = PARTS.exec(escaped) ?? [];
  if (!scheme || /:(?:6553[6-9]|655[4-9]\d|65[6-9]\d\d|6[6-9]\d{3}|[7-9]\d{4})\b/.test(hosts)) {
    throw invalid(
      'The connection string is no MongoDB URL. Copy it from Connection strings in the Azure portal, or write mongodb://USER:PASSWORD@HOST:PORT/DATABASE.'
    );
  }
  const options = query.split('&').filter(option => option !== '');
  options.forEach(checkOption);
  const has = (pattern: RegExp): boolean => options.some(option => pattern.test(option));
  const signIn = signInOf(userInfo);
  const database = path === '' ? undefined : decoded(path);
  const isCosmos = COSMOS_HOST.test(hosts) || has(/^replicaSet=globaldb$|^appName=%40.+%40$/i);
  // The path also says where the user is defined, and the endpoint has no path.
  if (database && signIn.kind !== 'none' && !/srv$/i.test(scheme) && !has(/^authSource=/i)) {
    options.push(`authSource=${encodeURIComponent(database)}`);
  }
  if (isCosmos && !has(/^retryWrites=/i)) {
    options.push('retrywrites=false');
  }
  if (COSMOS_HOST.test(hosts) && !has(/^(?:ssl|tls)=/i)) {
    options.push('ssl=true');
  }
  return {
    api: 'mongodb',
    endpoint: `${scheme.toLowerCase()}://${hosts}/${options.length > 0 ? '?' : ''}${options.join('&')}`,
    isPlainServer: isCosmos ? undefined : true,
    signIn,
    database
  };
}

/** The URL that a driver takes, with its secret. */
export function urlWithSignIn(endpoint: string, signIn: SignIn): string {
  if (signIn.kind !== 'password') {
    return endpoint;
  }
  const userInfo = [signIn.user, signIn.password].map(encodeURIComponent).join(':');
  return endpoint.replace('://', () => `://${userInfo}@`);
}

function signInOf(userInfo: string | undefined): SignIn {
  if (userInfo === undefined) {
    return { kind: 'none' };
  }
  const [, user, password] = /^([^:]+):(.+)$/.exec(userInfo) ?? [];
  if (!user || !password) {
    throw invalid('The connection string needs both a user and a password before its @.');
  }
  return { kind: 'password', user: decoded(user), password: decoded(password) };
}

function checkOption(option: string): void {
  const [name = '', value = ''] = option.split('=').map(decoded);
  if (UNVERIFIED.test(name) && value.toLowerCase() !== 'false') {
    throw invalid(
      'TLS certificates are always verified, so remove the option that turns that off. To trust a private authority, add tlsCAFile=PATH.'
    );
  }
  if (SECRET.test(name) || (/^authMechanism$/i.test(name) && !MECHANISMS.test(value))) {
    throw invalid(
      'Only a user and a password before the @ can sign in. Remove the options that hold another secret or name another mechanism.'
    );
  }
}

/** A stray `%` is taken as it stands. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function invalid(message: string): GesturesError {
  return new GesturesError('invalid', message);
}
