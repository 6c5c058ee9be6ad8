import type { JSONValue, PatchOperation } from '@azure/cosmos';
import { describe, expect, it } from 'vitest';

import { advanceClock } from '../testing/clock';
import { numbered, sequence, useSandbox } from '../testing/fixture';

const { fill, docs, database } = await useSandbox();
const KEY = { 'x-ms-documentdb-partitionkey': '["k"]' };
const shared = await fill();

describe('one item', () => {
  it('is created, read, replaced and deleted, with etags', async () => {
    const { resource, item, requestCharge } = await shared.items.create({ id: 'é 1%', pk: 'k' });
    expect(requestCharge).toBeGreaterThan(0);
    await expect(shared.items.create({ id: 'é 1%', pk: 'k' })).rejects.toMatchObject({ code: 409 });
    const ifMatch = { accessCondition: { type: 'IfMatch', condition: resource!._etag } };
    await item.replace({ id: 'é 1%', pk: 'k', n: 1 }, ifMatch);
    await expect(item.delete(ifMatch)).rejects.toMatchObject({ code: 412 });
    expect((await item.read()).resource).toMatchObject({ n: 1, _rid: resource!._rid });
    await item.delete();
    expect((await item.read()).statusCode).toBe(404);
  });

  it('keeps every digit and every name', async () => {
    const text = '{"id":"big","pk":"k","n":[-9007199254740993],"__proto__":{"constructor":1}';
    await docs(shared, 'POST', KEY, `${text}}`);
    const patch = '{"operations":[{"op":"incr","path":"/n/0","value":-2}]}';
    expect(await (await docs(shared, 'GET', KEY, undefined, 'big')).text()).toContain(text);
    expect(await (await docs(shared, 'PATCH', KEY, patch, 'big')).text()).toContain(
      text.replace('993', '995')
    );
  });

  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
  it.each([
    ['no id', '{"pk":"k"}', 400, 'is a string'],
    ['a slash', '{"id":"a/b","pk":"k"}', 400, 'character'],
    ['a long id', `{"id":"${'é'.repeat(512)}","pk":"k"}`, 400, '1023 bytes'],
    ['another key', '{"id":"a","pk":"other"}', 400, 'differs'],
    ['bad JSON', '{"id":', 400, 'not valid JSON'],
    ['infinity', '{"id":"a","pk":"k","n":1e999}', 400, 'Infinity'],
    ['129 levels', `{"id":"a","pk":"k","n":${nested(129)}}`, 400, '128 levels'],
    ['100,000 levels', `{"id":"a","pk":"k","n":${nested(1e5)}}`, 400, '128 levels'],
    ['over 2 MB', `{"id":"a","pk":"k","n":"${'x'.repeat(2 ** 21)}"}`, 413, '2 MB'],
    ['far over 2 MB', `{"id":"a","pk":"k","n":"${'x'.repeat(2 ** 22)}"}`, 413, '2 MB']
  ])('is refused with %s', async (_, body, status, cause) => {
    const response = await docs(shared, 'POST', KEY, body);
    expect([response.status, await response.text()]).toEqual([
      status,
      expect.stringContaining(cause)
    ]);
  });
});

describe('partition keys', () => {
  const keys: JSONValue[] = [null, true, false, 0, -1.5, 2 ** 40, '', '0', 'é😀', 'x'.repeat(120)];

  // A bulk write names a range, and the sandbox refuses an item that it hashes to another.
  it.each([1, 2])('hash as the SDK does, in version %i', async version => {
    const items = [{ id: 'a' }, ...keys.map(pk => ({ id: 'a', pk }))];
    const definition = { partitionKey: { paths: ['/pk'], version }, throughput: 160_000 };
    const container = await fill(items, definition);
    expect(await container.getFeedRanges()).toHaveLength(16);
    expect((await container.items.readAll().fetchAll()).resources).toHaveLength(items.length);
  });

  it('can be nested and hierarchical, and then need every level', async () => {
    const container = await fill(
      [
        { id: 'a', at: { 'post code': 1 }, b: 'x' },
        { id: 'a', at: { 'post code': 1 }, b: null }
      ],
      { partitionKey: { paths: ['/at/"post code"', '/b'], kind: 'MultiHash', version: 2 } }
    );
    expect((await container.item('a', [1, null]).read()).resource).toMatchObject({ b: null });
    await expect(container.item('a', [1]).read()).rejects.toMatchObject({ substatus: 1001 });
  });
});

