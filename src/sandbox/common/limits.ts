/** The limits of Cosmos DB for NoSQL that the sandbox enforces. */

const MEGABYTE = 1024 * 1024;

export const MAX_ITEM_BYTES = 2 * MEGABYTE;
/** Leaves room for the envelope of a bulk request around an item of the greatest size. */
export const MAX_REQUEST_BYTES = MAX_ITEM_BYTES + 64 * 1024;
export const MAX_PAGE_BYTES = 4 * MEGABYTE;
export const MAX_QUERY_BYTES = 512 * 1024;
export const MAX_ID_BYTES = 1023;
export const MAX_KEY_BYTES = 2048;
export const MAX_DEPTH = 128;
export const MAX_NAME_LENGTH = 255;
export const MAX_BATCH_OPERATIONS = 100;
export const MAX_PATCH_OPERATIONS = 10;
export const MAX_CLOCK_SKEW_MS = 15 * 60 * 1000;
