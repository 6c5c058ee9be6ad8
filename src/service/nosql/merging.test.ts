import { createHttpHeaders, createPipelineRequest } from '@azure/core-rest-pipeline';
import { afterAll, beforeAll, expect, it } from 'vitest';

import { parseJson, stringifyJson, type JsonValue } from '../../core/common/json';
import { startSandbox, type ISandbox } from '../../sandbox';
import { comparable, runQuery } from '../../sandbox/testing/query';
import { accountOf, drain, upserts } from '../testing/clients';
import { temporaryFolders } from '../testing/folders';
import { NoSqlDatabase } from './database';
import { GroupShares } from './groupshares';
import { MergeScope } from './merging';

const VALUES: JsonValue[][] = [
  [1, 2, 3, 4, 5, 6],
  [1, 2, 'three', 4, 5, 6],
  [null, false, 0, '', 7, null],
  [1, 2, [3], 4, 5, 6],
  [2n ** 60n, 2n ** 60n, 2n ** 61n]
];
const ITEMS = [
  ...VALUES.flatMap((values, g) => values.map((v, n) => ({ id: `${g}-${n}`, g, v }))),
  ...[1n, 2n].map(n => ({ id: `none-${n}`, g: 2n ** 53n + n }))
];

const newFolder = temporaryFolders();
let sandbox: ISandbox;
let client: NoSqlDatabase;

beforeAll(async () => {
  sandbox = await startSandbox({ folder: newFolder(), samples: false });
  client = new NoSqlDatabase({ ...accountOf(sandbox), database: 'd' });
  await client.createContainer({ name: 'items', partitionKey: ['/id'] });
  await client.write('items', upserts(ITEMS));
});

afterAll(() => sandbox.close());

it.each([
  'SELECT c.g, SUM(c.v) s, AVG(c.v) a, MIN(c.v) low, MAX(c.v) high, COUNT(c.v) n FROM c GROUP BY c.g',
  'SELECT VALUE MAX(c.v) FROM c WHERE c.g = 2',
  'SELECT VALUE MIN(c.v) FROM c WHERE c.g = 2',
  'SELECT VALUE SUM(c.v) FROM c',
  'SELECT VALUE AVG(c.v) FROM c WHERE false',
  'SELECT DISTINCT c.v FROM c',
  'SELECT DISTINCT VALUE c.v FROM c',
  'SELECT c.id FROM c ORDER BY c.v DESC, c.id OFFSET 3 LIMIT 20'
])('merges mixed types and large integers: %s', async text => {
  const merged = await drain(client.query('items', { text }, { pageSize: 2 }));
  expect(comparable(merged, text)).toEqual(comparable(await runQuery(text, ITEMS), text));
});

it('hides from the SDK the values that its DISTINCT would drop', () => {
  const scope = new MergeScope();
  const receive = (header: string, body: JsonValue) => {
    const request = createPipelineRequest({
      url: 'docs',
      headers: createHttpHeaders({ [header]: '0' })
    });
    const response = {
      request,
      status: 200,
      headers: createHttpHeaders(),
      bodyAsText: stringifyJson(body)
    };
    scope.receive(request, response);
    return parseJson(response.bodyAsText) as { Documents: JsonValue[] };
  };
  const queryInfo = { distinctType: 'Unordered', hasSelectValue: true };
  receive('x-ms-cosmos-is-query-plan-request', { queryInfo });
  const Documents = [0, false, null, '', [1]];
  const page = receive('x-ms-documentdb-partitionkeyrangeid', { Documents });
  expect(scope.restore(page.Documents.filter(Boolean))).toEqual(Documents);
});

it('fills an empty page of groups, which the SDK would take for the last', () => {
  const shares = new GroupShares({ groupByAliasToAggregateType: { g: null, n: 'Count' } });
  const row = (item: number) => ({ groupByItems: [{ item: 1 }], payload: { g: 1, n: { item } } });
  expect(shares.prepare([row(5)], true)).toEqual([row(5)]);
  expect(shares.prepare([], true)).toEqual([row(0)]);
  expect(shares.prepare([], false)).toEqual([]);
});
