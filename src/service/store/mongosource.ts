import assert from 'node:assert';

import type { Document } from 'mongodb';
import * as z from 'zod';

import { keyPathSegments, valueAt } from '../../core/items';
import { isJsonObject, stringifyJson, type IJsonObject, type JsonValue } from '../../core/json';
import { plainText } from '../../core/mongodb/extendedjson';
import type { IDatabaseClient } from '../clients/client';
import { ChangeStream } from '../clients/mongodb/changestream';
import { Cursor } from '../clients/mongodb/cursor';
import { MongoDatabase } from '../clients/mongodb/database';
import type { Meter } from './meter';
import { Rescanner } from './rescanner';
import type { IChangeReader, IChangeStep, IStoreChange, IStoreSource } from './source';
import { ContainerReplaced } from './state';

const SAMPLE_SIZE = 200;

const savedPosition = z.object({
  /** In the change stream. It is saved only once the scan that it follows is whole. */
  token: z.custom<IJsonObject>(isJsonObject).optional(),
  /** Without a stream: of the documents as the last whole scan found them. */
  digest: z.string().optional()
});

/** A collection of the MongoDB API as a store's source. */
export class MongoSource implements IStoreSource {
  static async connect(database: IDatabaseClient, collection: string): Promise<MongoSource> {
    assert(database instanceof MongoDatabase);
    const { partitionKey } = await database.describeContainer(collection);
    const id = await database.identify(collection);
    return new MongoSource(database, collection, id, partitionKey.map(keyPathSegments));
  }

  private constructor(
    private readonly _database: MongoDatabase,
    private readonly _collection: string,
    readonly containerId: string,
    private readonly _shardKey: readonly string[][]
  ) {}

  readonly isBson = true;

  async open(position: JsonValue | undefined, meter: Meter): Promise<IChangeReader> {
    const { token, digest } = savedPosition.parse(position ?? {});
    const watch = (after?: IJsonObject) =>
      ChangeStream.open(this._database.connection, this._collection, after, meter);
    const resumed = token && (await watch(token));
    // A stream has no past. It is opened before the scan, so that no change falls between them.
    const stream = resumed ?? (await watch());
    if (!stream) {
      return new Rescanner(() => this._scan(meter), digest, position !== undefined);
    }
    let scan = resumed ? undefined : this._scan(meter);
    const next = async (): Promise<IChangeStep | undefined> => {
      const page = await scan?.next();
      if (page && !page.done) {
        await stream.keepAlive();
        return { changes: page.value, missedDeletes: position !== undefined };
      }
      scan = undefined;
      const documents = await stream.next();
      return documents && { changes: documents.map(document => this._changeOf(document)) };
    };
    return {
      next,
      get position(): JsonValue {
        return scan || !stream.token ? {} : { token: stream.token };
      },
      seesDeletes: false
    };
  }

  async *liveKeys(meter: Meter): AsyncIterable<readonly string[]> {
    const paths = this._shardKey.map(segments => segments.join('.'));
    const projection = Object.fromEntries(['_id', ...paths].map(path => [path, 1]));
    for await (const changes of this._scan(meter, { projection })) {
      yield changes.map(({ key }) => key);
    }
  }

  async measure(): Promise<{ items: number; requestUnits: number; bytes: number }> {
    const [{ n }, sample] = await Promise.all([
      this._database.connection.command({ count: this._collection }),
      this._find({ limit: SAMPLE_SIZE }).next(SAMPLE_SIZE + 1)
    ]);
    const items = Number(n);
    const scale = items / Math.max(sample.items.length, 1);
    const bytes = Buffer.byteLength(stringifyJson(sample.items));
    return { items, requestUnits: sample.requestCharge * scale, bytes: bytes * scale };
  }

  private async *_scan(meter: Meter, options: Document = {}): AsyncGenerator<IStoreChange[], void> {
    const cursor = this._find(options);
    while (cursor.hasMore) {
      const { items } = await meter.request(signal => cursor.next(meter.pageSize(1), signal));
      yield items.map(document => this._changeOf(document));
    }
    // A collection that is gone, or new under the same name, would empty the store.
    if ((await this._database.identify(this._collection)) !== this.containerId) {
      throw new ContainerReplaced();
    }
  }

  private _find(options: Document): Cursor {
    const find = this._collection;
    return new Cursor(this._database.connection, find, batchSize => ({
      find,
      batchSize,
      ...options
    }));
  }

  /** In a sharded collection an `_id` is unique only beside the shard key. */
  private _changeOf(item: IJsonObject): IStoreChange {
    const { _id = null } = item;
    const shard = this._shardKey.map(segments => valueAt(item, segments) ?? null);
    return { key: stringifyJson([plainText(_id), _id, ...shard]), item };
  }
}
