import { describe, expect, it } from 'vitest';

import { DIRECT, LINKED, expand, fixed, found } from '../testing/cells';

const read = (options: string, address = LINKED) =>
  `spark.read.format("cosmos.oltp")${address}${options}.load()`;
const write = (options: string, address = LINKED) =>
  `df.write.format("cosmos.oltp")${address}${options}.mode("append").save()`;
const feed = (options: string) =>
  `spark.readStream.format("cosmos.oltp.changeFeed")${LINKED}${options}.load()`;

describe('names', () => {
  it.each([
    ['~read.custmQuery', '~read.customQuery'],
    ['~inferSchema.query', '~read.inferSchema.query'],
    ['~read.custom', '~read.customQuery'],
    ['query_custom', '~read.customQuery']
  ])('%s is fixed as %s', (name, meant) => {
    const cell = read(`.option("${name}", "SELECT * FROM c")`);
    expect(found(cell, 'local')).toMatchObject([
      { rule: 'unknown-option', severity: 'error', text: expand(name) }
    ]);
    expect(fixed(cell, 'local')).toBe(cell.replace(name, meant));
  });

  it.each(['spark.cosmo.container', 'spark.synapse.container', 'Collection'])(
    '%s would be ignored, and is not reported as missing too',
    name => {
      const cell = read('', LINKED.replace('~container', name));
      expect(found(cell, 'synapse')).toMatchObject([
        { text: name, message: expect.stringMatching(/ignored.*spark\.cosmos\.container/) }
      ]);
    }
  );

  it('does not take a minimum for a maximum', () => {
    const cell = write('.option("~write.bulk.minBatchSize", "5")');
    expect(fixed(cell, 'local')).toBe(cell);
  });

  it('has no fix that would override another option', () => {
    expect(found(read('.option("~contianer", "x")'), 'local')).toMatchObject([
      { rule: 'unknown-option', fix: undefined }
    ]);
  });

  it.each(['synapse2', 'local'] as const)('another letter case is only a warning on %s', target => {
    expect(found(write('.option("~write.upsertenabled", "true")'), target)).toMatchObject([
      { rule: 'option-case', severity: 'warning' }
    ]);
  });

  it('translates the options of another dialect', () => {
    expect(
      fixed(
        write('.option("~write.upsertEnabled", False).option("~connection.mode", "Gateway")'),
        'synapse'
      )
    ).toBe(write('.option("~write.strategy", "ItemAppend").option("~useGatewayMode", "true")'));
  });

  it('warns of an option of another operation, unless a shared map needs it', () => {
    const map = 'cfg = {"~write.strategy": "ItemAppend"}';
    expect(found([map, read('.options(**cfg)')], 'synapse')).toMatchObject([
      { rule: 'option-without-effect', cell: 0 }
    ]);
    expect(found([map, read('.options(**cfg)'), write('.options(**cfg)')], 'synapse')).toEqual([]);
  });
});

describe('values', () => {
  it.each([
    [write('.option("~connection.mode", "gateway")'), 'synapse2', 'gateway', 'Gateway'],
    [
      feed('.option("~changeFeed.startFrom", "2026-03-01T00:00:00")'),
      'synapse',
      '2026-03-01T00:00:00',
      '2026-03-01T00:00:00Z'
    ],
    [
      write(
        '.option("~write.strategy", "ItemPatch").option("~write.patch.columnConfigs", "col(n\\u00f6te).op(sett)")',
        DIRECT
      ),
      'spark',
      'sett',
      'set'
    ]
  ] as const)('marks and fixes just the wrong part: %#', (cell, target, wrong, right) => {
    expect(found(cell, target)).toMatchObject([
      { severity: 'error', text: wrong, message: expect.stringContaining(`"${wrong}"`) }
    ]);
    expect(fixed(cell, target)).toBe(cell.replace(wrong, right));
  });

  it('reads numbers and truth values that are not in quotes', () => {
    expect(
      found(read('.option("~read.maxItemCount", -1).option("~useGatewayMode", True)'), 'synapse')
    ).toMatchObject([{ rule: 'value-out-of-range', text: '-1' }]);
  });

  it.each(['<enter container name>', 'REPLACEME', '[COLLECTION]', 'YOUR_CONTAINER'])(
    '%s is a placeholder',
    value => {
      expect(found(read(`.option("~container", "${value}")`), 'synapse')).toMatchObject([
        { rule: 'placeholder', severity: 'warning', text: value }
      ]);
    }
  );

  it('takes no comparison for a placeholder, and no placeholder for a wrong value', () => {
    expect(
      found(
        read('.option("~read.customQuery", "SELECT * FROM c WHERE c.a <c.b AND c.b> 1")'),
        'synapse'
      )
    ).toEqual([]);
    expect(
      found(
        read('.option("~accountEndpoint", "<endpoint>").option("~accountKey", "<key>")', DIRECT),
        'spark'
      ).map(({ rule }) => rule)
    ).toEqual(['placeholder', 'placeholder']);
  });
});

