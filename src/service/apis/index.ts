// The APIs, as the service reaches them.
import { API_NAMES, type Api } from '../../core/contract/apinames';
import type { LinkDefinition } from '../../core/contract/routes';
import { parseCassandraString } from '../cassandra/connectionstring';
import { localCassandra } from '../cassandra/localconnector';
import type { IDriver } from '../clients/driver';
import type { ILocalConnector } from '../clients/localconnector';
import type { NamedAccount } from '../links/account';
import { refuseOtherApi, refusePlaceholder } from '../links/connectionstring';
import type { Draft, Field } from '../links/fields';
import { parseMongoString } from '../mongodb/connectionstring';
import { mongoAccount } from '../mongodb/definition';
import { localMongoConnector } from '../mongodb/localconnector';
import { parseNoSqlString } from '../nosql/connectionstring';
import { noSqlAccount } from '../nosql/definition';

type DefinitionReader = (read: (name: string) => Field, definition: LinkDefinition) => Draft;

interface IServiceApi {
  /** Nothing if the string is not of this API. No message repeats any of it. */
  readonly readConnectionString?: (text: string) => NamedAccount | undefined;
  /** The account in a linked service's file from Synapse or Data Factory. */
  readonly readDefinition?: DefinitionReader;
  readonly localConnector?: ILocalConnector;
  /** Drivers are large, so each loads on first use. */
  readonly load: () => Promise<{ driver: IDriver }>;
}

export const SERVICE_APIS = {
  mongodb: {
    readConnectionString: parseMongoString,
    readDefinition: checked(mongoAccount),
    localConnector: localMongoConnector,
    load: () => import('../mongodb/driver')
  },
  cassandra: {
    readConnectionString: parseCassandraString,
    localConnector: localCassandra,
    load: () => import('../cassandra/driver')
  },
  nosql: { readDefinition: checked(noSqlAccount), load: () => import('../nosql/driver') }
} satisfies Record<Api, IServiceApi>;

export function serviceApi(api: Api): IServiceApi {
  return SERVICE_APIS[api];
}

export async function driverFor(api: Api): Promise<IDriver> {
  return (await serviceApi(api).load()).driver;
}

/** A string that no other API claims is read as NoSQL's, whose errors say what to copy. */
export function parseConnectionString(text: string): NamedAccount {
  refusePlaceholder(text);
  const claimed = API_NAMES.reduce<NamedAccount | undefined>(
    (found, api) => found ?? serviceApi(api).readConnectionString?.(text),
    undefined
  );
  return claimed ?? parseNoSqlString(text);
}

/** A linked service's file is held to the same rules as a string that is pasted. */
function checked(readAccount: DefinitionReader): DefinitionReader {
  return (read, definition) => {
    for (const name of ['connectionString', 'accountEndpoint', 'accountKey']) {
      refusePlaceholder(read(name).text ?? '');
    }
    refuseOtherApi(read('connectionString').text ?? '');
    return readAccount(read, definition);
  };
}
