import { API_WORDS, type Api } from '../../core/apis';
import { GesturesError } from '../../core/errors';
import { quoted } from '../../core/text';
import { normalizeEndpoint } from '../links/connectionstring';
import { checkComplete, type Link, type LinkStore } from '../links/store';
import { RecentMap } from '../recentmap';
import type { IDatabaseClient, INoSqlClient } from './client';
import { driverFor, type IDatabaseOptions } from './drivers';
import { NoSqlDatabase, type INoSqlOptions } from './nosql/database';

type Preferences = Pick<INoSqlOptions, 'preferredRegions'>;

const MOST_CLIENTS_PER_LINK = 100;
const SPARK_FORMATS = { mongodb: 'mongodb', cassandra: 'org.apache.spark.sql.cassandra' };

/** One client for each way of reaching a database, so that connections and metadata are reused. */
export class Clients {
  constructor(private readonly _links: LinkStore) {}

  apiOf(name: string): Api {
    return this._links.get(name).api;
  }

  async forLink(name: string): Promise<IDatabaseClient> {
    const driver = await driverFor(this.apiOf(name));
    const options = optionsOf(this._links.get(name));
    return this._remembered(name, options, () => driver.connect(options));
  }

  /** Throws, naming the right connector, if the linked service is of another API. */
  forNoSqlLink(name: string, preferences: Preferences = {}): INoSqlClient {
    const link = this._links.get(name);
    if (link.api !== 'nosql') {
      const { label } = API_WORDS[link.api];
      throw new GesturesError(
        'invalid',
        `${quoted(name)} is a ${label} account, and cosmos.oltp is for the NoSQL API. Use the ${label} connector, with the format ${SPARK_FORMATS[link.api]}.`
      );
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
      this._byLink.get(link) ?? new RecentMap<string, IDatabaseClient>(MOST_CLIENTS_PER_LINK);
    const identity = JSON.stringify(options);
    const client = (clients.get(identity) as Client | undefined) ?? make();
    this._byLink.set(link, clients.set(identity, client));
    return client;
  }

  /** Those of cells that give an endpoint are under no name. */
  private readonly _byLink = new Map<string | undefined, Map<string, IDatabaseClient>>();
}

function optionsOf({ name, readOnly, needs, ...rest }: Link): IDatabaseOptions {
  checkComplete({ name, needs });
  const refusal = `The linked service ${quoted(name)} is read-only. Edit it to allow writes.`;
  return { ...rest, writeRefusal: readOnly ? refusal : undefined };
}
