import {
  PartitionKeyDefinitionVersion,
  PartitionKeyKind,
  type ContainerDefinition,
  type CosmosClient,
  type Database
} from '@azure/cosmos';
import * as z from 'zod';

import type { ContainerInfo, ContainerListing } from '../../../core/api';
import { GesturesError } from '../../../core/errors';
import { checkKeyPaths, resourceNameProblem } from '../../../core/items';
import type { IJsonObject } from '../../../core/json';
import { checkQuerySize } from '../../../core/limits';
import { compareNames, didYouMean, quoted } from '../../../core/text';
import {
  EVERY_ITEM,
  type IChangeOptions,
  type IChangePage,
  type IFeedPosition,
  type IFeedRange,
  type INoSqlClient,
  type IPager,
  type IQuery,
  type IQueryOptions,
  type IWriteResult,
  type WriteOperation
} from '../client';
import { createSdkClient, type IAccountOptions } from './account';
import { writeInBulk } from './bulk';
import { readChanges } from './feed';
import { ContainerPager } from './containerpager';
import { explain, statusOf } from './errors';
import { RangePager, type IContainerAccess, type IKeyRange } from './pagers';
import { LISTING_PAGE_SIZE, readThroughputs } from './throughput';

const keyRanges = z.array(
  z.object({ id: z.coerce.string(), minInclusive: z.string(), maxExclusive: z.string() })
);

export interface INoSqlOptions extends IAccountOptions {
  readonly database: string;
  /** Why writes are refused, if they are. */
  readonly writeRefusal?: string;
}

/** A database of the NoSQL API. It remembers keys and ranges, since accounts ration those reads. */
export class NoSqlDatabase implements INoSqlClient {
  constructor(private readonly _options: INoSqlOptions) {
    this._sdk = createSdkClient(_options);
  }

  listContainers(): Promise<ContainerListing[]> {
    return this._use(undefined, async database => {
      const [{ resources }, throughputOf] = await Promise.all([
        database.containers.readAll({ maxItemCount: LISTING_PAGE_SIZE }).fetchAll(),
        readThroughputs(this._sdk)
      ]);
      return resources
        .map(resource => ({ ...toInfo(resource), throughput: throughputOf(resource._self) }))
        .sort((a, b) => compareNames(a.name, b.name));
    });
  }

  describeContainer(name: string): Promise<ContainerInfo> {
    return this._use(name, async database => {
      const { resource } = await database.container(name).read();
      return this._remember(resource ?? { id: name });
    });
  }

  async knownContainer(name: string): Promise<ContainerInfo> {
    return this._known.get(name)?.info ?? this.describeContainer(name);
  }

  async identifyContainer(name: string): Promise<ContainerInfo & { id: string }> {
    const info = await this.describeContainer(name);
    return { ...info, id: this._known.get(name)?.rid ?? name };
  }

  async createContainer(container: ContainerInfo, throughput?: number): Promise<ContainerInfo> {
    const { name, partitionKey: paths } = container;
    this._checkWritable();
    checkKeyPaths(paths);
    const kind = paths.length > 1 ? PartitionKeyKind.MultiHash : PartitionKeyKind.Hash;
    const partitionKey = { paths, kind, version: PartitionKeyDefinitionVersion.V2 };
    return this._use(name, async () => {
      const id = this._options.database;
      await this._sdk.databases.createIfNotExists({ id }).catch((error: unknown) => {
        // Someone else made it between the SDK's two requests.
        if (statusOf(error) !== 409) {
          throw error;
        }
      });
      try {
        const { resource } = await this._sdk.database(id).containers.create({
          id: name,
          partitionKey,
          throughput
        });
        return this._remember(resource ?? { id: name, partitionKey });
      } catch (error) {
        throw statusOf(error) === 409
          ? new GesturesError('conflict', `There is a container ${quoted(name)} already.`)
          : error;
      }
    });
  }

  async feedRanges(container: string): Promise<IFeedRange[]> {
    const ranges = await this._access(container).keyRanges({ refresh: true });
    return ranges.map(({ min, max }) => ({ min, max }));
  }

  browse(container: string, query: string | undefined, pageSize: number): IPager {
    return this.query(container, query === undefined ? EVERY_ITEM : { text: query }, { pageSize });
  }

  upsert(name: string, items: readonly IJsonObject[], signal?: AbortSignal): Promise<IWriteResult> {
    const operations = items.map(item => ({ kind: 'upsert', item }) as const);
    return this.write(name, operations, signal);
  }

