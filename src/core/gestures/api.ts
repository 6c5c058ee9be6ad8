// What shared code may ask of an API. It holds no generator, so that a menu loads none.
import type { Options } from '../catalogue/spec';
import type { IQueryLanguage } from '../query/language';
import type { JsonValue } from '../common/json';
import { LANGUAGES, type Language } from '../targets';
import type { Gesture } from './request';
import type { ColumnPath, IRowView } from './rowview';

export interface IMenuEntry {
  readonly gesture: Gesture;
  readonly label: string;
  readonly languages: readonly Language[];
  /** Its place in a container's menu, where 20 and 26 are separators. */
  readonly rank?: number;
  /** Its place in a linked service's menu, if it can do without a container. */
  readonly linkRank?: number;
  /** Whether its cell changes the account, so that a read-only linked service refuses it. */
  readonly writes?: boolean;
  /** Whether a plain server lacks what it does. */
  readonly needsCosmos?: boolean;
  /** Whether its SQL form needs a catalog, which Spark 2 lacks. */
  readonly needsCatalog?: boolean;
  readonly needsDelta?: boolean;
}

/** A query, or why there is none. */
export type ViewQuery = { readonly query: string } | { readonly obstacle: string };

/** A value that was read at a path, which shows its type. */
export type ExampleAt = (path: ColumnPath) => JsonValue | undefined;

export interface IApi {
  readonly label: string;
  /** What it calls its parts. */
  readonly words: { readonly database: string; readonly container: string };
  /** Its Spark format, and a pattern for any cell that may need it. Without it, `cosmos.oltp` serves. */
  readonly connector?: { readonly format: string; readonly mention: string };
  readonly menu: readonly IMenuEntry[];
  readonly hasStore: boolean;
  /** Whether an account can be linked by its endpoint and Entra ID, with no connection string. */
  readonly hasEntraId: boolean;
  /** Whether a container has a shard key, which is optional, in place of a partition key. */
  readonly isSharded?: boolean;
  /** The gesture that makes a container, where that takes more than a name and a key. */
  readonly createGesture?: Gesture;
  /** The query that a preview starts with. */
  everyItemQuery(container: string): string;
  /** What the query box needs. It is large, so it loads on first use. */
  loadQueryLanguage(): Promise<IQueryLanguage>;
  /** The options with which a load gives a query's results, or nothing if the connector has none. */
  optionsForQuery(query: string): Options | undefined;
  /** A query with a view's filters and sort added, so that they cover the whole container. */
  queryForView(query: string, view: IRowView, exampleAt: ExampleAt): ViewQuery;
}

const HOST_LANGUAGES = ['python', 'scala'] as const;
export const READ = { languages: LANGUAGES };
export const WRITE = { languages: LANGUAGES, writes: true };
export const HOST_READ = { languages: HOST_LANGUAGES };
export const HOST_WRITE = { languages: HOST_LANGUAGES, writes: true };

/** The first two entries of every API's menu, under Synapse Studio's names. */
export const LOAD_AND_TABLE: readonly IMenuEntry[] = [
  { ...READ, gesture: 'load', label: 'Load to DataFrame', rank: 11 },
  { ...READ, gesture: 'table', label: 'Create Spark table', rank: 12 }
];
