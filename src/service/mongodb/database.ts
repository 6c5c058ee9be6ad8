import type { Document } from 'mongodb';
import pLimit from 'p-limit';
import * as z from 'zod';

import { GesturesError } from '../../core/common/errors';
import { keyPathSegments } from '../../core/common/itemrules';
import { stringifyJson, type IJsonObject } from '../../core/common/json';
import { commandLine, compareNames, didYouMean, quoted } from '../../core/common/text';
import type { ContainerInfo, ContainerListing, Throughput } from '../../core/contract/routes';
import type { IDatabaseClient, IPager, IWriteResult } from '../clients/client';
import type { IDatabaseOptions } from '../clients/driver';
import { MongoConnection } from './connection';
import { Cursor } from './cursor';
import { ServerRefusal } from './errors';
import { QueryPager } from './pager';
import { upsertDocuments } from './upsert';

const DESCRIBED_AT_ONCE = 4;

const listed = z.object({
  name: z.string(),
  info: z.object({ uuid: z.unknown().optional() }).optional()
});

/** What Cosmos DB's own commands say of a database or a collection. */
const settings = z.object({
  shardKeyDefinition: z.record(z.string(), z.unknown()).nullish(),
  provisionedThroughput: z.number().nullish(),
  autoScaleSettings: z.object({ maxThroughput: z.number() }).nullish(),
  analyticalStorageTtl: z.number().nullish()
});

type Settings = z.infer<typeof settings>;

/** One database of a Cosmos DB for MongoDB account, or of a plain server. */
export class MongoDatabase implements IDatabaseClient {
  constructor(private readonly _options: IDatabaseOptions) {
    this.connection = new MongoConnection(_options, _options.database);
  }

  readonly connection: MongoConnection;

  async listContainers(): Promise<ContainerListing[]> {
    const names = (await this._collections()).map(({ name }) => name).sort(compareNames);
    const shared = names.length > 0 ? await this._settings({ customAction: 'GetDatabase' }) : {};
    return pLimit(DESCRIBED_AT_ONCE).map(names, async name => {
      const own = await this._settings({ customAction: 'GetCollection', collection: name });
      const throughput = throughputOf(own, false) ?? throughputOf(shared, true);
      return { ...infoOf(name, own), throughput: throughput ?? { kind: 'unknown' } };
    });
  }

  async describeContainer(name: string): Promise<ContainerInfo> {
    await this.identify(name);
    return infoOf(name, await this._settings({ customAction: 'GetCollection', collection: name }));
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  /** An id that a collection does not share with an earlier one of its name, if the server has one. */
  async identify(name: string): Promise<string> {
    const collections = await this._collections();
    const found = collections.find(collection => collection.name === name);
    if (!found) {
      const names = collections.map(collection => collection.name);
      const { database, link = 'LINK' } = this._options;
      throw new GesturesError(
        'not-found',
        `The database ${quoted(database)} has no collection ${quoted(name)}.${didYouMean(name, names)} Make it with: ${commandLine('create', link, name)}`
      );
    }
    return stringifyJson(found.info?.uuid ?? name);
  }

  /** Only Cosmos DB takes a shard key and throughput. */
  async createContainer(
    { name, partitionKey }: ContainerInfo,
    throughput?: number
  ): Promise<ContainerInfo> {
    this._checkWritable();
    const [shardKey, second] = partitionKey.map(path => keyPathSegments(path).join('.'));
    if (second !== undefined) {
      throw new GesturesError('invalid', "A collection's shard key has one path.");
    }
    if ((await this._collections()).some(collection => collection.name === name)) {
      throw new GesturesError('conflict', `There is a collection ${quoted(name)} already.`);
    }
    await this.connection.command(
      this.connection.isCosmos && (shardKey ?? throughput)
        ? {
            customAction: 'CreateCollection',
            collection: name,
            ...(shardKey && { shardKey }),
            ...(throughput && { offerThroughput: throughput })
          }
        : { create: name }
    );
    return this.describeContainer(name);
  }

  browse(collection: string, query: string | undefined, pageSize: number): IPager {
    const checkExists = () => this.identify(collection);
    return new QueryPager(this.connection, { collection, query, pageSize, checkExists });
  }

  async upsert(
    collection: string,
    items: readonly IJsonObject[],
    signal?: AbortSignal
  ): Promise<IWriteResult> {
    this._checkWritable();
    return upsertDocuments(
      this.connection,
      await this.describeContainer(collection),
      items,
      signal
    );
  }

  private async _collections(): Promise<z.infer<typeof listed>[]> {
    const cursor = new Cursor(this.connection, '$cmd.listCollections', () => ({
      listCollections: 1
    }));
    const found = [];
    while (cursor.hasMore) {
      found.push(...z.array(listed).parse((await cursor.next(1000)).items));
    }
    return found.filter(({ name }) => !name.startsWith('system.'));
  }

  /** Nothing where the server lacks the command, or this user may not send it. */
  private async _settings(command: Document): Promise<Settings> {
    try {
      return this.connection.isCosmos ? settings.parse(await this.connection.command(command)) : {};
    } catch (error) {
      if (error instanceof ServerRefusal && ['invalid', 'forbidden'].includes(error.code)) {
        return {};
      }
      throw error;
    }
  }

  private _checkWritable(): void {
    if (this._options.writeRefusal) {
      throw new GesturesError('forbidden', this._options.writeRefusal);
    }
  }
}

function infoOf(
  name: string,
  { shardKeyDefinition, analyticalStorageTtl }: Settings
): ContainerInfo {
  const segment = (part: string): string => (/^[\w-]+$/.test(part) ? part : JSON.stringify(part));
  return {
    name,
    partitionKey: Object.keys(shardKeyDefinition ?? {}).map(
      field => `/${field.split('.').map(segment).join('/')}`
    ),
    ...(analyticalStorageTtl ? { hasAzureStore: true } : {})
  };
}

function throughputOf(
  { autoScaleSettings, provisionedThroughput }: Settings,
  shared: boolean
): Throughput | undefined {
  const requestUnits = autoScaleSettings?.maxThroughput ?? provisionedThroughput;
  return requestUnits
    ? { kind: autoScaleSettings ? 'autoscale' : 'manual', requestUnits, shared }
    : undefined;
}
