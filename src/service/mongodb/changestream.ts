import { GesturesError } from '../../core/common/errors';
import { isJsonObject, type IJsonObject } from '../../core/common/json';
import { Retries } from '../clients/retries';
import { traffic } from '../clients/traffic';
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
export interface IRequestMeter {
  pageSize(requests: number): number;
  request(send: (signal: AbortSignal) => Promise<IBatch>): Promise<IBatch>;
}

/** What a stream can be opened from. */
export interface IStreamPosition {
  /** Just after the documents given so far. Without it, a stream starts now. */
  readonly token?: IJsonObject;
  /** Whether the account has been seen to charge for a poll that finds nothing. */
  readonly chargesPolls?: boolean;
}

/** The documents that are inserted into a collection or changed in it. It shows no deletes. */
export class ChangeStream {
  /** From now, or after a token. Nothing if the server has no streams, or no longer that far back. */
  static async open(
    connection: MongoConnection,
    collection: string,
    { token: after, chargesPolls = false }: IStreamPosition,
    meter: IRequestMeter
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
    const stream = new ChangeStream(cursor, meter, after, chargesPolls);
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
    private readonly _meter: IRequestMeter,
    private _token: IJsonObject | undefined,
    private _chargesPolls: boolean
  ) {}

  get position(): IStreamPosition {
    return { token: this._token, chargesPolls: this._chargesPolls };
  }

  /** For a caller that is busy with other work. What this fetches is kept for `next`. */
  async keepAlive(): Promise<void> {
    if (Date.now() - this._fetchedAt >= KEEP_ALIVE_MS) {
      this._waiting.push(await this._meter.request(signal => this._fetch(signal)));
    }
  }

  /** The next documents, oldest first, or nothing once it has caught up. */
  async next(): Promise<IJsonObject[] | undefined> {
    const earlier = this._waiting.shift();
    const { items, resumeToken } =
      earlier ?? (await this._meter.request(signal => this._poll(signal)));
    // Whole batches only, since Cosmos DB gives all the events of one the same token.
    const last = resumeToken ?? items.at(-1)?._id;
    this._token = isJsonObject(last) ? last : this._token;
    // An update has no document if that was deleted since.
    const documents = items.map(event => event.fullDocument).filter(isJsonObject);
    return earlier || items.length > 0 ? documents : undefined;
  }

  /**
   * Cosmos DB answers a throttled stream with an empty page, like one that has caught up. Only the
   * charge tells them apart, since a throttled request is free.
   */
  private async _poll(signal: AbortSignal): Promise<IBatch> {
    const retries = new Retries(signal);
    do {
      const batch = await this._fetch(signal);
      const isEmpty = batch.items.length === 0;
      this._chargesPolls ||= isEmpty && batch.requestCharge > 0;
      if (!isEmpty || batch.requestCharge > 0 || !this._chargesPolls) {
        return batch;
      }
      // The page does not say how long to wait.
      traffic.getStore()?.onThrottle?.(0);
    } while (await retries.afterFailure());
    throw new GesturesError(
      'throttled',
      "The account seems to be throttling the collection's change stream: its pages are empty and cost no RU. Try again later, or raise the collection's RU/s."
    );
  }

  private _fetch(signal: AbortSignal): Promise<IBatch> {
    if (!this._cursor.hasMore) {
      throw new GesturesError('conflict', "The server ended the collection's change stream.");
    }
    this._fetchedAt = Date.now();
    return this._cursor.next(this._meter.pageSize(1), signal);
  }

  private _fetchedAt = -Infinity;
  private readonly _waiting: IBatch[] = [];
}
