import type { Options } from '../catalogue/spec';
import { HOST_READ, HOST_WRITE, LOAD_AND_TABLE, WRITE, type IApi } from '../gestures/api';
import { queryForView } from './viewquery';

export const noSqlApi: IApi = {
  label: 'NoSQL',
  words: { database: 'database', container: 'container' },
  menu: [
    ...LOAD_AND_TABLE,
    { ...WRITE, gesture: 'write', label: 'Write DataFrame to container', rank: 13 },
    {
      ...HOST_READ,
      gesture: 'read-stream',
      label: 'Load streaming DataFrame from container',
      rank: 21
    },
    {
      ...HOST_WRITE,
      gesture: 'write-stream',
      label: 'Write streaming DataFrame to container',
      rank: 22
    },
    { ...HOST_READ, gesture: 'mirror', label: 'Mirror to Delta table', rank: 23, needsDelta: true }
  ],
  hasStore: true,
  hasEntraId: true,
  everyItemQuery: () => 'SELECT * FROM c',
  loadQueryLanguage: async () => (await import('./querylanguage')).language,
  queryForView,
  optionsForQuery: (query): Options =>
    selectsEverything(query) ? {} : { 'spark.cosmos.read.customQuery': query }
};

/** Whether a query asks for whole items and all of them, as a load does with no query. */
export function selectsEverything(query: string): boolean {
  return /^\s*select\s+\*\s+from\s+\w+\s*$/i.test(query);
}
