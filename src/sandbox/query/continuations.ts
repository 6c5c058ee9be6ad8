import { createHash } from 'node:crypto';

import { LRUCache } from 'lru-cache';
import { z } from 'zod';

import { badRequest } from '../common/errors';
import { jsonSchema, parseJson, stringifyJson } from '../common/json';

/**
 * Where a query resumes: after an item, never at an offset. So it stays right while items change,
 * and both halves of a split range can resume from their parent's.
 */
export type Cursor = z.infer<typeof cursorSchema>;

const cursorSchema = z.object({
  serial: z.int(),
  epk: z.string().optional(),
  id: z.string().optional(),
  /** The item's ORDER BY values or the group's, each wrapped so that it can be undefined. */
  keys: z.array(z.object({ item: jsonSchema.optional() })).optional(),
  /** Set if only so many of the item's rows are done, as a JOIN can give it several. */
  rows: z.int().min(0).optional(),
  /** Results so far, for TOP, OFFSET and LIMIT. */
  taken: z.int().min(0)
});

const MAX_TOKEN_LENGTH = 4096;
const MAX_HELD_TOKENS = 100;

/** Writes and reads continuation tokens. */
export class Continuations {
  encode(cursor: Cursor): string {
    const token = Buffer.from(stringifyJson(cursor)).toString('base64url');
    if (token.length <= MAX_TOKEN_LENGTH) {
      return token;
    }
    // Sorting by very long text makes a token that no header can carry, so it stays here.
    const handle = createHash('sha256').update(token).digest('base64url');
    this._held.set(handle, token);
    return handle;
  }

  decode(token: string): Cursor {
    try {
      const text = Buffer.from(this._held.get(token) ?? token, 'base64url').toString();
      return cursorSchema.parse(parseJson(text));
    } catch {
      throw badRequest('The continuation token is not valid. Run the query from its start.');
    }
  }

  private readonly _held = new LRUCache<string, string>({ max: MAX_HELD_TOKENS });
}
