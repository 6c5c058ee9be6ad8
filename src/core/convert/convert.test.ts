import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { checkCells } from '../checks/check';
import { REDACTION_PATTERN } from '../common/secrets';
import { TARGET_IDS } from '../targets';
import { LINKED, cellsOf, generatedNotebooks, mangledCells } from '../testing/cells';
import { convert } from '../testing/conversions';
import { LINK } from '../testing/requests';
import { SOURCE_TARGETS } from './conversion';

const ACCOUNT =
  '.option("~accountEndpoint", "https://shop.documents.azure.com:443/").option("~accountKey", dbutils.secrets.get("cosmos", "shop-key")).option("~database", "retail").option("~container", "c")';
const TABLE =
  "CREATE TABLE IF NOT EXISTS t USING cosmos.olap OPTIONS (\n  spark.synapse.linkedService 'shop', -- why\n  ~container 'c'\n)";

describe.each(SOURCE_TARGETS)('a generated cell for %s', from => {
  it.each(TARGET_IDS)('checks clean on %s once converted', to => {
    const isPossible = ({ name }: { name: string }) =>
      to !== 'synapse2' || !name.startsWith('mirror');
    for (const { name, cells, language } of generatedNotebooks(from).filter(isPossible)) {
      const converted = convert(cells, from, to, { language });
      expect(checkCells(converted.cells, { target: to }), name).toEqual([]);
      expect(converted.listed, name).not.toContain('Not converted');
    }
  });
});

describe('reads', () => {
  it('into pandas are listed as something to do', () => {
    const { cells } = generatedNotebooks('local').find(({ name }) => name.startsWith('pandas'))!;
    expect(convert(cells, 'local', 'synapse').listed).toMatch(/read_pandas.*toPandas/);
  });

  it('go from the store to the live container, with what that costs', () => {
    const { last, listed } = convert(
      cellsOf(`spark.read.format("cosmos.olap")${LINKED}.load()  # cosmos.olap`),
      'synapse',
      'databricks'
    );
    expect(last).toBe(
      `spark.read.format("cosmos.oltp")${ACCOUNT}.option("~read.inferSchema.includeSystemProperties", "true").load()  # cosmos.olap`
    );
    expect(listed).toMatch(
      /costs RU.*_ts, _rid and _etag.*no snapshot.*--olap mirror.*once for each change/
    );
    expect(listed).not.toContain('--olap fabric');
    expect(listed).not.toContain('Not converted');
  });

  it('of the change feed lose the options of Spark 2, and keep their comments', () => {
    const cell = `s = (spark.readStream.format("cosmos.oltp")${LINKED}
  .option("~changeFeed.readEnabled", "true")
  .option("~changeFeed.startFromTheBeginning", "true")
  .option("~changeFeed.checkpointLocation", "/old")  # kept
  .load())`;
    const { sources, notes } = convert(cellsOf(cell), 'synapse2', 'synapse');
    expect(sources).toEqual([
      `s = (spark.readStream.format("cosmos.oltp.changeFeed")${LINKED}
  .option("~changeFeed.startFrom", "Beginning")
    # kept
  .load())`
    ]);
    expect(notes.map(({ message }) => message)).toEqual([
      expect.stringContaining('cannot carry over'),
      expect.stringContaining('"/old" is gone')
    ]);
    expect(cellsOf(cell)[0]!.source.slice(notes[1]!.place!.start)).toMatch(
      /^"spark.cosmos.changeFeed.checkpointLocation/
    );
  });

  it.each(['\n', '\r\n', '\r'])('keep the line end %j and backslashes', end => {
    const lines = [
      'spark.read.format("cosmos.oltp") \\',
      '  .option("spark.synapse.linkedService", "shop") \\',
      '  .load()'
    ];
    const { last } = convert(cellsOf(lines.join(end)), 'synapse', 'spark');
    expect(last!.split(end).map(line => line.slice(-2))).toEqual([
      'os',
      ' \\',
      ' \\',
      ' \\',
      ' \\',
      '()'
    ]);
  });

  it('start where they did when the default differs', () => {
    const feed = (format: string, options = '') =>
      `spark.readStream.format("${format}")${LINKED}${options}.load()`;
    expect(convert(cellsOf(feed('cosmos.oltp')), 'synapse2', 'synapse').last).toBe(
      feed('cosmos.oltp.changeFeed', '.option("~changeFeed.startFrom", "Now")')
    );
    expect(convert(cellsOf(feed('cosmos.oltp.changeFeed')), 'synapse', 'synapse2').last).toContain(
      '.option("~changeFeed.startFromTheBeginning", "true")'
    );
  });
});

