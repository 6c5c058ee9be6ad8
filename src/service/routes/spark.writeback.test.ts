import { describe, expect, it, vi } from 'vitest';

import type { IJsonObject, JsonValue } from '../../core/common/json';
import type { SparkType } from '../../core/schema/sparktypes';
import { client, columns, frame, newContainer, sorted } from '../testing/sparkcalls';

const ONE_SAMPLED = { 'read.inferSchema.query': "SELECT * FROM c WHERE c.id = 'a'" };
const BULK_UPDATE = { 'write.strategy': 'ItemBulkUpdate' };
const DELETE = { 'write.strategy': 'ItemDelete' };

describe('a partition key', () => {
  const KEYS = [7, 'x', '8', true, 1.5, 2n ** 60n + 1n, null, undefined];
  const keyed = (make: (key: IJsonObject) => IJsonObject) =>
    KEYS.map((k, at) => ({ id: 'abcdefgh'.charAt(at), ...make(k === undefined ? {} : { k }) }));
  const CONTAINERS = [
    { paths: ['/k'], items: keyed(key => key) },
    { paths: ['/at/k'], items: keyed(key => ({ at: { n: 1, ...key } })) },
    { paths: ['/k', '/at/k', '/id'], items: keyed(key => ({ ...key, at: { n: 1, ...key } })) }
  ];

  describe.each(CONTAINERS)('at $paths', ({ paths, items }) => {
    it.each([{}, ONE_SAMPLED])('survives a write and a delete, loaded with %j', async options => {
      const container = await newContainer(items, ...paths);
      const loaded = await container.load(options);
      for (const strategy of ['ItemOverwrite', 'ItemAppend', 'ItemBulkUpdate']) {
        await container.save(loaded, { 'write.strategy': strategy });
        expect(await container.items(), strategy).toEqual(items);
      }
      await container.save(loaded, DELETE);
      expect(await container.items()).toEqual([]);
    });
  });

  it.each<[SparkType, JsonValue, JsonValue]>([
    ['string', 7, '7'],
    ['date', '1970-01-02', 1],
    ['timestamp', '1970-01-01T00:00:01Z', 1_000_000],
    ['decimal(5,2)', 1.005, '1.01'],
    ['float', 0.123456789, 0.12345679]
  ])('in a column of the type %s finds its item, with a warning', async (type, k, shown) => {
    const container = await newContainer([{ id: 'a', k, n: 1 }], '/k');
    const changed = frame({ id: 'string', k: type, n: 'long' }, ['a', shown, 2]);
    await container.save(changed, { 'write.strategy': 'ItemPatch' });
    expect(await container.items()).toEqual([{ id: 'a', k, n: 2 }]);
    expect(container.warnings()).toEqual([expect.stringContaining('the partition key "k"')]);
  });

  it('that a date column rounds down finds its item', async () => {
    const container = await newContainer([{ id: 'a', k: 90_000_000 }], '/k');
    const options = { 'serialization.dateTimeConversionMode': 'AlwaysEpochMilliseconds' };
    await container.save(frame({ id: 'string', k: 'date' }, ['a', 1]), { ...options, ...DELETE });
    expect(await container.items()).toEqual([]);
  });

  it('is found in an object that other items have as text', async () => {
    const items: IJsonObject[] = [
      { id: 'a', at: { k: 7 } },
      { id: 'b', at: 'home' }
    ];
    const container = await newContainer(items, '/at/k');
    const loaded = await container.load();
    await container.save(loaded);
    expect([await container.items(), container.warnings()]).toEqual([items, []]);
    await container.save(loaded, DELETE);
    expect(await container.items()).toEqual([]);
  });

  it.each<[IJsonObject, IJsonObject, string]>([
    [{ k: 7 }, { k: '7' }, '"k" is "7" or 7'],
    [{ k: null }, {}, '"k" is absent or null']
  ])('of %j beside %j is refused', async (first, second, message) => {
    const items = sorted([
      { id: 'a', ...first },
      { id: 'a', ...second }
    ]);
    const container = await newContainer(items, '/k');
    const loaded = await container.load();
    await expect(container.save(loaded)).rejects.toThrow(message);
    await expect(container.save(loaded, DELETE)).rejects.toThrow(message);
    expect(await container.items()).toEqual(items);
    await container.save(await container.load({ 'read.inferSchema.enabled': 'false' }), DELETE);
    expect(await container.items()).toEqual([]);
  });

  it('stays as the row has it if no item of that id looks alike', async () => {
    const container = await newContainer(
      [
        { id: 'a', k: 8 },
        { id: 'b', k: 7 }
      ],
      '/k'
    );
    await container.save(
      frame({ id: 'string', k: 'string' }, ['a', '7'], ['a', '08'], ['a', null])
    );
    const keys = (await container.items()).map(({ k }) => k);
    expect([keys, container.warnings()]).toEqual([['08', '7', 8, null, 7], []]);
  });

  it('that looks like a number costs one question, where no key is a number', async () => {
    const container = await newContainer([{ id: 'a', k: '1' }], '/k');
    const query = vi.spyOn(client, 'query');
    await container.save(frame({ id: 'string', k: 'string' }, ['a', '1'], ['b', '2']));
    const asked = new Set(query.mock.calls.map(([, { text }]) => text));
    query.mockRestore();
    expect([...asked]).toEqual([expect.stringContaining('IS_NUMBER')]);
  });

  it.each([
    ['7', ['a']],
    ['true', ['d']],
    ['8', ['c']],
    ['1152921504606846977', ['f']]
  ])('is filtered for the text %s', async (text, ids) => {
    const container = await newContainer(
      keyed(key => key),
      '/k'
    );
    const filters = [{ op: 'in', path: ['k'], values: [text] }];
    const { rows } = await container.load({}, undefined, filters);
    expect(rows.map(([id]) => id)).toEqual(ids);
  });
});

