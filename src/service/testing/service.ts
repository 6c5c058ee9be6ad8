import { GesturesError } from '../../core/common/errors';
import { parseJson, stringifyJson } from '../../core/common/json';
import { ROUTES, type Caller } from '../../core/contract/routes';
import { createApp } from '../app';
import { createContext } from '../routes/context';

/** A home's routes in this process, with no sandbox and no listening socket. */
export function serviceIn(home: string) {
  const context = createContext(home, 'python');
  const app = createApp({ context, token: 'token', sandboxHandlers: {} as never });
  const post = async (route: string, body: string) =>
    app.request(`/v1/${route}`, {
      method: 'POST',
      headers: { Authorization: 'Bearer token' },
      body
    });
  const call: Caller = async (name, request) => {
    const response = await post(name, stringifyJson(request));
    const reply = parseJson(await response.text());
    if (!response.ok) {
      const { code, message } = reply as unknown as GesturesError;
      throw new GesturesError(code, message);
    }
    return ROUTES[name].reply.parse(reply) as never;
  };
  return { app, context, call, post };
}
