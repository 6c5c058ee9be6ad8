import type { IJsonObject, JsonValue } from '../../core/common/json';
import type { ContainerInfo, ContainerListing } from '../../core/contract/routes';
import type { IDatabaseAdmin } from './admin';

export interface IQuery {
  readonly text: string;
  readonly parameters?: readonly { readonly name: string; readonly value: JsonValue }[];
}

export const EVERY_ITEM: IQuery = { text: 'SELECT * FROM c' };

/** A slice of a container, by the bounds of its keys' hashes. Unlike a range's id, it outlives a split. */
export interface IFeedRange {
  readonly min: string;
  readonly max: string;
}

export function overlaps(a: IFeedRange, b: IFeedRange): boolean {
  return a.min < b.max && b.min < a.max;
}

/** A feed range, and how far a query has read it. */
export interface IQuerySlice extends IFeedRange {
  readonly continuation?: string;
}

export interface IQueryOptions {
  readonly pageSize: number;
  /** Run the query on this slice alone. */
  readonly feedRange?: IQuerySlice;
  /** With a slice: let no later read of it come from a replica that is behind this one. */
  readonly holdSession?: boolean;
  /** With a slice: give a page's `body` in place of its items, unless results must be merged. */
  readonly unparsed?: boolean;
}

export interface IPage {
  /** It can be empty while more remain. */
  readonly items: JsonValue[];
  /** The account's reply as it came, in pieces: an object with the items in `Documents`. */
  readonly body?: readonly Buffer[];
  readonly requestCharge: number;
  /** For a query on a slice: what is left of it, from which another pager can go on. */
  readonly unread?: readonly IQuerySlice[];
}

/** A query under way. It makes requests only when asked for a page. */
export interface IPager {
  readonly hasMore: boolean;
  next(signal?: AbortSignal): Promise<IPage>;
}

/** A place in a slice's change feed: after a log sequence number, since a time, or the beginning. */
export interface IFeedPosition extends IFeedRange {
  readonly after?: number | 'now';
  readonly since?: string;
}

export interface IChangeOptions {
  /** Every version and delete, rather than each item's latest version. */
  readonly allVersions: boolean;
  readonly pageSize: number;
  /** An LSN that the range is known to have. A page is empty only once a replica has reached it. */
  readonly reach?: number;
  /** Let no later read of the range come from a replica that is behind this one. */
  readonly holdSession?: boolean;
  readonly signal?: AbortSignal;
}

export interface IChange {
  /** Of a deleted item, at least the id and the partition key. */
  readonly item: IJsonObject;
  readonly lsn: number;
  readonly isDelete?: boolean;
  readonly metadata?: IJsonObject;
  readonly previous?: IJsonObject;
}

export interface IChangePage {
  /** Oldest first. It is empty once the feed has nothing new. */
  readonly changes: readonly IChange[];
  /** After the page. After a split it covers only a part of the slice that was asked for. */
  readonly position: IFeedRange & { readonly after: number };
  /** The other parts, still at the place that was asked for. */
  readonly unread: readonly IFeedPosition[];
  /** As `identifyContainer` gives it, where the account says. */
  readonly containerId?: string;
  readonly requestCharge: number;
}

export type PatchStep =
  | {
      readonly op: 'add' | 'set' | 'replace' | 'incr';
      readonly path: string;
      readonly value: JsonValue;
    }
  | { readonly op: 'remove'; readonly path: string };

/** One write. `item` gives the id and the partition key, and for a create or upsert the content. */
export type WriteOperation = { readonly item: IJsonObject; readonly ifMatch?: string } & (
  | { readonly kind: 'create' | 'upsert' | 'replace' | 'delete' }
  | { readonly kind: 'patch'; readonly steps: readonly PatchStep[]; readonly condition?: string }
);

/** Whether applying it twice leaves what applying it once does. Adding and removing do not. */
export function isRepeatable(operation: WriteOperation): boolean {
  return (
    operation.kind !== 'patch' ||
    operation.steps.every(({ op }) => op === 'set' || op === 'replace')
  );
}

export interface IWriteFailure {
  /** The operation's place in the list that was given. */
  readonly index: number;
  /** An HTTP status, such as 409 for an item that exists. */
  readonly status: number;
  /** A clause for the user, such as "it is larger than 2 MB". */
  readonly cause: string;
}

export interface IWriteResult {
  readonly requestCharge: number;
  /** How many items are new, and took no other's place. */
  readonly created: number;
  readonly failures: readonly IWriteFailure[];
}

/** One database or keyspace, of any API. Every failure is a `GesturesError` that is fit to show. */
export interface IDatabaseClient {
  listContainers(): Promise<ContainerListing[]>;
  describeContainer(name: string): Promise<ContainerInfo>;
  createContainer(container: ContainerInfo, throughput?: number): Promise<ContainerInfo>;
  /** A container's items, or the results of a user's query in the API's own language. */
  browse(container: string, query: string | undefined, pageSize: number): IPager;
  upsert(
    container: string,
    items: readonly IJsonObject[],
    signal?: AbortSignal
  ): Promise<IWriteResult>;
  close(): Promise<void>;
}

/**
 * What Spark's formats and the store need beyond that, which only the NoSQL API has. Every read
 * sees what this process has written to the account before it.
 */
export interface INoSqlClient extends IDatabaseClient {
  /** The same for all clients of one account's database. */
  readonly address: string;
  readonly admin: IDatabaseAdmin;
  /** Like `describeContainer`, but from memory if it can be, since accounts ration those reads. */
  knownContainer(name: string): Promise<ContainerInfo>;
  /** An id that a container does not share with an earlier one of its name. */
  identifyContainer(name: string): Promise<ContainerInfo & { id: string }>;
  feedRanges(container: string): Promise<IFeedRange[]>;
  query(container: string, query: IQuery, options: IQueryOptions): IPager;
  readChanges(
    container: string,
    from: IFeedPosition,
    options: IChangeOptions
  ): Promise<IChangePage>;
  /** Not atomic. Operations on one item are applied in the order given. */
  write(
    container: string,
    operations: readonly WriteOperation[],
    signal?: AbortSignal
  ): Promise<IWriteResult>;
}
