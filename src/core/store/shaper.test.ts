import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { stringifyJson, type IJsonObject, type JsonValue } from '../common/json';
import { OptionSet } from '../options/optionset';
import { typesByPath, type Representation } from '../schema/storecolumns';
import { StoreForecast } from './forecast';
import { optionsToReadAll, readableColumns, restrictTo } from './readable';
import { ItemShaper, columnsOf } from './shaper';

function sync(items: IJsonObject[], representation: Representation = 'well-defined') {
  const shaper = new ItemShaper(representation);
  const shaped = items.map((item, at) => shaper.shape({ id: String(at), ...item }));
  const columns = columnsOf(shaper.saved);
  const isOwn = (path: string) => !['', 'id', '_rid', '_ts', '_etag'].includes(path);
  const own = (entries: Iterable<[string, unknown]>) =>
    Object.fromEntries([...entries].filter(([path, value]) => isOwn(path) && value !== null));
  return {
    shaper,
    columns,
    types: own(typesByPath(columns)),
    rows: shaped.map(({ row }) => own(Object.entries(row))),
    losses: shaped.flatMap(({ losses }) => losses.map(({ rule, path }) => `${rule} ${path}`))
  };
}

const wide = (count: number, rest: IJsonObject = {}): IJsonObject => ({
  ...rest,
  ...Object.fromEntries(Array.from({ length: count }, (_, n) => [`p${n}`, n]))
});

/** Levels of `width` properties each, counting `id` and the link to the next level. */
function levels(depth: number, width: number, level = 1): IJsonObject {
  const next = level < depth ? { next: levels(depth, width, level + 1) } : undefined;
  return wide(width - Number(level === 1) - Number(level < depth), next);
}

const nest = (depth: number): JsonValue => (depth === 0 ? 1 : { a: nest(depth - 1) });

