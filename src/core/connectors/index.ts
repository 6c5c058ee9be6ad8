import { cassandraConnector } from '../cassandra/connector';
import { mongoConnector } from '../mongodb/connector';
import type { IConnector } from './connector';

/** The connectors of the APIs other than NoSQL. */
export const CONNECTORS: readonly IConnector[] = [cassandraConnector, mongoConnector];

export function connectorOfFormat(format: string | undefined): IConnector | undefined {
  return CONNECTORS.find(({ formats }) => formats.includes(format?.toLowerCase() ?? ''));
}

export function connectorOfSetting(name: string): IConnector | undefined {
  return CONNECTORS.find(({ prefix }) => name.toLowerCase().startsWith(prefix));
}