describe('a patch', () => {
  const start = { id: 'p', pk: 'k', n: 1, list: [1, 2], at: { a: 1 } };
  const patch = async (operations: object[], condition?: string) => {
    const { item } = await shared.items.upsert(start);
    return (await item.patch({ operations: operations as PatchOperation[], condition })).resource;
  };

  it.each([
    [{ op: 'add', path: '/list/1', value: 9 }, { list: [1, 9, 2] }],
    [{ op: 'add', path: '/list/-', value: 9 }, { list: [1, 2, 9] }],
    [{ op: 'set', path: '/list/1', value: 9 }, { list: [1, 9] }],
    [{ op: 'set', path: '/a~1b', value: null }, { 'a/b': null }],
    [{ op: 'replace', path: '/at/a', value: 2 }, { at: { a: 2 } }],
    [{ op: 'remove', path: '/list/0' }, { list: [2] }],
    [{ op: 'incr', path: '/new', value: 0.5 }, { new: 0.5 }],
    [{ op: 'move', from: '/n', path: '/at/n' }, { at: { a: 1, n: 1 } }]
  ])('applies %j', async (step, expected) => {
    expect(await patch([step], 'FROM c WHERE c.n = 1')).toMatchObject(expected);
  });

  it.each([
    [{ op: 'replace', path: '/absent', value: 1 }, undefined, 400],
    [{ op: 'set', path: '/absent/a', value: 1 }, undefined, 400],
    [{ op: 'add', path: '/list/3', value: 1 }, undefined, 400],
    [{ op: 'incr', path: '/at', value: 1 }, undefined, 400],
    [{ op: 'set', path: '/id', value: 'q' }, undefined, 400],
    [{ op: 'set', path: '/pk', value: 'q' }, undefined, 400],
    [{ op: 'set', path: '/n', value: 2 }, 'FROM c WHERE c.n > 1', 412]
  ])('changes nothing if %j fails', async (step, condition, code) => {
    const first = { op: 'set', path: '/n', value: 5 };
    await expect(patch([first, step], condition)).rejects.toMatchObject({ code });
    expect((await shared.item('p', 'k').read()).resource).toMatchObject(start);
  });
});

describe('many operations', () => {
  const operations = [
    { operationType: 'Create', resourceBody: { id: 'new', pk: 'key0' } },
    { operationType: 'Create', resourceBody: { id: 'item0', pk: 'key0' } },
    { operationType: 'Delete', id: 'item23', partitionKey: 'key0' }
  ] as const;

  it('go on past a failure in bulk', async () => {
    const container = await fill(numbered(24));
    const results = await container.items.bulk([...operations], { continueOnError: true });
    expect(results.map(result => result.statusCode)).toEqual([201, 409, 204]);
  });

  it('all apply or none in a transactional batch', async () => {
    const container = await fill(numbered(24));
    const { result } = await container.items.batch([...operations], 'key0');
    expect(result?.map(one => one.statusCode)).toEqual([424, 409, 424]);
    expect((await container.item('new', 'key0').read()).statusCode).toBe(404);
  });

  it('are at most 100', async () => {
    const body = JSON.stringify(sequence(101).map(() => operations[0]));
    const response = await docs(shared, 'POST', { 'x-ms-cosmos-is-batch-request': 'true' }, body);
    expect(await response.text()).toContain('at most 100');
  });
});

describe('time to live', () => {
  const items = [{ id: 'default' }, { id: 'never', ttl: -1 }, { id: 'own', ttl: 5 }];

  it.each([
    [undefined, ['default', 'never', 'own']],
    [-1, ['default', 'never']],
    [10, ['never']],
    [100, ['default', 'never']]
  ])('with the default %s leaves %j after 20 s', async (defaultTtl, ids) => {
    const container = await fill(items, { defaultTtl });
    advanceClock(20);
    const { resources } = await container.items.query('SELECT VALUE c.id FROM c').fetchAll();
    expect(resources).toEqual(ids);
  });

  it('follows a change of the default, and refuses null', async () => {
    const container = await fill(items);
    const { resource } = await database.container(container.id).read();
    await container.replace({ ...resource!, defaultTtl: 10 });
    advanceClock(20);
    expect((await container.items.readAll().fetchAll()).resources).toMatchObject([{ id: 'never' }]);
    await expect(container.items.create({ id: 'a', ttl: null })).rejects.toThrow('ttl');
  });
});
