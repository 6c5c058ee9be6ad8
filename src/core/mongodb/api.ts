import { HOST_WRITE, LOAD_AND_TABLE, WRITE, type IApi } from '../gestures/api';
import { queryForView } from './viewquery';

export const FORMAT = 'mongodb';

export const mongoApi: IApi = {
  label: 'MongoDB',
  words: { database: 'database', container: 'collection' },
  connector: { format: FORMAT, mention: 'mongo' },
  menu: [
    ...LOAD_AND_TABLE,
    { ...WRITE, gesture: 'write', label: 'Write DataFrame to collection', rank: 21 },
    {
      ...HOST_WRITE,
      gesture: 'write-stream',
      label: 'Write streaming DataFrame to collection',
      rank: 23
    }
  ],
  hasStore: true,
  hasEntraId: false,
  isSharded: true,
  everyItemQuery: () => '{}',
  loadQueryLanguage: async () => (await import('./querylanguage')).language,
  queryForView,
  optionsForQuery: query => ({
    'aggregation.pipeline': query.startsWith('[') ? query : `[{"$match": ${query}}]`
  })
};
