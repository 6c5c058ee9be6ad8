// What we share with Microsoft's connector, and what we say where we differ. The expected rows
// follow its classes ChangeFeedTable, CosmosRowConverterBase and CosmosPatchHelper.
import { describe, expect, it } from 'vitest';

import { parseJson, type IJsonObject, type JsonValue } from '../../core/common/json';
import type { IStruct } from '../../core/schema/sparktypes';
import { client, columns, frame, newContainer } from '../testing/sparkcalls';

const RAW = { 'read.inferSchema.enabled': 'false' };
const ALL_VERSIONS = { 'changeFeed.mode': 'AllVersionsAndDeletes', 'changeFeed.startFrom': 'Now' };

const named = ({ schema, rows }: { schema: IStruct; rows: JsonValue[][] }) =>
  rows.map(row => Object.fromEntries(schema.fields.map(({ name }, at) => [name, row[at]])));
const parsed = (text: unknown) => parseJson(text as string) as IJsonObject;

describe('the change feed', () => {
  const item = { id: 'a', k: 7, metadata: 'mine', previous: 'mine' };
  const createReplaceDelete = (name: string) => async () => {
    for (const kind of ['create', 'replace', 'delete'] as const) {
      await client.write(name, [{ kind, item }]);
    }
  };

  it('of latest versions has the raw columns, with _lsn in the body too', async () => {
    const container = await newContainer([item], '/k');
    const [row = {}] = named(await container.stream(RAW, () => Promise.resolve()));
    const { _rawBody, ...others } = row;
    expect(Object.keys(row)).toEqual(['_rawBody', 'id', '_ts', '_etag', '_lsn']);
    expect(parsed(_rawBody)).toMatchObject({ ...item, ...others });
    expect(container.warnings()).toEqual([]);
  });

  it('of all versions has the raw columns, and -1 or {} for what a change lacks', async () => {
    const container = await newContainer([], '/k');
    const options = { ...ALL_VERSIONS, ...RAW };
    const [created = {}, replaced = {}, deleted = {}] = named(
      await container.stream(options, createReplaceDelete(container.name))
    );
    const { _ts, _etag } = parsed(created._rawBody);
    expect(parsed(created._rawBody)).toMatchObject(item);
    expect(created).toMatchObject({ id: 'a', _ts, _etag, previous: null, previousImageLSN: -1 });
    expect(parsed(created.metadata)).toMatchObject({ operationType: 'create', lsn: created._lsn });
    expect(replaced).toMatchObject({ operationType: 'replace', previousImageLSN: created._lsn });

    const metadata = parsed(deleted.metadata);
    expect(metadata).toMatchObject({ id: 'a', partitionKey: { k: 7 } });
    expect(Object.entries(deleted)).toEqual(
      Object.entries({
        _rawBody: '{}',
        id: 'a',
        _ts: -1,
        _etag: null,
        _lsn: metadata.lsn,
        metadata: deleted.metadata,
        previous: null,
        operationType: 'delete',
        crts: metadata.crts,
        previousImageLSN: replaced._lsn
      })
    );
    expect(container.warnings()).toEqual([]);
  });

  it('of all versions fills inferred columns, and says that the connector does not', async () => {
    const container = await newContainer([{ ...item, id: 'old' }], '/k');
    const changes = await container.stream(ALL_VERSIONS, createReplaceDelete(container.name));
    expect(named(changes)[0]).toMatchObject(item);
    expect(container.warnings()).toEqual([expect.stringMatching(/null for k in .*_rawBody/)]);
  });
});