  query(container: string, query: IQuery, { pageSize, feedRange }: IQueryOptions): IPager {
    checkQuerySize(query.text);
    return feedRange
      ? new RangePager(this._access(container), query, pageSize, feedRange)
      : new ContainerPager(this._access(container), query, pageSize, () => this._forget(container));
  }

  async readChanges(
    name: string,
    from: IFeedPosition,
    options: IChangeOptions
  ): Promise<IChangePage> {
    const { partitionKey } = await this.knownContainer(name);
    return readChanges(this._access(name), partitionKey, from, options);
  }

  async write(
    name: string,
    operations: readonly WriteOperation[],
    signal?: AbortSignal
  ): Promise<IWriteResult> {
    this._checkWritable();
    const { partitionKey } = await this.knownContainer(name);
    return this._access(name).use(container =>
      writeInBulk(container, partitionKey, operations, signal)
    );
  }

  private _checkWritable(): void {
    if (this._options.writeRefusal) {
      throw new GesturesError('forbidden', this._options.writeRefusal);
    }
  }

  private _access(name: string): IContainerAccess {
    const access: IContainerAccess = {
      use: calls => this._use(name, database => calls(database.container(name))),
      keyRanges: async ({ refresh } = { refresh: false }) => {
        const ranges =
          (refresh ? undefined : this._ranges.get(name)) ??
          (await access.use(async container => {
            const { resources } = await container.readPartitionKeyRanges().fetchAll();
            return keyRanges
              .parse(resources)
              .map(({ id, minInclusive, maxExclusive }) => ({
                id,
                min: minInclusive,
                max: maxExclusive
              }))
              .sort((a, b) => (a.min < b.min ? -1 : 1));
          }));
        this._ranges.set(name, ranges);
        return ranges;
      }
    };
    return access;
  }

  private _remember(resource: ContainerDefinition & { _rid?: string }): ContainerInfo {
    const info = toInfo(resource);
    const known = this._known.get(info.name);
    if (known && known.rid !== resource._rid) {
      // The container was made again.
      this._forget(info.name);
    }
    this._known.set(info.name, { rid: resource._rid, info });
    return info;
  }

  /** Drop what is cached about a container. The SDK has no other way to do that. */
  private _forget(container: string): void {
    this._sdk.dispose();
    this._sdk = createSdkClient(this._options);
    this._ranges.delete(container);
  }

  private async _use<T>(
    container: string | undefined,
    calls: (database: Database) => Promise<T>
  ): Promise<T> {
    // A name is part of the request's path, so one with a slash could reach something else.
    const names = { database: this._options.database, container };
    for (const [kind, name] of Object.entries(names)) {
      const problem = name === undefined ? undefined : resourceNameProblem(name);
      if (problem) {
        throw new GesturesError(
          'invalid',
          `${quoted(name ?? '')} cannot name a ${kind}: ${problem}.`
        );
      }
    }
    try {
      return await calls(this._sdk.database(this._options.database));
    } catch (error) {
      const missing = statusOf(error) === 404 ? await this._whatIsMissing(container) : undefined;
      const canRead = statusOf(error) === 401 && (await this._canRead());
      throw missing ?? explain(error, { ...this._options, canRead });
    }
  }

  private _canRead(): Promise<boolean> {
    return this._sdk
      .database(this._options.database)
      .read()
      .then(
        () => true,
        (error: unknown) => statusOf(error) === 404
      );
  }

  private async _whatIsMissing(container: string | undefined): Promise<Error | undefined> {
    const { database, endpoint } = this._options;
    try {
      const { resources } = await this._sdk.database(database).containers.readAll().fetchAll();
      const names = resources.map(({ id }) => id);
      return container === undefined || names.includes(container)
        ? undefined
        : new GesturesError(
            'not-found',
            `The database ${quoted(database)} has no container ${quoted(container)}.${didYouMean(container, names) || ' Check the name, or create it.'}`
          );
    } catch (error) {
      return statusOf(error) === 404
        ? new GesturesError(
            'not-found',
            `The account at ${endpoint} has no database ${quoted(database)}. Edit the linked service to name another, or create it.`
          )
        : undefined;
    }
  }

  private _sdk: CosmosClient;
  private readonly _known = new Map<string, { rid?: string; info: ContainerInfo }>();
  private readonly _ranges = new Map<string, IKeyRange[]>();
}

function toInfo(container: ContainerDefinition & { analyticalStorageTtl?: number }): ContainerInfo {
  const { id = '', partitionKey, analyticalStorageTtl } = container;
  const store = analyticalStorageTtl ? { hasAzureStore: true as const } : {};
  return { name: id, partitionKey: partitionKey?.paths ?? [], ...store };
}
