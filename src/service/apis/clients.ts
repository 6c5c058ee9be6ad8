import { LRUCache } from 'lru-cache';

import { APIS, usesCosmosOltp } from '../../core/apis';
import { GesturesError } from '../../core/common/errors';
import { quoted } from '../../core/common/text';
import type { IDatabaseClient, INoSqlClient } from '../clients/client';
import type { IDatabaseOptions, IDriver } from '../clients/driver';
import type { IStoreSource } from '../clients/storesource';
import { normalizeEndpoint } from '../links/connectionstring';
import { checkComplete, type Link, type SavedLinks } from '../links/savedlinks';
import { NoSqlDatabase, type INoSqlOptions } from '../nosql/database';
import { driverFor } from '.';

type Preferences = Partial<Pick<INoSqlOptions, 'preferredRegions' | 'database'>>;

const MOST_CLIENTS_PER_LINK = 100;

/** One client for each way of reaching a database, so that connections and metadata are reused. */
export class Clients {
  constructor(private readonly _links: SavedLinks) {}

  driverOf(name: string): Promise<IDriver> {
    return driverFor(this._links.get(name).api);
  }

  async forLink(name: string): Promise<IDatabaseClient> {
    const driver = await this.driverOf(name);
    const options = optionsOf(this._links.get(name));
    return this._remembered(name, options, () => driver.connect(options));
  }

  async openStoreSource(name: string, container: string): Promise<IStoreSource> {
    const source = (await this.driverOf(name)).openStoreSource?.(
      await this.forLink(name),
      container
    );
    if (!source) {
      throw notNoSql(this._links.get(name));
    }
    return source;
  }

  /** Throws, naming the right connector, if the linked service is of another API. */
  forNoSqlLink(name: string, preferences: Preferences = {}): INoSqlClient {
    const link = this._links.get(name);
    if (!usesCosmosOltp(link.api)) {
      throw notNoSql(link);
    }
    return this._noSql(name, { ...optionsOf(link), ...preferences });
  }

  forEndpoint(
    endpoint: string,
    key: string,
    database: string,
    preferences: Preferences = {}
  ): INoSqlClient {
    const signIn = { kind: 'key', key } as const;
    const account = { endpoint: normalizeEndpoint(endpoint), signIn };
    return this._noSql(undefined, { ...account, database, ...preferences });
  }

  /** Close the clients of a linked service that has been edited or removed. */
  close(link: string): void {
    for (const client of this._byLink.get(link)?.values() ?? []) {
      client.close().catch(() => undefined);
    }
    this._byLink.delete(link);
  }

  private _noSql(link: string | undefined, options: INoSqlOptions): INoSqlClient {
    return this._remembered(link, options, () => new NoSqlDatabase(options));
  }

  private _remembered<Client extends IDatabaseClient>(
    link: string | undefined,
    options: object,
    make: () => Client
  ): Client {
    const clients =
      this._byLink.get(link) ??
      new LRUCache<string, IDatabaseClient>({ max: MOST_CLIENTS_PER_LINK });
    const identity = JSON.stringify(options);
    const client = (clients.get(identity) as Client | undefined) ?? make();
    this._byLink.set(link, clients.set(identity, client));
    return client;
  }

  /** Those of cells that give an endpoint are under no name. */
  private readonly _byLink = new Map<string | undefined, LRUCache<string, IDatabaseClient>>();
}

function notNoSql({ name, api }: Link): GesturesError {
  const { label, connector } = APIS[api];
  return new GesturesError(
    'invalid',
    `${quoted(name)} is a ${label} account, and cosmos.oltp is for the NoSQL API. Use the ${label} connector, with the format ${connector?.format ?? ''}.`
  );
}

function optionsOf({ name, readOnly, needs, ...rest }: Link): IDatabaseOptions {
  checkComplete({ name, needs });
  const refusal = `The linked service ${quoted(name)} is read-only. Edit it to allow writes.`;
  return { ...rest, link: name, writeRefusal: readOnly ? refusal : undefined };
}
