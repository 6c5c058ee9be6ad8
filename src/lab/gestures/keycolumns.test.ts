import { expect, it } from 'vitest';

import { parseKeyColumns } from '../../core/options/olapvalues';
import { ItemShaper, columnsOf } from '../../core/store/shaper';
import { request } from '../../core/testing/requests';
import { ManualClient } from '../testing/client';
import { keyColumnsOf, keysOption } from './keycolumns';

const { signal } = new AbortController();

it("offers our store's top-level scalars that Spark can read", async () => {
  const client = new ManualClient();
  const shaper = new ItemShaper('well-defined');
  shaper.shape({ id: 'a', 'ship day': 3, paid: true, 'a,b': 'x', tags: ['t'], to: { x: 1 } });
  const store = { readOptions: { 'spark.cosmos.allowWhiteSpaceInFieldNames': 'true' } };
  const keys = keyColumnsOf(request({ store }), client, signal);
  await client.reply('stores/files', { columns: columnsOf(shaper.saved), files: [], warnings: [] });
  const option = keysOption(await keys);
  expect(option).toBe('id String, `ship day` Long, paid Boolean');
  expect(parseKeyColumns(option)).toEqual(['id', 'ship day', 'paid']);
});

it("takes those of Azure's store from a sample", async () => {
  const client = new ManualClient();
  const keys = keyColumnsOf(request({ target: 'synapse', store: {} }), client, signal);
  const fields = Object.entries({ site: 'string', to: 'object', 'to.x': 'number' }).map(
    ([path, type]) => ({ path, types: ['null', type], count: 1 })
  );
  await client.reply('items/schema', { sampled: 1, fields, findings: [], requestCharge: 1 });
  expect(await keys).toEqual([{ name: 'site', type: 'String' }]);
});
