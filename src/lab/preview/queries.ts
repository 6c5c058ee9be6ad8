// Each API has a query language of its own.
import type { Api } from '../../core/apis';
import { cqlName } from '../../core/cassandra/cql';
import type { Options } from '../../core/options/spec';

export function everyItemQuery(api: Api, container: string): string {
  return {
    nosql: 'SELECT * FROM c',
    mongodb: '{}',
    cassandra: `SELECT * FROM ${cqlName(container)}`
  }[api];
}

/** Whether a query asks for whole items and all of them, as a load does with no query. */
export function selectsEverything(query: string): boolean {
  return /^\s*select\s+\*\s+from\s+\w+\s*$/i.test(query);
}

/** The options with which a load gives a query's results, or nothing if the connector has none. */
export function optionsForQuery(api: Api, container: string, query: string): Options | undefined {
  if (query === '' || query === everyItemQuery(api, container)) {
    return {};
  }
  switch (api) {
    case 'nosql':
      return selectsEverything(query) ? {} : { 'spark.cosmos.read.customQuery': query };
    case 'mongodb':
      return { 'aggregation.pipeline': query.startsWith('[') ? query : `[{"$match": ${query}}]` };
    case 'cassandra':
      return undefined;
  }
}
