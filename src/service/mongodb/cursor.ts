import { Long, type ClientSession, type Document } from 'mongodb';
import * as z from 'zod';

import type { IJsonObject } from '../../core/common/json';
import type { MongoConnection } from './connection';
import { toItem } from './documents';

const document = z.custom<object>(value => typeof value === 'object' && value !== null);

const cursorReply = z.object({
  cursor: z.object({
    id: z.unknown().transform(id => Long.fromString(String(id))),
    firstBatch: z.array(document).optional(),
    nextBatch: z.array(document).optional(),
    postBatchResumeToken: document.optional()
  })
});

export interface IBatch {
  readonly items: IJsonObject[];
  readonly requestCharge: number;
  /** Of a change stream: where to go on after this batch, if the server says. */
  readonly resumeToken?: IJsonObject;
}

/** A cursor on the server. Unlike the driver's own, it outlives a batch that is throttled. */
export class Cursor {
  /**
   * @param _opening The command that opens it, for a batch size.
   * @param _more More fields for each `getMore`.
   */
  constructor(
    private readonly _connection: MongoConnection,
    private readonly _collection: string,
    private readonly _opening: (batchSize: number) => Document,
    private readonly _more: Document = {}
  ) {}

  get hasMore(): boolean {
    return !this._id?.isZero();
  }

  async next(batchSize: number, signal?: AbortSignal): Promise<IBatch> {
    const session = (this._session ??= await this._connection.startSession());
    const command = this._id
      ? { getMore: this._id, collection: this._collection, batchSize, ...this._more }
      : this._opening(batchSize);
    try {
      const reply = await this._connection.command(command, { signal, session, isExact: true });
      const { id, firstBatch, nextBatch, postBatchResumeToken } = cursorReply.parse(reply).cursor;
      this._id = id;
      return {
        items: (firstBatch ?? nextBatch ?? []).map(toItem),
        requestCharge: await this._connection.lastCharge(),
        resumeToken: postBatchResumeToken && toItem(postBatchResumeToken)
      };
    } catch (error) {
      this._id = Long.ZERO;
      throw error;
    } finally {
      if (!this.hasMore) {
        await session.endSession();
      }
    }
  }

  private _id?: Long;
  private _session?: ClientSession;
}
