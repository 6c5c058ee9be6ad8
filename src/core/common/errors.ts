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

/** What the user must enter, and where, to finish signing in. */
export interface IDeviceCode {
  readonly url: string;
  readonly code: string;
}

/** A failure whose message is written for the user: it names the cause and holds no secret. */
export class GesturesError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    /** Given while a sign-in waits for the user, so that a client can wait too and try again. */
    readonly deviceCode?: IDeviceCode
  ) {
    super(message);
    this.name = 'GesturesError';
  }
}

export function deviceCodeOf(error: unknown): IDeviceCode | undefined {
  return error instanceof GesturesError ? error.deviceCode : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
