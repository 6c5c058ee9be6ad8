import { GesturesError } from '../../core/common/errors';

/** A failed sign-in that may succeed for another scope, since the tenant may not know this one. */
export class ScopeError extends GesturesError {
  constructor(message: string) {
    super('unauthorized', message);
  }
}
