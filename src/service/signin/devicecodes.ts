// Signing in by device code takes minutes. No request waits for it: each fails with the code,
// which so reaches whoever asked, and the sign-in goes on in the background.
import { GesturesError, type IDeviceCode } from '../../core/common/errors';
import { ScopeError } from './scopeerror';

/** The outcome of each code that was shown. */
const outcomes = new Map<string, Promise<unknown>>();

/** Resolves once the user has entered the code, and rejects if they decline or it expires. */
export async function awaitDeviceCode(code: string): Promise<void> {
  const outcome = outcomes.get(code);
  if (!outcome) {
    throw new GesturesError('unauthorized', 'That code no longer counts. Try again for a new one.');
  }
  await outcome;
}

/** @param getToken Calls `onCode` if it needs the user. It is called for one scope at a time. */
export function askForDeviceCode<Token>(
  getToken: (scope: string, onCode: (code: IDeviceCode) => void) => Promise<Token>
): (scope: string) => Promise<Token> {
  let current: Promise<Token> | undefined;
  // A scope that is refused after the user has entered the code: no request is waiting by then,
  // so the next one is told, and can ask for another scope.
  const refused = new Map<string, ScopeError>();
  return async scope => {
    while (current) {
      await current;
    }
    const refusal = refused.get(scope);
    if (refusal) {
      refused.delete(scope);
      throw refusal;
    }
    const prompt = Promise.withResolvers<never>();
    const token = getToken(scope, shown => {
      outcomes.set(shown.code, token);
      token.catch((error: unknown) => error instanceof ScopeError && refused.set(scope, error));
      const message = `To sign in, open ${shown.url} and enter the code ${shown.code}. Then try again.`;
      prompt.reject(new GesturesError('unauthorized', message, shown));
    }).finally(() => (current = undefined));
    current = Promise.race([token, prompt.promise]);
    return current;
  };
}