describe('a value of mixed types', () => {
  const items = [[1], { k: 1 }, 4, '4', true, 2n ** 70n].map((t, at) => ({
    id: 'abcdef'.charAt(at),
    t,
    in: { legs: [{ t }], list: [t, 'x'] }
  }));

  it('keeps its type at any depth', async () => {
    const container = await newContainer(items, '/id');
    await container.save(await container.load());
    expect([await container.items(), container.warnings()]).toEqual([items, []]);
  });

  it('is text once it has changed, with a warning', async () => {
    const container = await newContainer(
      [
        { id: 'a', t: 4 },
        { id: 'b', t: 'x' }
      ],
      '/id'
    );
    await container.save({ ...(await container.load()), rows: [['a', '5']] });
    expect((await container.items())[0]).toEqual({ id: 'a', t: '5' });
    expect(container.warnings()).toEqual([expect.stringMatching(/^"t" .* is now text/)]);
  });

  it('warns at the read if the sample had only text', async () => {
    const container = await newContainer(
      [
        { id: 'a', t: ['x'], m: {} },
        { id: 'b', t: [4], m: { k: 1 } }
      ],
      '/id'
    );
    await container.load(ONE_SAMPLED);
    expect(container.warnings()).toEqual([
      expect.stringMatching(/number at t\[\] .* Written back, it is text/),
      expect.stringContaining('number at m.*')
    ]);
  });

  it('can be cast to text on purpose, if the column had one type', async () => {
    const container = await newContainer([{ id: 'a', t: 4 }], '/id');
    await container.save(frame({ id: 'string', t: 'string' }, ['a', '4']));
    expect(await container.items()).toEqual([{ id: 'a', t: '4' }]);
  });
});

describe('a read warns of', () => {
  it('a nested property with no column', async () => {
    const items: IJsonObject[] = [
      { id: 'a', legs: [{ x: 1 }] },
      { id: 'b', legs: [{ x: 1 }, { colour: 'red' }] }
    ];
    const container = await newContainer(items, '/id');
    await container.load();
    expect(container.warnings()).toEqual([]);
    await container.load(ONE_SAMPLED);
    expect(container.warnings()).toEqual([
      expect.stringContaining('legs[].colour in the item "b"')
    ]);
  });

  it.each([
    ['timestamp', 1_700_000_000_000, 'Default', /milliseconds.*AlwaysEpochMilliseconds/],
    ['date', 1_700_000_000_000, 'Default', /milliseconds.*AlwaysEpochMilliseconds/],
    ['timestamp', 1_700_000_000, 'Default', /seconds.*timestamp_seconds/],
    ['timestamp', 1.7e15, 'AlwaysEpochMilliseconds', /microseconds.*timestamp_micros/],
    ['timestamp', 1.7e12, 'AlwaysEpochMilliseconds', /^$/],
    ['decimal(10,2)', '19.99', 'Default', /read at\[\] as text \(the type string\) and cast it\.$/]
  ])('a %s of %j in the mode %s, if it is doubtful', async (elementType, value, mode, message) => {
    const container = await newContainer([{ id: 'a', at: [value, value] }], '/id');
    const schema = columns({ at: { type: 'array', elementType, containsNull: true } });
    await container.load({ 'serialization.dateTimeConversionMode': mode }, schema);
    expect(container.warnings().join('\n')).toMatch(message);
    expect(container.warnings().length).toBeLessThan(2);
  });
});

