import { timingSafeEqual } from 'node:crypto';

import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import * as z from 'zod';

import { GesturesError, messageOf, type ErrorCode } from '../core/common/errors';
import { parseJson, stringifyJson } from '../core/common/json';
import { MAX_REQUEST_MEGABYTES } from '../core/common/limits';
import {
  ROUTES,
  isOpenToBrowsers,
  type ParsedRequestOf,
  type RouteName
} from '../core/contract/routes';
import { VERSION } from './common/version';
import { containerHandlers } from './routes/containers';
import type { Handler, Handlers, IServiceContext } from './routes/context';
import { linkHandlers } from './routes/links';
import { ATTACHMENT, sparkRoutes } from './routes/spark';
import { storeHandlers } from './routes/stores';
import { streamHandlers } from './routes/streams';

// What the account refuses is 502, so that 401 and 403 always mean this service or Jupyter.
const STATUSES: Record<ErrorCode, ContentfulStatusCode> = {
  invalid: 400,
  unauthorized: 502,
  forbidden: 502,
  'not-found': 404,
  conflict: 409,
  throttled: 502,
  unreachable: 502,
  internal: 500
};

export interface IAppOptions {
  readonly context: IServiceContext;
  readonly token: string;
  /** The service knows nothing of the sandbox: whoever starts both supplies these. */
  readonly sandboxHandlers: Handlers<'sandbox/'>;
  /** Sees each checked request first, and returns the one to answer. */
  readonly beforeRoute?: (route: string, request: unknown) => unknown;
}

/** The service's HTTP routes. */
export function createApp(options: IAppOptions): Hono {
  const { context, token, sandboxHandlers } = options;
  const beforeRoute = options.beforeRoute ?? ((_: string, request: unknown) => request);
  const app = new Hono();
  const expected = Buffer.from(`Bearer ${token}`);

  app.use(async (c, next) => {
    const given = Buffer.from(c.req.header('Authorization') ?? '');
    if (given.length !== expected.length || !timingSafeEqual(given, expected)) {
      return failure(c, new GesturesError('unauthorized', "The service's token is needed."), 401);
    }
    const isBrowser = c.req.header('X-Cosmos-Gestures-Client') === 'browser';
    if (isBrowser && !isOpenToBrowsers(c.req.path.replace(/^\/v1\//, ''))) {
      return failure(c, new GesturesError('forbidden', 'This route is closed to browsers.'), 403);
    }
    return next();
  });

  const tooLarge = `The request is larger than ${MAX_REQUEST_MEGABYTES} MB.`;
  app.use(
    bodyLimit({
      maxSize: MAX_REQUEST_MEGABYTES * 2 ** 20,
      onError: async c => {
        // The rest is let in and dropped, or the client would see only a cut connection.
        await Promise.allSettled([c.req.raw.body?.pipeTo(new WritableStream())]);
        return failure(c, new GesturesError('invalid', tooLarge), 413);
      }
    })
  );

  // A reply that never ends: the service stays up for as long as a client holds one open.
  app.get('/v1/lease', c =>
    c.body(new ReadableStream({ start: stream => stream.enqueue(Buffer.from('\n')) }), 200, {
      'Transfer-Encoding': 'chunked'
    })
  );

  const handlers: Handlers = {
    about: () => ({ version: VERSION }),
    ...linkHandlers(context),
    ...containerHandlers(context),
    ...storeHandlers(context),
    ...streamHandlers(),
    ...sandboxHandlers
  };
  for (const name of Object.keys(ROUTES) as RouteName[]) {
    app.post(`/v1/${name}`, async c => {
      const request = await beforeRoute(name, await readRequest(c, ROUTES[name].request));
      const handler = handlers[name] as Handler<RouteName>;
      return reply(c, await handler(request as ParsedRequestOf<RouteName>, c.req.raw.signal), 200);
    });
  }

  for (const [name, { request, answer }] of Object.entries(sparkRoutes(context))) {
    app.post(`/v1/spark/${name}`, async c => {
      const checked = await beforeRoute(`spark/${name}`, await readRequest(c, request));
      const content = await answer(checked, c.req.raw.signal);
      const bytes = content[ATTACHMENT];
      return bytes
        ? c.body(Buffer.concat([Buffer.from(`${stringifyJson(content)}\n`), ...bytes]))
        : reply(c, content, 200);
    });
  }

  app.notFound(c => failure(c, new GesturesError('not-found', 'The service has no such route.')));
  app.onError((error, c) => {
    if (error instanceof GesturesError) {
      return failure(c, error);
    }
    if (!c.req.raw.signal.aborted) {
      console.error(error.stack);
    }
    return failure(c, new GesturesError('internal', `The service failed: ${messageOf(error)}`));
  });
  return app;
}

/** A request's body, checked. */
async function readRequest(c: Context, schema: z.ZodType): Promise<unknown> {
  const text = await c.req.text();
  let content: unknown;
  try {
    content = parseJson(text || '{}');
  } catch {
    throw new GesturesError('invalid', 'The request is not JSON.');
  }
  const result = schema.safeParse(content);
  if (!result.success) {
    throw new GesturesError('invalid', `The request is wrong: ${z.prettifyError(result.error)}`);
  }
  return result.data;
}

function reply(c: Context, content: unknown, status: ContentfulStatusCode): Response {
  return c.body(stringifyJson(content), status, { 'Content-Type': 'application/json' });
}

function failure(c: Context, error: GesturesError, status = STATUSES[error.code]): Response {
  const { code, message, deviceCode } = error;
  return reply(c, { code, message, deviceCode }, status);
}
