/** The APIs of Cosmos DB that can be linked. */
export const APIS = ['nosql', 'mongodb', 'cassandra'] as const;
export type Api = (typeof APIS)[number];

/** What each API calls itself and its parts. */
export const API_WORDS: Readonly<
  Record<Api, { label: string; database: string; container: string; item: string }>
> = {
  nosql: { label: 'NoSQL', database: 'database', container: 'container', item: 'item' },
  mongodb: { label: 'MongoDB', database: 'database', container: 'collection', item: 'document' },
  cassandra: { label: 'Cassandra', database: 'keyspace', container: 'table', item: 'row' }
};
