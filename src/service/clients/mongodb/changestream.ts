import { GesturesError } from '../../../core/errors';
import { isJsonObject, type IJsonObject } from '../../../core/json';
import type { MongoConnection } from './connection';
import { Cursor, type IBatch } from './cursor';
import { toDocument } from './documents';
import { ServerRefusal } from './errors';

/** Cosmos DB refuses a stream without exactly these stages, or without `updateLookup`. */
const REQUIRED_STAGES = [
  { $match: { operationType: { $in: ['insert', 'update', 'replace'] } } },
  { $project: { _id: 1, fullDocument: 1, ns: 1, documentKey: 1 } }
];
/** How long the server may hold a request when nothing has changed. */
const AWAIT_MS = 100;
/** Well within the minutes after which servers drop an idle cursor. */
export const KEEP_ALIVE_MS = 60_000;

/** Sizes each request, and decides when it is sent. */
export interface IPacer {
  pageSize(requests: number): number;
  request(send: (signal: AbortSignal) => Promise<IBatch>): Promise<IBatch>;
}

/** The documents that are inserted into a collection or changed in it. It shows no deletes. */
export class ChangeStream {
  /** From now, or after a token. Nothing if the server has no streams, or no longer that far back. */
  static async open(
    connection: MongoConnection,
    collection: string,
    after: IJsonObject | undefined,
    pacer: IPacer
  ): Promise<ChangeStream | undefined> {
    const start = {
      fullDocument: 'updateLookup',
      ...(after && { resumeAfter: toDocument(after) })
    };
    const opening = (batchSize: number) => ({
      aggregate: collection,
      pipeline: [{ $changeStream: start }, ...REQUIRED_STAGES],
      cursor: { batchSize }
    });
    const cursor = new Cursor(connection, collection, opening, { maxTimeMS: AWAIT_MS });
    const stream = new ChangeStream(cursor, pacer, after);
    try {
      await stream.keepAlive();
      return stream;
    } catch (error) {
      if (error instanceof ServerRefusal && ['invalid', 'forbidden'].includes(error.code)) {
        return undefined;
      }
      throw error;
    }
  }

  private constructor(
    private readonly _cursor: Cursor,
    private readonly _pacer: IPacer,
    /** Just after the documents given so far. */
    public token: IJsonObject | undefined
  ) {}

  /** For a caller that is busy with other work. What this fetches is kept for `next`. */
  async keepAlive(): Promise<void> {
    if (Date.now() - this._fetchedAt >= KEEP_ALIVE_MS) {
      this._waiting.push(await this._fetch());
    }
  }

  /** The next documents, oldest first, or nothing once it has caught up. */
  async next(): Promise<IJsonObject[] | undefined> {
    const earlier = this._waiting.shift();
    const { items, resumeToken } = earlier ?? (await this._fetch());
    // Whole batches only, since Cosmos DB gives all the events of one the same token.
    const last = resumeToken ?? items.at(-1)?._id;
    this.token = isJsonObject(last) ? last : this.token;
    // An update has no document if that was deleted since.
    const documents = items.map(event => event.fullDocument).filter(isJsonObject);
    return earlier || items.length > 0 ? documents : undefined;
  }

  private _fetch(): Promise<IBatch> {
    if (!this._cursor.hasMore) {
      throw new GesturesError('conflict', "The server ended the collection's change stream.");
    }
    this._fetchedAt = Date.now();
    return this._pacer.request(signal => this._cursor.next(this._pacer.pageSize(1), signal));
  }

  private _fetchedAt = -Infinity;
  private readonly _waiting: IBatch[] = [];
}
