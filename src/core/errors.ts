export const ERROR_CODES = [
  'invalid',
  'unauthorized',
  'forbidden',
  'not-found',
  'conflict',
  'throttled',
  'unreachable',
  'internal'
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** A failure whose message is written for the user: it names the cause and holds no secret. */
export class GesturesError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string
  ) {
    super(message);
    this.name = 'GesturesError';
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
