// These hold the text. test_shaping.py runs such cells.
import { describe, expect, it } from 'vitest';

import { checkCells } from '../checks/check';
import type { IJsonObject } from '../common/json';
import type { IGestureRequest } from '../gestures/request';
import type { RowFilter } from '../gestures/rowview';
import { Shape } from '../schema/shape';
import { field, struct } from '../schema/sparktypes';
import { inferSchema } from '../spark/infer';
import { markMixed } from '../spark/mixed';
import { LANGUAGES, TARGET_IDS } from '../targets';
import { LINK, request } from '../testing/requests';
import { generateCell, generateSetup } from './generate';

function sampled(...items: IJsonObject[]) {
  const shape = Shape.of(items);
  return markMixed(inferSchema(shape), shape, []);
}

const schema = sampled(
  { id: 'a', total: 1.5, code: 7, ship: { city: 'Bern', zip: 3000 }, lines: [{ sku: 'x', n: 1 }] },
  { id: 'b', code: 'seven' }
);
const source = (changes: Partial<IGestureRequest>) =>
  generateCell(request({ schema, ...changes })).source;

describe('a pinned schema', () => {
  it('is declared in each language, and the options of the sample go', () => {
    const options = { 'spark.cosmos.read.inferSchema.samplingSize': '5' };
    const small = { schema: sampled({ id: 'a', n: 1 }), options };
    expect(source(small)).toContain('.schema(\n        "id STRING, "\n        "n BIGINT"\n    )');
    expect(source({ ...small, language: 'scala' })).toContain('"id STRING, " +\n    "n BIGINT"');
    expect(source({ ...small, language: 'sql' })).toContain('df (\n  id STRING,\n  n BIGINT\n)');
    expect(source(small) + source({ ...small, language: 'sql' })).not.toContain('samplingSize');
  });

  it("goes past the connector's catalog, which takes none", () => {
    expect(source({ language: 'sql', target: 'databricks' })).toMatch(
      /\.schema\([^]*createOrReplaceTempView\("df"\)/
    );
  });

  it('is left out where it cannot be given', () => {
    const options = { 'spark.cosmos.changeFeed.mode': 'AllVersionsAndDeletes' };
    expect(source({ gesture: 'read-stream' })).toContain('id STRING');
    expect(source({ gesture: 'read-stream', options })).not.toContain('id STRING');
    expect(source({ store: {} })).not.toContain('id STRING');
    expect(source({ gesture: 'table', target: 'fabric' })).not.toContain('id STRING');
  });

  it('has text for integers that the connector would read as null', () => {
    expect(source({ schema: sampled({ id: 'a', n: [2n ** 70n] }) })).toContain('n ARRAY<STRING>');
  });

  it('has one spelling of a name, that of the view, and says what it leaves out', () => {
    const spelt = sampled({ id: 'a', City: 'x', city: 1, '${x}': 1 });
    expect(source({ schema: spelt })).toMatch(/Left out.*"city" and "_x}"[^]*"City STRING"/);
    const view = { sort: [{ path: ['city'], descending: false }] };
    expect(source({ schema: spelt, view })).toMatch(/Left out.*"City"[^]*"city BIGINT"/);
  });

  it('gains the paths of the view that the sample lacks', () => {
    const text = source({ view: { columns: [['_ts'], ['ship', 'note'], ['new', 'deep']] } });
    expect(text).toMatch(/note: STRING>[^]*_ts BIGINT[^]*new STRUCT<deep: STRING>/);
  });
});

describe('a filter', () => {
  it.each<[RowFilter, string]>([
    [{ path: ['total'], operator: '>', value: 1 }, 'total > 1'],
    [{ path: ['total'], operator: '=', value: 'n/a' }, "CAST(total AS STRING) = 'n/a'"],
    [{ path: ['code'], operator: '<=', value: 7 }, 'try_cast(code AS DOUBLE) <= 7'],
    [
      { path: ['code'], operator: '=', value: 9007199254740993n },
      'try_cast(code AS DECIMAL(38, 0)) = 9007199254740993'
    ],
    [{ path: ['code'], operator: '=', value: true }, "lower(code) = 'true'"],
    [
      { path: ['lines'], operator: 'contains', value: 'X%' },
      "instr(lower(to_json(lines)), 'x%') > 0"
    ],
    [{ path: ['ship', 'city'], operator: 'is-null' }, 'ship.city IS NULL']
  ])('%# suits the type of its column', (filter, condition) => {
    expect(source({ language: 'sql', view: { filters: [filter] } })).toContain(
      `WHERE ${condition};`
    );
  });

  it('takes a column that the store lacks for null, and says so', () => {
    const view = { filters: [{ path: ['gone'], operator: 'is-null' } as const] };
    expect(source({ store: {}, view })).toMatch(/no column "gone"[^]*where\("NULL IS NULL"\)/);
  });

  it('stays in Spark where the server would misread it', () => {
    const view = { filters: [{ path: ['_id'], operator: '=', value: 'ab' } as const] };
    const columns = struct([field('_id', 'string')]);
    const storeColumns = { type: 'struct' as const, fields: [] };
    const collection = {
      name: 'c',
      sample: { count: 1, columns, objectIds: ['_id'], storeColumns }
    };
    const table = {
      name: 'c',
      columns: [{ name: '_id', type: 'uuid', kind: 'partition' as const }]
    };
    for (const language of LANGUAGES) {
      for (const [api, container] of [
        ['mongodb', collection],
        ['cassandra', table]
      ] as const) {
        const text = source({ language, link: { ...LINK, api }, container, view });
        expect(text).toContain("lower(_id) = 'ab'");
      }
    }
  });
});

describe('the fields of a load', () => {
  const shape = { flatten: true, explode: ['lines'], view: { columns: [['id'], ['lines']] } };

  it('are picked, exploded and flattened', () => {
    expect(source({ ...shape, language: 'sql' })).toContain(`CREATE OR REPLACE TEMPORARY VIEW df AS
SELECT
  id,
  element.sku AS lines_sku,
  element.n AS lines_n
FROM df_source
LATERAL VIEW OUTER explode(lines) exploded AS element;`);
  });

  it('get names that no column has', () => {
    const clashing = sampled({ id: 'a', a: { b: 1 }, A_b: 2 });
    expect(source({ schema: clashing, flatten: true })).toContain('"a.b AS a_b_2", "A_b"');
  });

  it('must be some, and only an array explodes', () => {
    expect(() => source({ view: { columns: [] } })).toThrow('at least one');
    expect(() => source({ explode: ['ship'] })).toThrow('"ship" is not known to be an array');
  });

  it('give cells in which the checks find nothing', () => {
    for (const target of TARGET_IDS) {
      for (const language of LANGUAGES) {
        const cells = [
          { source: source({ ...shape, target, language }), language: 'python' as const }
        ];
        const errors = checkCells(cells, { target }).filter(({ severity }) => severity === 'error');
        expect(errors, `${target} ${language}`).toEqual([]);
      }
    }
  });
});

describe('a write', () => {
  const write = (type: string | undefined, changes: Partial<IGestureRequest> = {}) => {
    const columns = type
      ? [
          { name: 'id', type: 'string' },
          { name: 'at', type }
        ]
      : undefined;
    return source({ gesture: 'write', container: { name: 'c' }, columns, ...changes });
  };

  it.each([undefined, 'timestamp', 'array<date>', 'struct<a:int,b:timestamp>'])(
    'of %s stores milliseconds',
    type => {
      expect(write(type)).toContain('AlwaysEpochMilliseconds');
      expect(write(type, { gesture: 'write-stream' })).toContain('AlwaysEpochMilliseconds');
    }
  );

  it("in SQL takes the option from its catalog, be that the set-up cell's or its own", () => {
    const setting = /catalog\.cosmos_shop\..*AlwaysEpochMilliseconds/;
    expect(write('date', { language: 'sql', target: 'databricks' })).toMatch(
      /^%sql[^]*INTO cosmos_shop\./
    );
    expect(generateSetup(request({ target: 'databricks' }))?.source).toMatch(setting);
    expect(write('date', { language: 'sql', target: 'fabric' })).toMatch(setting);
  });

  it('has no such option without times, on Spark 2, or against a choice', () => {
    const options = { 'spark.cosmos.serialization.dateTimeConversionMode': 'Default' };
    expect(write('struct<date:string,timestamp:int>')).not.toMatch(/milliseconds/i);
    expect(write('timestamp', { target: 'synapse2' })).not.toMatch(/milliseconds/i);
    expect(write('timestamp', { options })).not.toMatch(/milliseconds/i);
  });
});
