import type { z } from 'zod';

const CODES = {
  400: 'BadRequest',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'NotFound',
  408: 'RequestTimeout',
  409: 'Conflict',
  410: 'Gone',
  412: 'PreconditionFailed',
  413: 'RequestEntityTooLarge',
  429: 'TooManyRequests',
  449: 'RetryWith',
  500: 'InternalServerError',
  503: 'ServiceUnavailable'
} as const;

export const Substatus = {
  writeForbidden: 3,
  staleName: 1000,
  keyMismatch: 1001,
  rangeGone: 1002,
  sessionUnavailable: 1002,
  ownerMissing: 1003,
  needsQueryPlan: 1004,
  completingSplit: 1007,
  migrating: 1008,
  containerReplaced: 1024,
  budgetExceeded: 3200
} as const;

/** A refusal, with the status that the real gateway gives. */
export class GatewayError extends Error {
  constructor(
    readonly status: keyof typeof CODES,
    message: string,
    readonly substatus?: number,
    readonly additionalErrorInfo?: string
  ) {
    super(message);
  }

  toJSON(): object {
    const { message, additionalErrorInfo } = this;
    return { code: CODES[this.status], message, additionalErrorInfo };
  }
}

export class Throttled extends GatewayError {
  constructor(readonly retryAfterMs: number) {
    super(429, 'Request rate is large. No changes were made.', Substatus.budgetExceeded);
  }
}

export function badRequest(message: string): GatewayError {
  return new GatewayError(400, message);
}

/** For what Azure can do and the sandbox cannot. */
export function unsupported(construct: string): GatewayError {
  return badRequest(`The sandbox does not support ${construct}.`);
}

/** Check a client's input, or refuse it and name the field at fault. */
export function validate<T>(schema: z.ZodType<T>, input: unknown, subject: string): T {
  const result = schema.safeParse(input);
  if (result.success) {
    return result.data;
  }
  const causes = result.error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join('.')}: ${message}` : message
  );
  throw badRequest(`The ${subject} is not valid. ${causes.slice(0, 3).join('; ')}`);
}
