import * as z from 'zod';

import { GesturesError, messageOf } from '../../core/common/errors';
import { describeQueryErrors } from '../../core/nosql/queryerrors';
import { forgetSecrets } from '../signin/secrets';
import { NetworkError } from './attempts';
import { explainRefusal, type IRefusal } from './refusals';

const sdkError = z.object({
  code: z.union([z.number(), z.string()]),
  substatus: z.number().optional(),
  body: z.unknown().optional()
});

/** The HTTP status behind an error of the SDK, if the account answered at all. */
export function statusOf(error: unknown): number | undefined {
  const code = sdkError.safeParse(rootCause(error)).data?.code;
  return typeof code === 'number' ? code : undefined;
}

/** The account's own words, without the request ids and traces that follow them. */
export function accountMessage(error: unknown): string {
  const cause = rootCause(error);
  const [text = ''] = messageOf(cause)
    .replace(/^Message: /, '')
    .split(/\r?\n?,? ?ActivityId:/);
  // Azure puts its list of errors in the message, after words of its own. The emulator sends it bare.
  const body = parseList(text.slice(Math.max(text.search(/\{"errors":/i), 0)));
  return describeQueryErrors(body ?? sdkError.safeParse(cause).data?.body) ?? text.trim();
}

function parseList(text: string): unknown {
  try {
    return JSON.parse(text.replace(/"Errors":\["(.*)"\]/, '"errors":[{"message":"$1"}]'));
  } catch {
    return undefined;
  }
}

/** An error of the SDK as one that names the cause and the next step. */
export function explain(
  error: unknown,
  { endpoint, signIn, canRead }: Pick<IRefusal, 'endpoint' | 'signIn' | 'canRead'>
): Error {
  const cause = rootCause(error);
  if (cause instanceof GesturesError || (cause instanceof Error && cause.name === 'AbortError')) {
    return cause;
  }
  const account = `The account at ${endpoint}`;
  const said = accountMessage(cause);
  const status = statusOf(cause);
  switch (status) {
    case undefined:
      return unanswered(cause, account);
    case 400:
    case 413:
      return new GesturesError('invalid', `The account refused the request: ${said}`);
    case 401:
    case 403: {
      if (status === 401) {
        forgetSecrets();
      }
      const substatus = sdkError.safeParse(cause).data?.substatus;
      return explainRefusal({ endpoint, signIn, status, substatus, said, canRead });
    }
    case 404:
      return new GesturesError('not-found', `${account} has no such resource.`);
    case 409:
      return new GesturesError('conflict', said);
    case 410:
      return new GesturesError(
        'unreachable',
        `${account} has been splitting or moving a range for too long. Try again later.`
      );
    case 429:
      return new GesturesError(
        'throttled',
        `${account} kept throttling the requests. Try again later, or raise its RU/s.`
      );
    default:
      return new GesturesError('unreachable', `${account} failed with status ${status}: ${said}`);
  }
}

function unanswered(cause: unknown, account: string): GesturesError {
  const reason =
    cause instanceof NetworkError
      ? cause.reason
      : cause instanceof SyntaxError
        ? 'what answered is not Cosmos DB'
        : sdkError.safeParse(cause).success && messageOf(cause);
  return reason
    ? new GesturesError(
        'unreachable',
        `${account} cannot be reached: ${reason}. Check the endpoint and your network.`
      )
    : new GesturesError('invalid', messageOf(cause));
}

/** The SDK can wrap what went wrong in errors that have no code. */
function rootCause(error: unknown): unknown {
  const isWrapper = error instanceof Error && error.cause !== undefined && !('code' in error);
  return isWrapper ? rootCause(error.cause) : error;
}
