import { CASSANDRA_FORMAT } from '../cells/model';
import { HOST_WRITE, LOAD_AND_TABLE, READ, WRITE, type IApi } from '../gestures/api';
import { cqlName } from './cql';
import { queryForView } from './viewquery';

const SCHEMA_CHANGE = { ...WRITE, needsCatalog: true };

export const cassandraApi: IApi = {
  label: 'Cassandra',
  words: { database: 'keyspace', container: 'table' },
  connector: { format: CASSANDRA_FORMAT, mention: 'cassandra|datastax' },
  menu: [
    ...LOAD_AND_TABLE,
    { ...READ, gesture: 'aggregate', label: 'Aggregate', rank: 13 },
    { ...WRITE, gesture: 'write', label: 'Insert DataFrame into table', rank: 21 },
    { ...WRITE, gesture: 'upsert', label: 'Upsert DataFrame into table', rank: 22 },
    {
      ...HOST_WRITE,
      gesture: 'write-stream',
      label: 'Write streaming DataFrame to table',
      rank: 23
    },
    { ...HOST_WRITE, gesture: 'delete', label: 'Delete rows', rank: 24 },
    { ...SCHEMA_CHANGE, gesture: 'copy', label: 'Copy table', rank: 25 },
    { ...SCHEMA_CHANGE, gesture: 'create-table', label: 'Create table', rank: 27, linkRank: 10 },
    { ...SCHEMA_CHANGE, gesture: 'alter-table', label: 'Change TTL or throughput', rank: 28 },
    {
      ...HOST_WRITE,
      gesture: 'raise-throughput',
      label: 'Raise throughput for a job',
      rank: 29,
      needsCosmos: true
    },
    { ...SCHEMA_CHANGE, gesture: 'create-keyspace', label: 'Create keyspace', linkRank: 11 }
  ],
  hasStore: false,
  hasEntraId: false,
  createGesture: 'create-table',
  everyItemQuery: table => `SELECT * FROM ${cqlName(table)}`,
  loadQueryLanguage: async () => (await import('./querylanguage')).language,
  queryForView,
  optionsForQuery: () => undefined
};