describe('the limits', () => {
  it('keeps the first 1,000 of 1,500 properties', () => {
    const { types, losses } = sync([wide(1499)]);
    expect(Object.keys(types).at(-1)).toBe('p998');
    expect(losses).toHaveLength(500);
    expect(losses[0]).toBe('too-many-properties p999');
  });

  it('keeps all of 4 levels of 250', () => {
    const { shaper, losses } = sync([levels(4, 250)]);
    expect([shaper.saved.properties, losses]).toEqual([1000, []]);
  });

  it('keeps two levels and 200 of the third, of 6 levels of 400', () => {
    const paths = Object.keys(sync([levels(6, 400)]).types);
    const atLevel = (level: number) => paths.filter(path => path.split('.').length === level);
    // `id` is on the first level, and the third's link to the fourth counts but holds no column.
    expect([1, 2, 3, 4].map(level => atLevel(level).length)).toEqual([399, 400, 199, 0]);
  });

  it('counts the properties of objects in an array', () => {
    const { shaper } = sync([{ tags: ['x', { k: 1, v: 2 }] }], 'full-fidelity');
    expect(
      columnsOf(shaper.saved)
        .fields.map(({ name }) => name)
        .slice(0, 2)
    ).toEqual(['id', 'tags']);
    expect(sync([{ tags: [{ k: 1, v: 2 }] }]).shaper.saved.properties).toBe(4);
  });

  it('keeps 127 levels, the deeper ones as JSON text', () => {
    const { rows, losses } = sync([{ a: nest(126) }]);
    expect(losses).toEqual([]);
    expect(JSON.stringify(rows[0]).match(/a\\?":/g)).toHaveLength(127);
    expect(sync([{ a: nest(127) }]).losses).toEqual([`too-deep ${Array(127).fill('a').join('.')}`]);
  });
});

describe('names', () => {
  it('takes the first spelling within an item', () => {
    expect(sync([{ City: 'Oslo', city: 'Rome' }])).toMatchObject({
      rows: [{ City: 'Oslo' }],
      losses: ['case-collision city']
    });
  });

  it('gives spellings of different items one column', () => {
    const { rows, losses } = sync([{ City: 'Oslo' }, { city: 'Rome' }]);
    expect([rows, losses]).toEqual([[{ City: 'Oslo' }, { City: 'Rome' }], []]);
  });

  it('keeps the column of a property that was renamed', () => {
    expect(sync([{ old: 1 }, { new: 1 }]).types).toEqual({ old: 'long', new: 'long' });
  });

  it('treats inherited and reserved names as data', () => {
    const item = JSON.parse(
      '{"__proto__":1,"constructor":2,"_cosmos_key":3,"ID":4}'
    ) as IJsonObject;
    const { types, losses } = sync([item]);
    expect(Object.keys(types)).toEqual(['__proto__', 'constructor']);
    expect(losses).toEqual(['reserved-name _cosmos_key', 'case-collision ID']);
  });

  it('leaves out names with a space unless they are allowed', () => {
    const { columns } = sync([{ 'unit price': 1, at: { 'zip code': 1, x: 1 } }]);
    expect(readableColumns(columns, new OptionSet({})).spaced).toEqual([
      'unit price',
      'at.zip code'
    ]);
    expect(readableColumns(columns, new OptionSet(optionsToReadAll(columns))).schema).toEqual(
      columns
    );
  });

  it.each([...':`,;{}()\n\t="'.split('')])('refuses %j in a name until it is dropped', mark => {
    const { columns } = sync([{ [`a${mark}b`]: 1, 'c;|': 1 }]);
    expect(readableColumns(columns, new OptionSet({})).forbidden).toHaveLength(2);
    expect(readableColumns(columns, new OptionSet(optionsToReadAll(columns))).forbidden).toEqual(
      []
    );
  });

  it('drops several names that hold commas', () => {
    expect(optionsToReadAll(sync([{ 'w,h': 1, 'x,y': 2 }]).columns)).toEqual({
      'spark.cosmos.dropColumn': 'w,h;x,y',
      'spark.cosmos.dropMultiColumnSeparator': ';'
    });
  });
});

describe('the well-defined representation', () => {
  it.each<[JsonValue[], string, unknown[], number]>([
    [[7, '7'], 'long', [7, undefined], 1],
    [[1, 'open', 'open'], 'long', [1, undefined, undefined], 2],
    [[2.5, 3], 'double', [2.5, 3], 0],
    [[3, 2.5], 'double', [3, 2.5], 0],
    [[7, null], 'long', [7, undefined], 0],
    [[null, 7], 'long', [undefined, 7], 0],
    [[null, 'x'], 'string', [undefined, 'x'], 0],
    [[[], {}, 'x'], 'string', [undefined, undefined, 'x'], 0],
    [[['x', 4]], 'array', [['x', null]], 1],
    [['2026-03-01T00:00:00Z'], 'string', ['2026-03-01T00:00:00Z'], 0]
  ])('makes of %j a %s column', (values, type, kept, lost) => {
    const { types, rows, losses } = sync(values.map(v => ({ v })));
    expect([types.v, rows.map(row => row.v), losses.length]).toEqual([type, kept, lost]);
  });

  it('says when an integer column has become a double, at any depth', () => {
    expect(sync([{ at: [{ x: 1 }] }, { at: [{ x: 2 }] }]).shaper.hasWidened).toBe(false);
    expect(sync([{ at: [{ x: 1 }] }, { at: [{ x: 0.5 }] }]).shaper.hasWidened).toBe(true);
  });

  it('goes on from a saved schema without changing it', () => {
    const saved = structuredClone(sync([{ n: 1 }]).shaper.saved);
    const before = structuredClone(saved);
    expect(new ItemShaper('well-defined', saved).shape({ n: 'x', m: 1 }).losses).toHaveLength(1);
    expect(saved).toEqual(before);
  });

  it("keeps a table's columns, in the types that they have now", () => {
    const created = sync([{ n: 1, at: { x: 1 } }]).columns;
    const later = sync([
      { n: 1, at: { x: 1 } },
      { n: 0.5, at: { y: 1 }, more: 1 }
    ]).columns;
    expect(restrictTo(later, created)).toEqual(sync([{ n: 0.5, at: { x: 1 } }]).columns);
  });
});

describe('the full-fidelity representation', () => {
  it('gives each type a field of its own', () => {
    const { rows, losses } = sync(
      [
        { cost: 4.25, stars: 5 },
        { cost: 1.5, stars: '2' }
      ],
      'full-fidelity'
    );
    expect(rows).toEqual([
      { cost: { num: 4.25 }, stars: { num: 5 } },
      { cost: { num: 1.5 }, stars: { string: '2' } }
    ]);
    expect(losses).toEqual([]);
  });

  it('wraps nested values, and counts each pair of property and type', () => {
    const items = [{ site: { floor: 3, wing: 'B' } }, { site: { floor: 'G' } }];
    const { types, shaper } = sync(items, 'full-fidelity');
    expect(types).toMatchObject({
      'site.object.floor.num': 'long',
      'site.object.floor.string': 'string',
      'site.object.wing.string': 'string'
    });
    expect(shaper.saved.properties).toBe(5);
  });

  it('keeps a mixed array and an explicit null, and leaves the system columns bare', () => {
    const { row, losses } = new ItemShaper('full-fidelity').shape({
      id: 'a',
      _ts: 1,
      t: ['x', 4],
      n: null
    });
    expect(row).toEqual({
      id: 'a',
      _ts: 1,
      t: { array: [{ string: 'x' }, { num: 4 }] },
      n: { NULL: 0 }
    });
    expect(losses).toEqual([]);
  });
});

it('shapes an item alike whether or not the schema has seen its like', () => {
  const name = fc.constantFrom('a', 'A', 'b', '_cosmos_key');
  const { value } = fc.letrec<{ value: JsonValue }>(tie => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom<JsonValue>(1, 0.5, 'x', '\ud800', true, null, 2n ** 53n + 1n),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(name, tie('value'))
    )
  }));
  const withoutNulls = (row: unknown) =>
    stringifyJson(row)
      .replace(/"[^"]+":null,?/g, '')
      .replaceAll(',}', '}');
  fc.assert(
    fc.property(fc.array(fc.dictionary(name, value), { maxLength: 6 }), items => {
      const [quick, thorough] = [new ItemShaper('well-defined'), new ItemShaper('well-defined')];
      for (const item of items) {
        const ours = quick.shape(item);
        // No column is ever made for this property, so the item never fits as it stands.
        const theirs = thorough.shape({ ...item, _unseen: null });
        expect([withoutNulls(ours.row), ours.losses]).toEqual([
          withoutNulls(theirs.row),
          theirs.losses
        ]);
      }
      expect(quick.saved).toEqual(thorough.saved);
    }),
    { seed: 1, numRuns: 500 }
  );
});

it('forecasts each loss with its count and an example', () => {
  const forecast = new StoreForecast();
  forecast.add({ id: 'a', kg: 4, big: 2n ** 53n + 1n, exact: 2n ** 53n + 1n, 'a b': 1, 'w,h': 1 });
  forecast.add({ id: 'b', kg: 'n/a', big: 0.5 });
  forecast.add({ id: 'c', kg: 'n/a' });
  expect(forecast.findings.map(({ rule, path }) => `${rule} ${path}`)).toEqual([
    'store-type-conflict kg',
    'store-rounded big',
    'store-name-with-space a b',
    'store-forbidden-name w,h'
  ]);
  expect(forecast.findings[0]?.message).toMatch(/2 values left out.*id "b"/);
});