describe('combinations', () => {
  it('start all versions from now', () => {
    const mode =
      '.option("~changeFeed.mode", "AllVersionsAndDeletes").option("~read.inferSchema.enabled", "false")';
    const start = '.option("~changeFeed.startFrom", "Now")';
    const cell = feed(mode + start.replace('Now', 'Beginning'));
    expect(found(cell, 'synapse')).toMatchObject([
      { rule: 'all-versions-start', text: 'Beginning' }
    ]);
    expect([fixed(cell, 'synapse'), fixed(feed(mode), 'synapse')]).toEqual([
      feed(mode + start),
      feed(mode + start)
    ]);
  });

  it('list what throughput control lacks', () => {
    const enabled = '.option("~throughputControl.enabled", "true")';
    expect(found(read(enabled, DIRECT), 'spark')).toMatchObject([
      {
        severity: 'error',
        message: expect.stringMatching(
          /\.name.*targetThroughput.*globalControl\.database.*globalControl\.container/
        )
      }
    ]);
    const bucket =
      '.option("~throughputControl.name", "g").option("~throughputControl.throughputBucket", "2")';
    expect(found(read(enabled + bucket, DIRECT), 'spark')).toEqual([]);
    expect(
      found(
        read(`${enabled}${bucket}.option("~throughputControl.targetThroughput", "9")`, DIRECT),
        'spark'
      )
    ).toMatchObject([{ rule: 'conflicting-options' }]);
  });

  it('give the DataFrame form of a query that runs per partition', () => {
    expect(
      found(
        read(
          '.option("~read.customQuery", f"SELECT c.k, COUNT(1) FROM c WHERE c.n > {n} GROUP BY c.k")'
        ),
        'local'
      )
    ).toMatchObject([
      {
        rule: 'per-partition-query',
        severity: 'warning',
        message: expect.stringContaining('groupBy')
      }
    ]);
  });

  it('need a container, but leave the account to the cluster', () => {
    expect(
      found(read('', '.option("spark.synapse.linkedService", "shop")'), 'synapse')
    ).toMatchObject([{ rule: 'missing-option', severity: 'error' }]);
    expect(
      found(read('', '.option("~database", "d").option("~container", "c")'), 'databricks')
    ).toMatchObject([{ rule: 'missing-option', severity: 'warning' }]);
  });
});

describe('settings', () => {
  const partial = read('', '.option("~database", "d").option("~container", "c")');

  it('stand in for options when Spark starts with them', () => {
    const builder =
      'SparkSession.builder.config("~accountEndpoint", url).config("~accountKey", key).getOrCreate()';
    expect(found([builder, partial], 'spark')).toEqual([]);
  });

  it('are not seen when made later, but for a catalog', () => {
    const late = 'spark.conf.set("~useGatewayMode", "true")';
    const passedOn = '.option("~useGatewayMode", spark.conf.get("~useGatewayMode"))';
    expect(found([late, read('', DIRECT)], 'spark')).toMatchObject([{ rule: 'late-setting' }]);
    expect(found([late, read(passedOn, DIRECT)], 'spark')).toEqual([]);
    expect(found([late.replace('~', 'spark.sql.catalog.c.~'), read('', DIRECT)], 'spark')).toEqual(
      []
    );
  });

  it.each([
    'spark.conf.set("spark.sql.catalog.c.~useGatwayMode", "true")',
    '%%configure -f\n{"conf": {"~useGatwayMode": true}}',
    '%%sql\nSET ~useGatwayMode = true'
  ])('are checked like options: %s', cell => {
    expect(fixed(cell, 'fabric')).toBe(cell.replace('Gatway', 'Gateway'));
  });
});
