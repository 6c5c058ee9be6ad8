/** The APIs of Cosmos DB that can be linked. */
export const API_NAMES = ['nosql', 'mongodb', 'cassandra'] as const;
export type Api = (typeof API_NAMES)[number];