it.each<[string, IJsonObject[], Record<string, SparkType>]>([
  ['SELECT c.id, c.qty FROM c WHERE c.qty > 9', [], { id: 'string', qty: 'string' }],
  [
    'SELECT c.qty * 2 AS twice, c.no FROM c WHERE c.qty > 9',
    [{ id: 'a', qty: 1 }],
    { twice: 'long', no: 'string' }
  ],
  ['SELECT * FROM c WHERE c.qty > 9', [{ id: 'a', qty: 1 }], { id: 'string', qty: 'long' }]
])('%s has its columns with no match', async (query, items, types) => {
  const container = await newContainer(items, '/id');
  expect(await container.load({ 'read.customQuery': query })).toEqual(frame(types));
});

describe('a patch', () => {
  const PATCH = { 'write.strategy': 'ItemPatch' };

  it('of a property that the item lacks names the operation that adds it', async () => {
    const container = await newContainer([{ id: 'a' }], '/id');
    const row = frame({ id: 'string', n: 'long' }, ['a', 1]);
    await expect(container.save(row, PATCH)).rejects.toThrow('defaultOperationType = set');
    await container.save(row, { ...PATCH, 'write.patch.defaultOperationType': 'set' });
    expect(await container.items()).toEqual([{ id: 'a', n: 1 }]);
  });

  it('of too many columns names ItemBulkUpdate', async () => {
    const wide = Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`c${n}`, 'long']));
    const container = await newContainer([], '/id');
    const saving = container.save(frame({ id: 'string', ...wide }), PATCH);
    await expect(saving).rejects.toThrow('would change 12. The strategy ItemBulkUpdate');
  });
});

describe('ItemBulkUpdate', () => {
  const withRules = (rules: string) => ({
    ...BULK_UPDATE,
    'write.bulkUpdate.columnConfigs': rules
  });

  it("follows its rules, keeps a nested key's siblings and takes an item's rows in order", async () => {
    const container = await newContainer(
      [{ id: 'a', at: { k: 1, city: 'Oslo' }, l: [0, 0] }],
      '/at/k'
    );
    const types = { id: 'string', at: columns({ k: 'long' }), zip: 'long', raw: 'string' };
    await container.save(
      frame(types, ['a', [1], 4, '{}'], ['a', [1], 5, '[1]']),
      withRules('[col(zip).path(/to/address/zip), col(raw).path(/l/1).rawJson]')
    );
    expect(await container.items()).toEqual([
      { id: 'a', at: { k: 1, city: 'Oslo' }, l: [0, [1]], to: { address: { zip: 5 } } }
    ]);
  });

  it('loses nothing that others write meanwhile', async () => {
    const container = await newContainer([{ id: 'a' }, { id: 'gone', old: 1 }], '/id');
    const write = client.write.bind(client);
    const spy = vi.spyOn(client, 'write').mockImplementation(async (name, operations) => {
      if (operations.length > 0) {
        spy.mockRestore();
        await write(name, [
          { kind: 'upsert', item: { id: 'a', theirs: 1 } },
          { kind: 'create', item: { id: 'b', theirs: 1 } },
          { kind: 'delete', item: { id: 'gone' } }
        ]);
      }
      return write(name, operations);
    });
    await container.save(
      frame({ id: 'string', n: 'long' }, ['a', 1], ['b', 1], ['gone', 1]),
      BULK_UPDATE
    );
    expect(await container.items()).toEqual([
      { id: 'a', theirs: 1, n: 1 },
      { id: 'b', theirs: 1, n: 1 },
      { id: 'gone', n: 1 }
    ]);
  });

  it('finds more items than one query asks for', async () => {
    const items = Array.from({ length: 600 }, (_, n) => ({ id: `i${n % 300}`, k: n, kept: true }));
    const container = await newContainer(items, '/k');
    const rows = items.map(({ id, k }) => [id, k, 1]);
    await container.save(frame({ id: 'string', k: 'long', n: 'long' }, ...rows), BULK_UPDATE);
    expect(await container.items()).toEqual(sorted(items.map(item => ({ ...item, n: 1 }))));
  });

  it.each([
    ['a', 'col(v).rawJson', 'its column "v" is not JSON'],
    ['a', 'col(v).path(/n/x)', 'no object or array element to hold /n/x'],
    ['a', 'col(v).path(/k)', 'would change its id or partition key'],
    ['a', 'col(w)', 'names the column "w"'],
    ['a/b', 'col(v)', "its id contains the character '/'"],
    [null, 'col(v)', 'its id is null']
  ])('refuses the id %s with %s', async (id, rules, message) => {
    const items = [{ id: 'a', k: 'p', n: 1 }];
    const container = await newContainer(items, '/k');
    const row = frame({ id: 'string', k: 'string', v: 'string' }, [id, 'p', '{']);
    await expect(container.save(row, withRules(rules))).rejects.toThrow(message);
    expect(await container.items()).toEqual(items);
  });

  it("needs the key's column", async () => {
    const container = await newContainer([], '/k');
    const saving = container.save(frame({ id: 'string' }), BULK_UPDATE);
    await expect(saving).rejects.toThrow('no column "k"');
  });
});
