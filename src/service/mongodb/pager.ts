import type { Document } from 'mongodb';

import { GesturesError, messageOf } from '../../core/common/errors';
import { parseQuery } from '../../core/mongodb/query';
import type { IPage, IPager } from '../clients/client';
import type { MongoConnection } from './connection';
import { Cursor } from './cursor';
import { toDocument } from './documents';
import { CODES, ServerRefusal } from './errors';

interface IPagerOptions {
  readonly collection: string;
  readonly query: string | undefined;
  readonly pageSize: number;
  /** A query on a collection that does not exist gives no error, only no documents. */
  readonly checkExists: () => Promise<unknown>;
}

/** A collection's documents, or the results of a filter or a pipeline. */
export class QueryPager implements IPager {
  constructor(
    private readonly _connection: MongoConnection,
    private readonly _options: IPagerOptions
  ) {
    this._cursor = this._open();
  }

  get hasMore(): boolean {
    return this._cursor.hasMore;
  }

  async next(signal?: AbortSignal): Promise<IPage> {
    const { pageSize, checkExists } = this._options;
    // One more than a page, or a cursor that is used up would still seem to have more.
    const size = this._read === 0 ? pageSize + 1 : pageSize;
    const { items, requestCharge } = await this._cursor
      .next(size, signal)
      .catch((error: unknown) => {
        // Servers drop a cursor that has been idle for some minutes.
        if (!(error instanceof ServerRefusal) || error.serverCode !== CODES.cursorNotFound) {
          throw error;
        }
        this._cursor = this._open();
        return this._cursor.next(size, signal);
      });
    this._read += items.length;
    if (this._read === 0 && !this.hasMore) {
      await checkExists();
    }
    return { items, requestCharge };
  }

  private _open(): Cursor {
    const { collection, query = '{}' } = this._options;
    const parsed = parseQuery(query);
    const skip = this._read;
    let stages: Document[];
    try {
      stages = [parsed].flat().map(toDocument);
    } catch (error) {
      throw new GesturesError('invalid', `A value in the query is wrong: ${messageOf(error)}.`);
    }
    return new Cursor(this._connection, collection, batchSize =>
      Array.isArray(parsed)
        ? {
            aggregate: collection,
            pipeline: skip > 0 ? [...stages, { $skip: skip }] : stages,
            cursor: { batchSize }
          }
        : { find: collection, filter: stages[0], skip, batchSize }
    );
  }

  private _read = 0;
  private _cursor: Cursor;
}