describe('writes', () => {
  const write = (rest: string) => `df.write.format("cosmos.oltp")${LINKED}${rest}.save()`;

  it.each([
    [
      '.option("~write.upsertEnabled", "true").mode("append")',
      '.option("~write.strategy", "ItemOverwrite").mode("append")'
    ],
    [
      '.option("~write.upsertEnabled", "false").mode("overwrite")',
      '.option("~write.strategy", "ItemOverwrite").mode("append")'
    ],
    ['.mode("overwrite")', '.mode("append").option("~write.strategy", "ItemOverwrite")'],
    ['.mode("append")', '.mode("append").option("~write.strategy", "ItemAppend")']
  ])('of Spark 2 with %s do the same on Spark 3', (before, after) => {
    const { last, listed } = convert(cellsOf(write(before)), 'synapse2', 'synapse');
    expect(last).toBe(write(after));
    expect(listed).toContain('stores nulls');
  });

  it('list what cannot be converted, and leave it in', () => {
    const cell = write('.option("~write.strategy", "ItemDelete").mode("append")');
    expect(convert(cellsOf(cell), 'synapse', 'synapse2')).toMatchObject({
      last: cell,
      listed: expect.stringContaining('Not converted: spark.cosmos.write.strategy')
    });
  });
});

describe('linked services', () => {
  it('that are unknown become placeholders', () => {
    const { cells, last, listed } = convert(
      cellsOf(`spark.read.format("cosmos.oltp")${LINKED}.load()`),
      'synapse',
      'spark',
      { links: [] }
    );
    expect(last).toMatch(/^import os\n.*<account>.*os\.environ\["COSMOS_SHOP_KEY"\].*<database>/);
    expect(listed).toContain('no linked service "shop"');
    expect(checkCells(cells, { target: 'spark' }).map(({ rule }) => rule)).toEqual([
      'placeholder',
      'placeholder'
    ]);
  });

  it('are converted in a map that several cells or a helper take, once', () => {
    const map =
      '%%spark\nval cfg = Map(\n  "spark.synapse.linkedService" -> "shop",\n  "~container" -> "c"\n)';
    const { sources } = convert(cellsOf([map, '%%spark\nhelper(cfg)']), 'synapse', 'databricks');
    expect(sources[1]).toBe(
      '%scala\nval cfg = Map(\n  "~accountEndpoint" -> "https://shop.documents.azure.com:443/",\n  "~accountKey" -> dbutils.secrets.get("cosmos", "shop-key"),\n  "~database" -> "retail",\n  "~container" -> "c"\n)'
    );
  });

  it("stay, and are listed, in another connector's options and where the code is not clear", () => {
    const kusto = 'spark.read.format("kusto").option("spark.synapse.linkedService", "k").load()';
    const { sources, notes } = convert(cellsOf([kusto, 'load("cosmos.olap")']), 'synapse', 'spark');
    expect(sources).toEqual([kusto, 'load("cosmos.olap")']);
    expect(notes.map(({ message }) => message)).toEqual([
      expect.stringContaining('another connector'),
      expect.stringContaining('not clear')
    ]);
  });

  it.each([
    ['spark.sql(f"SQL")', '{name}'],
    ['spark.sql("SQL")', '" + name + "'],
    ['%%spark\nspark.sql(s"SQL")', '$name']
  ])('leave the variable that named them in %j', (call, field) => {
    const sql = `CREATE TEMP VIEW v USING cosmos.oltp OPTIONS (spark.synapse.linkedService '${field}', ~container 'c')`;
    const variable = call.startsWith('%%') ? '%%spark\nval name = "shop"' : 'name = "shop"';
    const { cells, sources, last } = convert(
      cellsOf([variable, call.replace('SQL', () => sql)]),
      'synapse',
      'fabric'
    );
    expect(sources).toContain(variable);
    expect(last).toContain(LINK.endpoint);
    expect(checkCells(cells, { target: 'fabric' })).toEqual([]);
  });

  it("stay in a template's field, which the arguments count on", () => {
    const cell = `spark.sql("CREATE TEMP VIEW t USING cosmos.oltp OPTIONS (spark.synapse.linkedService '%s', ~container '%s')" % (a, b))`;
    const { last, notes } = convert(cellsOf(cell), 'synapse', 'spark');
    expect(last).toBe(cell);
    expect(notes).toMatchObject([
      { message: expect.stringMatching(/^Not converted: spark.synapse.linkedService/) }
    ]);
  });

  it('give SQL its key without writing it down or storing it', () => {
    const { sources } = convert(cellsOf(`%%sql\n${TABLE}`), 'synapse', 'databricks');
    expect(sources.slice(1)).toEqual([
      '_ = spark._jvm.java.lang.System.setProperty("cosmos.shop.secret", dbutils.secrets.get("cosmos", "shop-key"))',
      "%sql\nCREATE OR REPLACE TEMPORARY VIEW t USING cosmos.oltp OPTIONS (\n  ~accountEndpoint 'https://shop.documents.azure.com:443/',\n  ~accountKey '${system:cosmos.shop.secret}',\n  ~database 'retail', -- why\n  ~container 'c',\n  ~read.inferSchema.includeSystemProperties 'true'\n)"
    ]);
    expect(convert(cellsOf(`spark.sql(f"""${TABLE}""")`), 'synapse', 'spark').last).toContain(
      "'${{env:COSMOS_SHOP_KEY}}'"
    );
    expect(
      convert(cellsOf(`%%sql\n${TABLE.replace(' t ', ' db.t ')}`), 'synapse', 'fabric').last
    ).not.toContain('accountKey');
  });
});

