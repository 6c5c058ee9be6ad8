import {
  PartitionKeyDefinitionVersion,
  PartitionKeyKind,
  type ContainerDefinition,
  type CosmosClient,
  type Database
} from '@azure/cosmos';

import { GesturesError } from '../../core/common/errors';
import { checkKeyPaths, resourceNameProblem } from '../../core/common/itemrules';
import type { IJsonObject } from '../../core/common/json';
import { checkQuerySize } from '../../core/common/limits';
import { commandLine, compareNames, didYouMean, quoted } from '../../core/common/text';
import type { ContainerInfo, ContainerListing } from '../../core/contract/routes';
import type { IDatabaseAdmin } from '../clients/admin';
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
} from '../clients/client';
import { sdkClientMaker, type IAccountOptions } from './account';
import { NoSqlAdmin } from './admin';
import { BulkWrite } from './bulk';
import type { IContainerAccess } from './container';
import { ContainerPager } from './containerpager';
import { explain, statusOf } from './errors';
import { readChanges } from './feed';
import { KeyRanges } from './keyranges';
import { RangePager } from './rangepager';
import { sessionOf } from './session';
import { LISTING_PAGE_SIZE, readThroughputs } from './throughput';

type Definition = ContainerDefinition & { _rid?: string };

interface IKnownContainer {
  readonly id: string;
  readonly info: ContainerInfo;
  readonly access: IContainerAccess;
}

export interface INoSqlOptions extends IAccountOptions {
  readonly database: string;
  /** The name of the linked service, if it is reached through one. */
  readonly link?: string;
  /** Why writes are refused, if they are. */
  readonly writeRefusal?: string;
}

/** A database of the NoSQL API. It remembers keys and ranges, since accounts ration those reads. */
export class NoSqlDatabase implements INoSqlClient {
  constructor(private readonly _options: INoSqlOptions) {
    this.address = JSON.stringify([_options.endpoint, _options.database]);
    this._newSdk = sdkClientMaker(_options);
    this._sdk = this._newSdk();
    this.admin = new NoSqlAdmin(this._sdk, this._call.bind(this), () => this._checkWritable());
  }

  readonly address: string;
  readonly admin: IDatabaseAdmin;

  listContainers(): Promise<ContainerListing[]> {
    return this._call(undefined, async database => {
      const [{ resources }, throughputOf] = await Promise.all([
        database.containers.readAll({ maxItemCount: LISTING_PAGE_SIZE }).fetchAll(),
        readThroughputs(this._sdk)
      ]);
      return resources
        .map(resource => ({
          ...this._remember(resource).info,
          throughput: throughputOf(resource._self)
        }))
        .sort((a, b) => compareNames(a.name, b.name));
    });
  }

  async describeContainer(name: string): Promise<ContainerInfo> {
    return (await this._read(name)).info;
  }

  async knownContainer(name: string): Promise<ContainerInfo> {
    return (this._known.get(name) ?? (await this._read(name))).info;
  }

  async identifyContainer(name: string): Promise<ContainerInfo & { id: string }> {
    const { info, id } = await this._read(name);
    return { ...info, id };
  }