describe('a read', () => {
  it.each<[string, JsonValue, RegExp]>([
    ['timestamp', 1.7e15, /for milliseconds.*AlwaysEpochMilliseconds/],
    ['date', 20_000, /for milliseconds/],
    ['timestamp', '2026-03-01T10:00:00', /gives null/],
    ['timestamp', '2026-03-01 10:00:00Z', /gives null/],
    ['date', '2026-03-01', /gives null/],
    ['timestamp', '2026-03-01T10:00:00+02:00', /drops the offset/],
    ['timestamp', '2026-03-01T10:00:00.5Z', /^$/],
    ['timestamp', '2026-03-01T10:00:00+00:00', /^$/],
    ['date', '2026-03-01T23:00:00-05:00', /^$/],
    ['long', 2.7, /read as null.*cuts the number/],
    ['integer', 2 ** 31, /read as null.*cuts the number/],
    ['long', '12', /read as null.*reads the number in the text/],
    ['double', '1.5e3', /read as null.*reads the number in the text/],
    ['long', '1.5', /written back as null\. To keep/],
    ['double', 'n/a', /written back as null\. To keep/]
  ])('of a %s from %j says what the connector does otherwise', async (type, v, message) => {
    const container = await newContainer([{ id: 'a', v }], '/id');
    await container.load({}, columns({ v: type }));
    expect(container.warnings().join('\n')).toMatch(message);
    expect(container.warnings().length).toBeLessThan(2);
  });

  it.each<[IJsonObject, Record<string, string>, RegExp]>([
    [{ n: 1, none: null, list: [], empty: {}, at: '2026-03-01', previous: 1 }, {}, /^$/],
    [{ to: [{ City: 'a', city: 'b' }] }, {}, /city is read as to\[\]\.city_2.*keeps both/],
    [{ operationType: 'sale' }, {}, /reads operationType as null/],
    [{ step: { previous: 'a' } }, {}, /reads step\.previous as JSON/],
    [{}, { 'read.customQuery': 'SELECT c.id, c._ts FROM c' }, /leaves out _ts unless/],
    [{}, { 'read.customQuery': 'SELECT * FROM c WHERE c._ts > 0' }, /^$/],
    [
      {},
      { 'read.customQuery': 'SELECT c._ts FROM c', 'read.inferSchema.includeTimestamp': 'true' },
      /^$/
    ]
  ])('of %j with %j warns only of columns that differ there', async (item, options, message) => {
    const container = await newContainer([{ id: 'a', ...item }], '/id');
    await container.load(options);
    expect(container.warnings().join('\n')).toMatch(message);
  });
});

describe('a patch', () => {
  const withRules = (rules: string) => ({
    'write.strategy': 'ItemPatch',
    'write.patch.columnConfigs': rules
  });

  it('removes a property that has no column, but sets none', async () => {
    const container = await newContainer([{ id: 'a', old: 1, kept: 1 }], '/id');
    const ids = frame({ id: 'string' }, ['a']);
    await container.save(ids, withRules('col(old).op(remove), col(kept).op(none)'));
    expect([await container.items(), container.warnings()]).toEqual([[{ id: 'a', kept: 1 }], []]);
    await expect(container.save(ids, withRules('col(kept).op(set)'))).rejects.toThrow('"kept"');
  });

  it.each<[Record<string, string>, number | null, IJsonObject, RegExp]>([
    [withRules('col(n).op(increment)'), null, { n: 1 }, /"n" by null is skipped.*fails/],
    [
      { ...withRules('col(n).op(set)'), 'serialization.inclusionMode': 'NonNull' },
      null,
      { n: 1 },
      /no value to patch is skipped.*fails/
    ],
    [withRules('col(n).op(set), col(n).path(/m).op(set)'), 2, { n: 2, m: 2 }, /two rules for "n"/]
  ])('with %j runs, and says that the connector fails', async (options, n, stored, message) => {
    const container = await newContainer([{ id: 'a', n: 1 }], '/id');
    await container.save(frame({ id: 'string', n: 'long' }, ['a', n]), options);
    expect(await container.items()).toEqual([{ id: 'a', ...stored }]);
    expect(container.warnings()).toEqual([expect.stringMatching(message)]);
  });
});

it('stores an integer id as text, and says that the connector fails', async () => {
  const container = await newContainer([], '/id');
  await container.save(frame({ id: 'long' }, [7]));
  expect(await container.items()).toEqual([{ id: '7' }]);
  expect(container.warnings()).toEqual([expect.stringMatching(/connector fails instead: cast/)]);
});
