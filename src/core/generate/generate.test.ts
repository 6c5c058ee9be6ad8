// These hold the text. The Python tests run the cells, or parse them with each real parser.
import { describe, expect, it } from 'vitest';

import { menuEntry } from '../apis';
import { GESTURES, type IGestureRequest } from '../gestures/request';
import { optionsOffered } from '../nosql/celloptions';
import { TARGET_IDS } from '../targets';
import { LINK, request } from '../testing/requests';
import { whyUnavailable } from './availability';
import { generateCell, generateSetup } from './generate';

const source = (changes: Partial<IGestureRequest>) => generateCell(request(changes)).source;
const checkpoint = (changes: Partial<IGestureRequest>) =>
  /"checkpointLocation", "(.*)"/.exec(source({ gesture: 'write-stream', ...changes }))?.[1];

describe('a load', () => {
  it.each([
    [
      'python',
      `# Reads the live container, so each action costs RU.
df = (
    spark.read.format("cosmos.oltp")
    .option("spark.synapse.linkedService", "shop")
    .option("spark.cosmos.container", "orders")
    .load()
)

display(df.limit(10))`
    ],
    [
      'scala',
      `%%spark
// Reads the live container, so each action costs RU.
val df = spark.read.format("cosmos.oltp")
  .option("spark.synapse.linkedService", "shop")
  .option("spark.cosmos.container", "orders")
  .load()

display(df.limit(10))`
    ],
    [
      'sql',
      `%%sql
-- Reads the live container, so each action costs RU.
CREATE OR REPLACE TEMPORARY VIEW df
USING cosmos.oltp
OPTIONS (
  spark.synapse.linkedService 'shop',
  spark.cosmos.container 'orders'
);

SELECT * FROM df LIMIT 10`
    ]
  ] as const)('in %s', (language, text) => {
    expect(source({ language })).toBe(text);
    expect(source({ language, target: 'synapse' })).toBe(text);
  });

  it.each([
    ['spark', 'os.environ["COSMOS_SHOP_KEY"]'],
    ['databricks', 'dbutils.secrets.get("cosmos", "shop-key")'],
    ['fabric', 'notebookutils.credentials.getSecret(']
  ] as const)('on %s reads the key from the secret store', (target, code) => {
    const text = source({ target });
    expect(text).toContain(`.option("spark.cosmos.accountKey", ${code}`);
    expect(text).toContain('.option("spark.cosmos.database", "retail")');
    expect(text).not.toContain('linkedService');
  });

  it('uses the notebook token for Cosmos DB in Fabric', () => {
    const link = { ...LINK, endpoint: 'https://x.z1.sql.cosmos.fabric.microsoft.com:443/' };
    expect(source({ target: 'fabric', link })).toMatch(/AccessToken[^]*FabricAccountDataResolver/);
    expect(source({ target: 'fabric', link })).not.toContain('accountKey');
    expect(generateSetup(request({ target: 'fabric', link }))?.source).toContain(
      'fabric-cosmos-spark-auth'
    );
  });

  it('takes its magic from the language of the notebook', () => {
    expect(source({ notebookLanguage: 'scala' })).toMatch(/^%%pyspark\n/);
    expect(source({ language: 'scala', notebookLanguage: 'scala' })).toMatch(/^\/\//);
    expect(source({ language: 'scala', target: 'databricks' })).toMatch(/^%scala\n/);
    expect(source({ language: 'sql', target: 'spark' })).toMatch(/^#[^]*spark\.sql\(/);
  });
});

describe('every cell', () => {
  it('is free of warnings, with or without metadata', () => {
    for (const gesture of GESTURES) {
      for (const language of menuEntry('nosql', gesture)!.languages) {
        for (const target of TARGET_IDS) {
          const cell = generateCell(
            request({ gesture, language, target, container: { name: 'c' } })
          );
          expect(cell.warnings).toEqual([]);
          expect(cell.source).not.toContain('undefined');
        }
      }
    }
  });
});

describe('a table', () => {
  it("is a view on Microsoft's connector, where dropping a table deletes the container", () => {
    expect(source({ gesture: 'table', language: 'sql', target: 'databricks' })).toContain(
      'CREATE VIEW IF NOT EXISTS orders AS\nSELECT * FROM cosmos_shop.retail.orders'
    );
  });

  it('gets a catalog of its own for its options', () => {
    const options = { 'spark.cosmos.read.maxItemCount': '50' };
    expect(source({ gesture: 'table', language: 'sql', target: 'databricks', options })).toMatch(
      /catalog\.(cosmos_shop_\w{8})\.spark\.cosmos\.read\.maxItemCount", "50"[^]*FROM \1\.retail/
    );
  });
});

describe('a write', () => {
  const sku = [
    { name: 'sku', type: 'int' },
    { name: 'customer', type: 'struct<id:string>' }
  ];

  it('casts id unless it is known to be a string', () => {
    const cast = 'df.withColumn("id", df["id"].cast("string"))';
    const withId = (type: string) => [{ name: 'id', type }, ...sku];
    expect(source({ gesture: 'write' })).toContain(cast);
    expect(source({ gesture: 'write', columns: withId('bigint') })).toContain(cast);
    expect(source({ gesture: 'write', columns: withId('string') })).not.toContain('cast');
  });

  it('needs an id, which another column may give', () => {
    expect(() => source({ gesture: 'write', columns: sku })).toThrow('no column "id"');
    expect(source({ gesture: 'write', columns: sku, idColumn: 'sku', language: 'sql' })).toContain(
      'SELECT CAST(sku AS STRING) AS id, sku, customer FROM df'
    );
  });

  it('warns of a missing partition key, and refuses a delete without it', () => {
    const write = request({ gesture: 'write', columns: [{ name: 'id', type: 'string' }] });
    expect(generateCell(write).warnings).toEqual([expect.stringContaining('"customer"')]);
    const options = { 'spark.cosmos.write.strategy': 'ItemDelete' };
    expect(() => generateCell({ ...write, options })).toThrow('"customer"');
  });

  it('cannot go through a read-only linked service', () => {
    const write = request({ gesture: 'write', link: { ...LINK, readOnly: true } });
    expect(whyUnavailable(write)).toContain('read-only');
    expect(() => generateCell(write)).toThrow('read-only');
  });
});

describe('a stream', () => {
  it('has a stable checkpoint of its own', () => {
    expect(checkpoint({})).toMatch(/^\/checkpoints\/orders-\w{8}$/);
    expect(checkpoint({})).toBe(checkpoint({}));
    const others = [{}, { dataFrame: 'b' }, { streamKey: 'x' }, { language: 'scala' as const }];
    expect(new Set(others.map(checkpoint)).size).toBe(others.length);
  });

  it('waits on Synapse, and not locally', () => {
    expect(source({ gesture: 'write-stream', target: 'synapse' })).toContain('awaitTermination');
    expect(source({ gesture: 'write-stream' })).not.toContain('awaitTermination');
  });

  it('takes the Spark 2 form on synapse2', () => {
    expect(source({ gesture: 'read-stream', target: 'synapse2' })).toMatch(
      /format\("cosmos\.oltp"\)[^]*readEnabled[^]*startFromTheBeginning[^]*checkpointLocation[^]*queryName/
    );
    expect(source({ gesture: 'write-stream', target: 'synapse2' })).toContain('"Gateway"');
  });

  it('starts all versions from now', () => {
    const options = { 'spark.cosmos.changeFeed.mode': 'allversionsanddeletes' };
    expect(source({ gesture: 'read-stream', options })).toMatch(/"Now"[^]*"AllVersionsAndDeletes"/);
  });

  it('has no SQL form', () => {
    expect(() => source({ gesture: 'read-stream', language: 'sql' })).toThrow('no streams');
  });
});

describe("users' text", () => {
  const container = { name: 'a"b\'c ${x}\n' };

  it.each([
    ['python', String.raw`"a\"b'c $${''}{x}\n"`],
    ['scala', String.raw`"a\"b'c $${''}{x}\n"`],
    ['sql', String.raw`'a"b\'c $\u007bx}\n'`]
  ] as const)('is quoted in %s', (language, literal) => {
    expect(source({ language, container })).toContain(literal);
  });

  it('cannot leave a comment', () => {
    const text = source({
      gesture: 'write',
      container: { name: 'c', partitionKey: ['/a\nboom()'] }
    });
    expect(text.split('\n')[0]).toContain('boom()');
  });

  it.each(['1st', 'my df', 'class', 'lambda', 'spark', 'df; boom()'])(
    '%j is no variable',
    dataFrame => {
      expect(() => source({ dataFrame })).toThrow('cannot name a DataFrame');
    }
  );
});

describe('options', () => {
  it('are validated, and written in canonical case', () => {
    expect(() => source({ options: { 'spark.cosmos.read.custmQuery': 'x' } })).toThrow(
      'customQuery'
    );
    const cell = generateCell(
      request({ gesture: 'write', options: { 'spark.cosmos.write.Strategy': 'itemappend' } })
    );
    expect(cell.source).toContain('.option("spark.cosmos.write.strategy", "ItemAppend")');
  });

  it('never put a secret in a cell or an error', () => {
    const attempt = () =>
      source({ target: 'spark', options: { 'spark.cosmos.accountkey': 's3cret' } });
    expect(attempt).toThrow('is a secret');
    expect(attempt).not.toThrow('s3cret');
  });

  it('are offered where they apply', () => {
    const names = (target: 'local' | 'synapse2') =>
      optionsOffered({ gesture: 'write', target }).flatMap(group => group.options.map(o => o.name));
    expect(names('local')).toContain('spark.cosmos.write.strategy');
    expect(names('local')).not.toContain('spark.cosmos.read.customQuery');
    expect(names('local')).not.toContain('spark.cosmos.write.upsertEnabled');
    expect(names('synapse2')).toContain('spark.cosmos.write.upsertEnabled');
  });
});

describe('a set-up cell', () => {
  it('loads the extension locally, and is not needed on Synapse', () => {
    expect(generateSetup(request())?.source).toBe('%load_ext cosmos_gestures');
    expect(generateSetup(request({ target: 'synapse' }))).toBeUndefined();
  });

  it("has the coordinates for the cluster's build", () => {
    expect(generateSetup(request({ target: 'spark', runtime: '4.0' }))?.source).toContain(
      'com.azure.cosmos.spark:azure-cosmos-spark_4-0_2-13:'
    );
  });
});