describe('magics and the set-up cell', () => {
  const read = `spark.read.format("cosmos.oltp")${LINKED}.load()`;

  it('become calls where the platform has no magics', () => {
    const { sources, listed } = convert(
      cellsOf([
        '%%pyspark\r\nx = 1\r\n',
        "%%sql\nUSE a;\n-- one; two\nSELECT ';\\n';\n-- end",
        '%%spark\nval a = 1'
      ]),
      'synapse',
      'spark'
    );
    expect(sources).toEqual([
      'x = 1\r\n',
      'spark.sql("""\nUSE a\n""")\n\nspark.sql("""\n-- one; two\nSELECT \';\\\\n\'\n""").show()\n\n# -- end',
      '%%spark\nval a = 1'
    ]);
    expect(listed).toContain('Move this cell to a Scala notebook');
  });

  it('swap the set-up cell', () => {
    const local = cellsOf(['%load_ext cosmos_gestures', read]);
    expect(convert(local, 'local', 'synapse').sources).toEqual([read]);
    expect(convert(cellsOf(read), 'synapse', 'local').cells).toEqual(local);
    expect(convert(local, 'local', 'spark').sources).toEqual([
      expect.stringContaining('azure-cosmos-spark_3-5'),
      expect.anything()
    ]);
    expect(
      convert(cellsOf(`%load_ext cosmos_gestures\n${read}`), 'local', 'synapse').sources
    ).toEqual([read]);
  });

  it("add Fabric's settings to a %%configure that is there", () => {
    const { sources } = convert(
      cellsOf(['%%configure -f\n{\n  "conf": {\n    "spark.jars.packages": "a:b:1"\n  }\n}', read]),
      'synapse',
      'fabric'
    );
    expect(sources).toHaveLength(2);
    expect(JSON.parse(sources[0]!.replace('%%configure -f', '')).conf).toEqual({
      'spark.jars.packages': expect.stringMatching(/^a:b:1,com\.azure/),
      'spark.redaction.regex': REDACTION_PATTERN
    });
  });
});

it('never throws on cut and shuffled cells, and leaves other cells alone', () => {
  const generated = SOURCE_TARGETS.flatMap(generatedNotebooks).flatMap(({ cells }) => cells);
  const others = [
    { source: '# cosmos.olap and spark.synapse.linkedService' },
    ...cellsOf('total = 1  # é')
  ];
  fc.assert(
    fc.property(
      mangledCells(generated),
      fc.constantFrom(...SOURCE_TARGETS),
      fc.constantFrom(...TARGET_IDS),
      (cells, from, to) => {
        expect(convert([...cells, ...others], from, to).cells.slice(-2)).toEqual(others);
      }
    ),
    { seed: 6, numRuns: 300 }
  );
});

it("follows the linked service's way of signing in, and its private endpoint", () => {
  const signIn = { method: 'service-principal', tenantId: 't', clientId: 'c' } as const;
  const links = [{ ...LINK, signIn, privateEndpoint: true } as const];
  const gateway = '.option("spark.cosmos.useGatewayMode", "true")';
  for (const own of ['', gateway]) {
    const cells = cellsOf(`spark.read.format("cosmos.oltp")${LINKED}${own}.load()`);
    const { last } = convert(cells, 'synapse', 'databricks', { links });
    expect(last).toContain('"~auth.aad.clientSecret", dbutils.secrets.get(');
    expect(last?.match(/useGatewayMode/g)).toHaveLength(1);
  }
  const { last } = convert(cellsOf(`%%sql\n${TABLE}`), 'synapse', 'spark', { links });
  expect(last).toContain('env:COSMOS_SHOP_CLIENT_SECRET');
});
