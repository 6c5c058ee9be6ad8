import type { Document } from 'mongodb';
import * as z from 'zod';

import { keyPathSegments, valueAt } from '../../core/common/itemrules';
import {
  isJsonObject,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../core/common/json';
import { plainText } from '../../core/schema/extendedjson';
import type { Meter } from '../clients/meter';
import {
  ContainerReplaced,
  type IChangeReader,
  type IChangeStep,
  type IMeasurement,
  type IStoreChange,
  type IStoreSource
} from '../clients/storesource';
import { ChangeStream, type IRequestMeter, type IStreamPosition } from './changestream';
import { Cursor, type IBatch } from './cursor';
import type { MongoDatabase } from './database';
import { Rescanner } from './rescanner';

const SAMPLE_SIZE = 200;

const savedPosition = z.object({
  /** In the change stream. It is saved only once the scan that it follows is whole. */
  token: z.custom<IJsonObject>(isJsonObject).optional(),
  chargesPolls: z.boolean().optional(),
  /** Without a stream: of the documents as the last whole scan found them. */
  digest: z.string().optional()
});

/** A collection of the MongoDB API as a store's source. */
export class MongoSource implements IStoreSource {
  static async connect(database: MongoDatabase, collection: string): Promise<MongoSource> {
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
    const { token, chargesPolls, digest } = savedPosition.parse(position ?? {});
    const resumed = token && (await this._watch({ token, chargesPolls }, meter));
    if (resumed) {
      return this._follow(resumed);
    }
    // A stream has no past. It is opened before the scan, so that no change falls between them.
    const startAnew = async (hasRows: boolean): Promise<IChangeReader | undefined> => {
      const stream = await this._watch({ chargesPolls }, meter);
      return stream && this._follow(stream, this._scan(meter), hasRows);
    };
    const hasRows = position !== undefined;
    return (
      (await startAnew(hasRows)) ??
      untilAvailable(new Rescanner(() => this._scan(meter), digest, hasRows), () => startAnew(true))
    );
  }

  async *liveKeys(meter: Meter): AsyncIterable<readonly string[]> {
    for await (const changes of this._scan(meter, this._keysOnly())) {
      yield changes.map(({ key }) => key);
    }
  }

  async measure(): Promise<IMeasurement> {
    const firstPage = (options: Document) =>
      this._find({ ...options, limit: SAMPLE_SIZE }).next(SAMPLE_SIZE + 1);
    // One after another, since the account tells only the charge of its last request.
    const { n } = await this._database.connection.command({ count: this._collection });
    const sample = await firstPage({});
    const keys = await firstPage(this._keysOnly());
    const poll = await this._samplePoll();
    const items = Number(n);
    const scaleOf = (page: IBatch): number => items / Math.max(page.items.length, 1);
    // Even a scan that finds nothing is charged.
    const scanCharge = (page: IBatch): number => page.requestCharge * Math.max(scaleOf(page), 1);
    const rescan = poll === undefined ? scanCharge(sample) : 0;
    return {
      items,
      requestUnits: sample.requestCharge * scaleOf(sample),
      bytes: Buffer.byteLength(stringifyJson(sample.items)) * scaleOf(sample),
      // Without a stream, each comparison starts with a rescan.
      upkeep: { poll: poll ?? 0, rescan, comparison: rescan + scanCharge(keys) }
    };
  }

  /** The RU of one poll of the change stream, or nothing if there is no stream. */
  private async _samplePoll(): Promise<number | undefined> {
    let charge = 0;
    const meter: IRequestMeter = {
      pageSize: () => 1,
      request: async send => {
        const batch = await send(new AbortController().signal);
        charge = batch.requestCharge;
        return batch;
      }
    };
    const stream = await this._watch({}, meter);
    // The first call gives the page that opened it, and the second polls.
    await stream?.next();
    await stream?.next();
    return stream && charge;
  }

  private _watch(from: IStreamPosition, meter: IRequestMeter): Promise<ChangeStream | undefined> {
    return ChangeStream.open(this._database.connection, this._collection, from, meter);
  }

  /** Read a scan, if there is one, and then the stream. */
  private _follow(
    stream: ChangeStream,
    scan?: AsyncGenerator<IStoreChange[], void>,
    missedDeletes = false
  ): IChangeReader {
    const next = async (): Promise<IChangeStep | undefined> => {
      const page = await scan?.next();
      if (page && !page.done) {
        await stream.keepAlive();
        return { changes: page.value, missedDeletes };
      }
      scan = undefined;
      const documents = await stream.next();
      return documents && { changes: documents.map(document => this._changeOf(document)) };
    };
    return {
      next,
      get position(): JsonValue {
        const { token, chargesPolls } = stream.position;
        return { ...(!scan && token && { token }), ...(chargesPolls && { chargesPolls }) };
      },
      seesDeletes: false
    };
  }

  private _keysOnly(): Document {
    const paths = this._shardKey.map(segments => segments.join('.'));
    return { projection: Object.fromEntries(['_id', ...paths].map(path => [path, 1])) };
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

/** Reads by rescans, and before each one that is asked for, probes whether the server has a stream. */
function untilAvailable(
  rescanner: Rescanner,
  probe: () => Promise<IChangeReader | undefined>
): IChangeReader {
  let stream: IChangeReader | undefined;
  let mustProbe = false;
  return {
    async next() {
      if (mustProbe) {
        mustProbe = false;
        stream ??= await probe();
      }
      return (stream ?? rescanner).next();
    },
    rescan() {
      mustProbe = true;
      rescanner.rescan();
    },
    get position() {
      return (stream ?? rescanner).position;
    },
    seesDeletes: false
  };
}
