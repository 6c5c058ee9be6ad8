import {
  MongoNetworkError,
  MongoServerError,
  MongoServerSelectionError,
  MongoParseError
} from 'mongodb';

import { GesturesError, messageOf } from '../../core/common/errors';
import type { Account } from '../links/account';

/** The servers' error codes that are acted on. */
export const CODES = {
  unauthorized: 13,
  authenticationFailed: 18,
  namespaceNotFound: 26,
  cursorNotFound: 43,
  namespaceExists: 48,
  timeLimit: 50,
  throttled: 16500
} as const;

/** A server's refusal, which keeps its code for callers that can do without the command. */
export class ServerRefusal extends GesturesError {
  constructor(
    readonly serverCode: number,
    ...args: ConstructorParameters<typeof GesturesError>
  ) {
    super(...args);
  }
}

const NETWORK_CAUSES: readonly (readonly [RegExp, string])[] = [
  [
    /certificate|altnames/i,
    'its TLS certificate is not trusted, or is for another host. To trust a private authority, add tlsCAFile=PATH to the connection string'
  ],
  [/ECONNREFUSED/, 'it refused the connection'],
  [/ENOTFOUND|EAI_AGAIN|ENODATA/, 'no host has that name'],
  [
    /wire version/,
    'it is older than MongoDB 3.6. Upgrade the account under Features in the portal'
  ],
  [/timed out/, 'it did not answer in time. Check its firewall, and the name of its replica set'],
  [/SSL|TLS|ECONNRESET|closed/, 'the connection was cut. If it always is, check the option tls']
];

/** Whatever the driver threw, as a failure that names its cause and holds no secret. */
export function explain(error: unknown, { endpoint, signIn }: Account): GesturesError {
  if (error instanceof GesturesError) {
    return error;
  }
  const host = /:\/\/([^/]*)/.exec(endpoint)?.[1] ?? endpoint;
  let text = messageOf(error).replace(/\.?\s*$/, '');
  if (signIn.kind === 'password') {
    text = text
      .replaceAll(signIn.password, '…')
      .replaceAll(encodeURIComponent(signIn.password), '…');
  }
  if (error instanceof MongoServerError) {
    return refusal(Number(error.code), text, host);
  }
  if (error instanceof MongoParseError) {
    return new GesturesError('invalid', `The connection string is wrong: ${text}.`);
  }
  const isNetwork =
    error instanceof MongoNetworkError ||
    error instanceof MongoServerSelectionError ||
    /^query(?:Srv|Txt)|wire version/.test(text);
  if (!isNetwork) {
    return new GesturesError('invalid', `The MongoDB driver failed: ${text}.`);
  }
  const cause = NETWORK_CAUSES.find(([pattern]) => pattern.test(messageOf(error)))?.[1] ?? text;
  return new GesturesError('unreachable', `${host} cannot be reached: ${cause}.`);
}

function refusal(code: number, text: string, host: string): ServerRefusal {
  switch (code) {
    case CODES.throttled:
      return new ServerRefusal(
        code,
        'throttled',
        `${host} is still throttling requests (error 16500). Try again later, raise the collection's RU/s, or turn on server-side retry.`
      );
    case CODES.authenticationFailed:
      return new ServerRefusal(
        code,
        'unauthorized',
        `${host} refused the user and password. Edit the linked service, and paste its connection string again.`
      );
    case CODES.unauthorized:
      return new ServerRefusal(
        code,
        'forbidden',
        `${host} does not allow this: the password is wrong or read-only, or its firewall blocks this machine. It said: ${text}.`
      );
    case CODES.timeLimit:
      return new ServerRefusal(
        code,
        'unreachable',
        `${host} ran out of time (error 50). Narrow the query, add an index or raise the RU/s.`
      );
    default:
      return new ServerRefusal(
        code,
        code === CODES.namespaceNotFound
          ? 'not-found'
          : code === CODES.namespaceExists
            ? 'conflict'
            : 'invalid',
        `${host} refused the request (error ${code}): ${text}.`
      );
  }
}
