import { errors, types } from 'cassandra-driver';

import { fromEndpoint } from '../../core/cassandra/address';
import { GesturesError, messageOf } from '../../core/common/errors';
import type { Account } from '../links/account';

const CODES: Record<keyof typeof types.responseErrorCodes, number> = types.responseErrorCodes;

/** The driver wraps what each host said, and there is seldom more than one. */
export function causeOf(error: unknown): unknown {
  const inner: unknown =
    error instanceof errors.NoHostAvailableError ? error.innerErrors : undefined;
  const [first] = inner && typeof inner === 'object' ? (Object.values(inner) as unknown[]) : [];
  return first ? causeOf(first) : error;
}

export function isThrottled(error: unknown): boolean {
  return error instanceof errors.ResponseError && error.code === CODES.overloaded;
}

export function explain(error: unknown, account: Account): GesturesError {
  if (error instanceof GesturesError) {
    return error;
  }
  const { host, port, usesTls } = fromEndpoint(account.endpoint);
  const { signIn } = account;
  const said = messageOf(error);
  // A server may quote what it was sent, and a key may have been pasted as the user's name.
  const text =
    signIn.kind === 'password' && signIn.password.length > 11
      ? said.replaceAll(signIn.password, '…')
      : said;
  if (error instanceof errors.AuthenticationError) {
    const problem =
      signIn.kind === 'none'
        ? 'asks for a user and a password'
        : 'refused the user or the password';
    return new GesturesError(
      'unauthorized',
      `${host} ${problem}. Edit the linked service, and paste a current connection string.`
    );
  }
  if (isThrottled(error)) {
    return new GesturesError(
      'throttled',
      `${host} is overloaded, and still was after several tries. Try again later, or give the table more RU/s.`
    );
  }
  if (error instanceof errors.ResponseError) {
    const isRefusal = [CODES.syntaxError, CODES.invalid, CODES.configError].includes(error.code);
    if (isRefusal) {
      const isMissing = /^(?:keyspace|table) .* does not exist|^unconfigured table/i.test(text);
      return new GesturesError(isMissing ? 'not-found' : 'invalid', `The server says: ${text}`);
    }
    return new GesturesError(
      error.code === CODES.unauthorized ? 'forbidden' : 'unreachable',
      `The server says: ${text}`
    );
  }
  if (/certificate|altnames/i.test(text)) {
    return new GesturesError(
      'unreachable',
      `The TLS certificate of ${host} is not trusted (${text.replace(/;.*/s, '')}). For a private authority, name its certificate in NODE_EXTRA_CA_CERTS.`
    );
  }
  const advice = usesTls
    ? "Check the host, the port and the account's firewall."
    : 'Check the host and the port, and add ?ssl=true if it uses TLS.';
  return new GesturesError('unreachable', `${host}:${port} does not answer (${text}). ${advice}`);
}
