import { API_WORDS, type Api } from '../../core/apis';
import { GesturesError } from '../../core/errors';
import { quoted } from '../../core/text';
import { normalizeEndpoint } from '../links/connectionstring';
import { checkComplete, type Link, type LinkStore } from '../links/store';
import type { IDatabaseClient, INoSqlClient } from './client';
import { driverFor, type IDatabaseOptions } from './drivers';
import { NoSqlDatabase, type INoSqlOptions } from './nosql/database';

type Preferences = Pick<INoSqlOptions, 'preferredRegions'>;

const SPARK_FORMATS = { mongodb: 'mongodb', cassandra: 'org.apache.spark.sql.cassandra' };

/** One client for each way of reaching a database, so that connections and metadata are reused. */
export class Clients {
  constructor(private readonly _links: LinkStore) {}

  apiOf(name: string): Api {
    return this._links.get(name).api;
  }

  async forLink(name: string): Promise<IDatabaseClient> {
    const options = optionsOf(this._links.get(name));
    const driver = await driverFor(options.api);
    return this._remembered(options, () => driver.connect(options));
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
    return this._noSql({ ...optionsOf(link), ...preferences });
  }

  forEndpoint(
    endpoint: string,
    key: string,
    database: string,
    preferences: Preferences = {}
  ): INoSqlClient {
    const signIn = { kind: 'key', key } as const;
    return this._noSql({ endpoint: normalizeEndpoint(endpoint), signIn, database, ...preferences });
  }

  private _noSql(options: INoSqlOptions): INoSqlClient {
    return this._remembered(options, () => new NoSqlDatabase(options));
  }

  private _remembered<Client extends IDatabaseClient>(options: object, make: () => Client): Client {
    const identity = JSON.stringify(options);
    const client = (this._clients.get(identity) as Client | undefined) ?? make();
    this._clients.set(identity, client);
    return client;
  }

  private readonly _clients = new Map<string, IDatabaseClient>();
}

function optionsOf({ name, readOnly, needs, ...rest }: Link): IDatabaseOptions {
  checkComplete({ name, needs });
  const refusal = `The linked service ${quoted(name)} is read-only. Edit it to allow writes.`;
  return { ...rest, writeRefusal: readOnly ? refusal : undefined };
}
