import type { Container, CosmosClient, Database } from '@azure/cosmos';

import { GesturesError } from '../../core/common/errors';
import type { IJsonObject } from '../../core/common/json';
import type { IDatabaseAdmin, IOffer, IProvision } from '../clients/admin';
import { accountMessage, statusOf } from './errors';
import { LISTING_PAGE_SIZE } from './throughput';

/** Makes SDK calls on the database, and explains their failure. */
type Call = <T>(
  container: string | undefined,
  calls: (database: Database) => Promise<T>
) => Promise<T>;

export class NoSqlAdmin implements IDatabaseAdmin {
  constructor(
    private readonly _sdk: CosmosClient,
    private readonly _call: Call,
    readonly checkWritable: () => void
  ) {}

  listDatabases(): Promise<string[]> {
    return this._call(undefined, async () => {
      const listing = this._sdk.databases.readAll({ maxItemCount: LISTING_PAGE_SIZE });
      return (await listing.fetchAll()).resources.map(({ id }) => id);
    });
  }

  read(container?: string): Promise<IJsonObject | undefined> {
    return this._on(container, async owner => {
      try {
        return (await owner.read()).resource as IJsonObject | undefined;
      } catch (error) {
        if (statusOf(error) === 404) {
          return undefined;
        }
        throw error;
      }
    });
  }

  async createDatabase(provision?: IProvision): Promise<void> {
    this.checkWritable();
    await this._call(undefined, ({ id }) =>
      this._sdk.databases.create({ id, ...throughputFields(provision) })
    );
  }

  async createContainer(id: string, settings: IJsonObject, provision?: IProvision): Promise<void> {
    this.checkWritable();
    await this._call(id, ({ containers }) =>
      containers.create({ id, ...settings, ...throughputFields(provision) })
    );
  }

  readOffer(container?: string): Promise<IOffer | undefined> {
    return this._on(container, async owner => {
      const { resource } = await owner.readOffer().catch((error: unknown) => {
        if (/serverless/i.test(accountMessage(error))) {
          return { resource: undefined };
        }
        throw error;
      });
      if (!resource?.content) {
        return undefined;
      }
      const { offerThroughput: current, offerAutopilotSettings: autoscale } = resource.content;
      const kind = autoscale ? 'autoscale' : 'manual';
      const requestUnits = autoscale?.maxThroughput ?? current;
      return { kind, requestUnits, current, modified: resource._ts };
    });
  }

  replaceOffer(container: string | undefined, provision: IProvision): Promise<boolean> {
    this.checkWritable();
    return this._on(container, async owner => {
      const { resource } = await owner.readOffer();
      if (!resource?.content) {
        throw new GesturesError('not-found', 'There is no throughput to change.');
      }
      const { content } = resource;
      if (content.offerAutopilotSettings) {
        content.offerAutopilotSettings.maxThroughput = provision.requestUnits;
      } else {
        content.offerThroughput = provision.requestUnits;
      }
      const { headers } = await this._sdk.offer(resource.id).replace(resource);
      return String(headers['x-ms-offer-replace-pending']).toLowerCase() === 'true';
    });
  }

  async delete(container?: string): Promise<void> {
    this.checkWritable();
    await this._on<unknown>(container, owner => owner.delete());
  }

  private _on<T>(
    container: string | undefined,
    calls: (owner: Database | Container) => Promise<T>
  ): Promise<T> {
    return this._call(container, database =>
      calls(container === undefined ? database : database.container(container))
    );
  }
}

function throughputFields(provision?: IProvision): { throughput?: number; maxThroughput?: number } {
  return provision?.kind === 'autoscale'
    ? { maxThroughput: provision.requestUnits }
    : { throughput: provision?.requestUnits };
}