  async createContainer(container: ContainerInfo, throughput?: number): Promise<ContainerInfo> {
    const { name, partitionKey: paths } = container;
    this._checkWritable();
    checkKeyPaths(paths);
    const kind = paths.length > 1 ? PartitionKeyKind.MultiHash : PartitionKeyKind.Hash;
    const partitionKey = { paths, kind, version: PartitionKeyDefinitionVersion.V2 };
    return this._call(name, async () => {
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
        return this._remember(resource ?? { id: name, partitionKey }).info;
      } catch (error) {
        throw statusOf(error) === 409
          ? new GesturesError('conflict', `There is a container ${quoted(name)} already.`)
          : error;
      }
    });
  }

  async feedRanges(container: string): Promise<IFeedRange[]> {
    const { ranges } = await this._access(container);
    ranges.forget();
    return (await ranges.get()).map(({ min, max }) => ({ min, max }));
  }

  browse(container: string, query: string | undefined, pageSize: number): IPager {
    return this.query(container, query === undefined ? EVERY_ITEM : { text: query }, { pageSize });
  }

  upsert(name: string, items: readonly IJsonObject[], signal?: AbortSignal): Promise<IWriteResult> {
    const operations = items.map(item => ({ kind: 'upsert', item }) as const);
    return this.write(name, operations, signal);
  }

  query(container: string, query: IQuery, options: IQueryOptions): IPager {
    const { pageSize, feedRange } = options;
    checkQuerySize(query.text);
    const open = (): Promise<IContainerAccess> => this._access(container);
    return feedRange
      ? new RangePager(open, query, options, feedRange)
      : new ContainerPager(open, query, pageSize);
  }

  async readChanges(
    name: string,
    from: IFeedPosition,
    options: IChangeOptions
  ): Promise<IChangePage> {
    return readChanges(await this._access(name), from, options);
  }

  async write(
    name: string,
    operations: readonly WriteOperation[],
    signal?: AbortSignal
  ): Promise<IWriteResult> {
    this._checkWritable();
    const access = await this._access(name);
    return access.call(container => new BulkWrite(container, access, signal).apply(operations));
  }

  /** All clients share their connections, so this one has none to close. */
  close(): Promise<void> {
    return Promise.resolve();
  }

  private _checkWritable(): void {
    if (this._options.writeRefusal) {
      throw new GesturesError('forbidden', this._options.writeRefusal);
    }
  }

  private async _access(name: string): Promise<IContainerAccess> {
    return (this._known.get(name) ?? (await this._read(name))).access;
  }

  private _read(name: string): Promise<IKnownContainer> {
    return this._call(name, async database => {
      const { resource } = await database.container(name).read();
      return this._remember(resource ?? { id: name });
    });
  }

  /** Ranges and session stay, unless the container was made again. */
  private _remember(definition: Definition): IKnownContainer {
    const info = toInfo(definition);
    const id = definition._rid ?? info.name;
    const earlier = this._known.get(info.name);
    const access = earlier?.id === id ? earlier.access : this._newAccess(info.name, id, definition);
    const known = { id, info, access };
    this._known.set(info.name, known);
    return known;
  }

  private _newAccess(name: string, id: string, { partitionKey }: Definition): IContainerAccess {
    const { endpoint, database } = this._options;
    const call: IContainerAccess['call'] = calls =>
      this._call(name, parent => calls(parent.container(name)));
    return {
      key: partitionKey ?? { paths: [] },
      ranges: new KeyRanges(() =>
        call(async container => {
          const listing = container.readPartitionKeyRanges({ maxItemCount: LISTING_PAGE_SIZE });
          return (await listing.fetchAll()).resources;
        })
      ),
      get session() {
        return sessionOf(endpoint, id);
      },
      call,
      reopen: () => this._newSdk().database(database).container(name),
      wasReplaced: async () => (await this._read(name)).id !== id
    };
  }

  private async _call<T>(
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
    const { database, endpoint, link } = this._options;
    const command = commandLine('create', link ?? 'LINK', container ?? 'CONTAINER');
    const making = `${link === undefined ? 'Add a linked service for it, and make' : 'Make'} it with: ${command}`;
    try {
      const { resources } = await this._sdk.database(database).containers.readAll().fetchAll();
      const names = resources.map(({ id }) => id);
      return container === undefined || names.includes(container)
        ? undefined
        : new GesturesError(
            'not-found',
            `The database ${quoted(database)} has no container ${quoted(container)}.${didYouMean(container, names)} ${making}`
          );
    } catch (error) {
      return statusOf(error) === 404
        ? new GesturesError(
            'not-found',
            `The account at ${endpoint} has no database ${quoted(database)}. ${making}`
          )
        : undefined;
    }
  }

  private readonly _newSdk: () => CosmosClient;
  private readonly _sdk: CosmosClient;
  private readonly _known = new Map<string, IKnownContainer>();
}

function toInfo(container: ContainerDefinition & { analyticalStorageTtl?: number }): ContainerInfo {
  const { id = '', partitionKey, analyticalStorageTtl } = container;
  const store = analyticalStorageTtl ? { hasAzureStore: true as const } : {};
  return { name: id, partitionKey: partitionKey?.paths ?? [], ...store };
}
