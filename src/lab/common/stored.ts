// What we keep in the metadata of notebooks and cells, and in JupyterLab's workspace.
import type { IJsonObject } from '../../core/common/json';

/** The key of our entries in a notebook's or a cell's metadata. */
export const METADATA_KEY = 'cosmos-gestures';

const VERSION = 1;

/** The entries of a stored value: none if it is malformed or of another version. */
export function readStored(stored: unknown): IJsonObject {
  const entries = stored as IJsonObject | null | undefined;
  return entries?.version === VERSION ? entries : {};
}

/** The value to store for some entries. */
export function versioned<T extends object>(entries: T): T & { version: number } {
  return { ...entries, version: VERSION };
}
