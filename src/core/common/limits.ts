// Our own limits, each set well above what people bring. An item's are in items.ts.
import { GesturesError } from './errors';
import { utf8Length } from './itemrules';

export const MAX_REQUEST_MEGABYTES = 64;
/** Outputs make a notebook large, and they are not parsed as code. */
export const MAX_NOTEBOOK_MEGABYTES = 200;
export const MAX_SCRIPT_MEGABYTES = 5;
export const MAX_LINK_FILE_MEGABYTES = 20;

/** Cosmos DB's own limit. */
const MAX_QUERY_KILOBYTES = 512;

export function checkQuerySize(query: string): void {
  const limit = MAX_QUERY_KILOBYTES * 1024;
  if (query.length > limit || utf8Length(query) > limit) {
    throw new GesturesError(
      'invalid',
      `The query is longer than ${MAX_QUERY_KILOBYTES} KB, the most that Cosmos DB takes.`
    );
  }
}
