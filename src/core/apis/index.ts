// The APIs. What is large about each is in sparkcode.ts, which JupyterLab loads on first use.
import { cassandraApi } from '../cassandra/api';
import type { Api } from '../contract/apinames';
import type { IApi, IMenuEntry } from '../gestures/api';
import type { Gesture } from '../gestures/request';
import { mongoApi } from '../mongodb/api';
import { noSqlApi } from '../nosql/api';

export const APIS: Readonly<Record<Api, IApi>> = {
  nosql: noSqlApi,
  mongodb: mongoApi,
  cassandra: cassandraApi
};

/** Matches, in any letter case, each cell that may need a connector. The build copies it for Python. */
export const CONNECTOR_MENTION = Object.values(APIS)
  .flatMap(api => api.connector?.mention ?? [])
  .join('|');

const MENTION = new RegExp(`cosm|co[a-z]{2,4}\\.ol[a-z]p|linkedService|${CONNECTOR_MENTION}`, 'i');

/** Whether text could hold Cosmos DB code. Asking loads no parser. */
export function mentionsCosmos(source: string): boolean {
  return MENTION.test(source);
}

/** Whether `cosmos.oltp` reads and writes the API, which otherwise has a connector of its own. */
export function usesCosmosOltp(api: Api): boolean {
  return APIS[api].connector === undefined;
}

export function menuEntry(api: Api, gesture: Gesture): IMenuEntry | undefined {
  return APIS[api].menu.find(entry => entry.gesture === gesture);
}
