import fs from 'node:fs';

import { describe, expect, it } from 'vitest';

import type { SchemaReport } from '../core/schema/report';
import { closedAddress } from '../service/testing/loopback';
import { temporaryHomes } from './testing/cli';

const cli = temporaryHomes()();
const KEY = 'cGxhbnRlZC1rZXk=';
const SHARED = '../shared/data';

const addLink = (name: string, text: string, ...args: string[]) =>
  cli.run(['link', 'add', name, '--connection-string-env', 'CS', ...args], { CS: text });
const lines = (...items: unknown[]) => items.map(item => JSON.stringify(item)).join('\n');

const unreachable = `AccountEndpoint=http://${await closedAddress()}/;AccountKey=${KEY};`;

describe('a new home', () => {
  it('has the sandbox, with samples', async () => {
    expect(await cli.json('link', 'list')).toMatchObject([{ name: 'sandbox', api: 'nosql' }]);
    expect(await cli.json('ls', 'sandbox')).toContainEqual(
      expect.objectContaining({ name: 'products', partitionKey: ['/category'] })
    );
    const page = await cli.json('preview', 'sandbox', 'products');
    expect([page.items.length, page.more, page.requestCharge > 0]).toEqual([100, true, true]);
  });
});

describe('link', () => {
  it('adds without contacting the account, tests, and removes, never showing the key', async () => {
    const results = [
      await addLink('far', unreachable),
      await addLink('far', unreachable, '--database', 'd'),
      await addLink('far', unreachable, '--database', 'd'),
      await cli.run(['link', 'list', '--json']),
      await cli.run(['link', 'test', 'far']),
      await cli.run(['link', 'add', 'x', '--connection-string-env', unreachable]),
      await cli.run([
        'link',
        'add',
        'x',
        `--connection-string=${unreachable}`,
        '--connection-string-env=A'
      ]),
      await cli.run(['link', 'remove', 'far']),
      await cli.run(['link', 'remove', 'far'])
    ];
    expect(results.map(({ code }) => code)).toEqual([1, 0, 1, 0, 1, 1, 2, 0, 1]);
    expect(results[0]?.stderr).toContain('--database');
    expect(results[4]?.stderr).toContain('cannot be reached');
    expect(JSON.stringify(results)).not.toContain(KEY);
  });

  it('imports the other files when one cannot be opened', async () => {
    const file = cli.file('kept.json', '{"properties":{"type":"CosmosDb"}}');
    expect(await cli.run(['link', 'import', `${file}.absent`, file])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Kept "kept"'),
      stderr: expect.stringContaining('kept.json.absent cannot be read: there is no such file')
    });
  });

  it('refuses writes when read-only', async () => {
    const sandbox = cli.spawn('sandbox');
    const text = await new Promise<string>(resolve => sandbox.stdout.once('data', resolve));
    sandbox.kill();
    await addLink('reader', String(text), '--read-only');
    expect((await cli.run(['link', 'test', 'reader'])).code).toBe(0);
    const result = await cli.run([
      'import',
      'reader',
      'products',
      cli.file('one.json', '{"id":"a"}')
    ]);
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('read-only') });
  });
});

describe('import', () => {
  it.skipIf(!fs.existsSync(SHARED)).each([
    ['cosmicworks-products', '/categoryId', 295, 'price', 219655.59],
    ['fabric-catalog', '/categoryName', 832, 'stars', undefined]
  ])('loads %s (needs ../shared)', async (name, key, count, column, knownSum) => {
    const file = `${SHARED}/${name}.json`;
    const sum = (items: Record<string, number>[]) =>
      items.reduce((total, item) => total + (item[column] ?? 0), 0);
    expect(await cli.json('import', 'sandbox', name, file, '--partition-key', key)).toMatchObject({
      written: count
    });
    const { items, more } = await cli.json('preview', 'sandbox', name, '--limit', '1000');
    expect([items.length, more]).toEqual([count, false]);
    expect(sum(items)).toBeGreaterThan(0);
    expect(sum(items)).toBeCloseTo(knownSum ?? sum(JSON.parse(fs.readFileSync(file, 'utf8'))), 2);
  });

  it('keeps every digit, and one id under two keys', async () => {
    const file = cli.file('big.jsonl', '{"id":"a","k":1,"n":9007199254740993}\n{"id":"a","k":2}');
    await cli.json('import', 'sandbox', 'big é', file, '--partition-key', '/k');
    const { stdout } = await cli.run(['preview', 'sandbox', 'big é', '--json']);
    expect(stdout).toContain('"n": 9007199254740993');
    expect(JSON.parse(stdout).items).toHaveLength(2);
    const other = await cli.run(['import', 'sandbox', 'big é', file, '--partition-key', '/id']);
    expect(other).toMatchObject({ code: 1, stderr: expect.stringContaining('partition key /k') });
  });

  it('names the flag that a CSV file needs, and takes it', async () => {
    const file = cli.file('prices.csv', 'Prices\nid;__proto__\n007;1.250\n');
    const { stderr } = await cli.run(['import', 'sandbox', 'prices', file]);
    expect(stderr).toMatch(/line 3: "1.250".*--decimal/);
    await cli.json('import', 'sandbox', 'prices', file, '--decimal', ',', '--header-line', '2');
    const { stdout } = await cli.run(['preview', 'sandbox', 'prices']);
    expect(stdout).toContain('{"id":"007","__proto__":1250');
  });

  it('writes nothing from a file with a bad item, and names it', async () => {
    const file = cli.file(
      'bad.jsonl',
      lines({ id: 'ok' }, { id: 'a/b' }, { sku: 1 }, { id: 'c', k: [] })
    );
    const { code, stderr } = await cli.run([
      'import',
      'sandbox',
      'bad',
      file,
      '--partition-key',
      '/k'
    ]);
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /line 2: the item "a\/b".*'\/'[^]*line 3: .*no id[^]*line 4: .*is an array[^]*Nothing was written/
    );
    expect((await cli.run(['preview', 'sandbox', 'bad'])).stderr).toContain('no container "bad"');
  });

  it('takes an item at the limits, and nothing from a file with one beyond them', async () => {
    const item = (id: string, depth: number, size: number) =>
      `{"id":"${id}","a":${'['.repeat(depth)}${']'.repeat(depth)},"b":"${'é'.repeat(size)}"}\n`;
    const within = cli.file('within.jsonl', item('a', 128, 1_048_000));
    expect(await cli.json('import', 'sandbox', 'limits', within)).toMatchObject({ written: 1 });
    const beyond = item('b', 129, 0) + item('c', 100_000, 0) + item('d', 1, 1_049_000);
    const { stderr } = await cli.run([
      'import',
      'sandbox',
      'limits',
      cli.file('beyond.jsonl', beyond)
    ]);
    expect(stderr).toMatch(/line 1: .*128 levels[^]*line 2: [^]*line 3: .*2 MB[^]*Nothing was/);
  });

  it('says when no item has the key, and when items replace each other', async () => {
    const file = cli.file('twice.jsonl', lines({ id: 'a', k: 1 }, { id: 'a', k: 2 }));
    const { stderr } = await cli.run(['import', 'sandbox', 'twice', file, '--partition-key', '/K']);
    expect(stderr).toMatch(/No item has a value at \/K[^]*1 item replaced another/);
  });

  it('makes an empty container of an empty array', async () => {
    await cli.json('import', 'sandbox', 'empty', cli.file('empty.json', '[]'));
    expect(await cli.json('preview', 'sandbox', 'empty')).toMatchObject({ items: [], more: false });
    expect(await cli.json('schema', 'sandbox', 'empty')).toMatchObject({ sampled: 0, fields: [] });
  });
});

describe('schema', () => {
  it('says how many it sampled, and a larger sample finds a rare path', async () => {
    const plain = Array.from({ length: 1000 }, (_, n) => ({ id: `i${n}` }));
    await cli.json(
      'import',
      'sandbox',
      'rare',
      cli.file('rare.jsonl', lines(...plain, { id: 'z', colour: 'red' }))
    );
    expect((await cli.json('schema', 'sandbox', 'rare')).sampled).toBe(1000);
    const larger = await cli.json('schema', 'sandbox', 'rare', '--sample', '2000');
    expect(larger.sampled).toBe(1001);
    expect(larger.fields).toContainEqual({ path: 'colour', types: ['string'], count: 1 });
  });

  it('finds conflicts of type and of case, but not of null', async () => {
    const file = cli.file(
      'mixed.jsonl',
      lines(
        { id: 'one', t: [1], kg: 4, legs: [{ to: { x: 1 } }, { to: null }], name: 1 },
        { id: 'two', t: { k: 1 }, kg: 'n/a', Name: 1 }
      )
    );
    await cli.json('import', 'sandbox', 'mixed', file);
    const report: SchemaReport = await cli.json('schema', 'sandbox', 'mixed');
    const rules = ['type-conflict', 'case-collision'];
    const findings = report.findings.filter(({ rule }) => rules.includes(rule));
    expect(findings.map(({ path }) => path.toLowerCase()).sort()).toEqual(['kg', 'name', 't']);
    for (const { message } of findings) {
      expect(message).toMatch(/"one".*"two"|"two".*"one"/);
    }
    expect(report.profiles?.map(({ path }) => path)).toEqual(report.fields.map(({ path }) => path));
    expect(report.profiles?.find(({ path }) => path === 'legs[].to')).toMatchObject({ nulls: 1 });
    expect(report.partitionKey).toMatchObject({ paths: ['/id'], distinct: 2, isWhole: true });
    expect((await cli.run(['schema', 'sandbox', 'mixed'])).stdout).toMatch(
      /^legs +array +1 +0 +length 2$.*The partition key \/id has 2 values/ms
    );
  });
});

describe('generate', () => {
  it('uses metadata when it can, and does without when it cannot', async () => {
    expect((await cli.run(['generate', 'write', 'sandbox', 'products'])).stdout).toContain(
      '/category'
    );
    await addLink('offline', unreachable, '--database', 'd');
    expect(
      await cli.run(['generate', 'write', 'offline', 'c', '--dataframe', 'rows'])
    ).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('rows.withColumn'),
      stderr: expect.stringContaining('cannot be reached')
    });
  });

  it('takes the runtime from either flag, and says when it cannot', async () => {
    const setup = (...flags: string[]) =>
      cli.run(['generate', 'setup', 'sandbox', '--target', 'fabric', ...flags]);
    const [byBuild, ignored, both] = await Promise.all([
      setup('--spark-build', '3-5_2-12'),
      setup('--spark-build', '3-4_2-12'),
      setup('--spark-build', '3-5_2-12', '--runtime', '2.0')
    ]);
    expect(byBuild).toMatchObject({ stdout: expect.stringContaining('3-5_2-12'), stderr: '' });
    expect(ignored).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('4-1_2-13'),
      stderr: expect.stringContaining('--spark-build 3-4_2-12 is ignored')
    });
    expect(both).toMatchObject({ code: 1, stderr: expect.stringContaining('Give one of the two') });
  });

  it('prints the set-up cell', async () => {
    expect((await cli.run(['generate', 'setup', 'sandbox'])).stdout).toBe(
      '%load_ext cosmos_gestures\n'
    );
  });
});

it.each([
  [['frobnicate'], 2, 'unknown command'],
  [['ls'], 2, 'missing required argument'],
  [['preview', 'sandbox', 'products', '--limit', '0'], 2, 'above 0'],
  [['generate', 'load', 'sandbox'], 2, 'takes a container'],
  [['generate', 'load', 'sandbox', 'products', '--target', 'mars'], 2, 'databricks'],
  [
    ['generate', 'load', 'sandbox', 'products', '--option', 'spark.cosmos.read.custmQuery=x'],
    1,
    'customQuery'
  ],
  [['generate', 'setup', 'sandbox', '--target', 'fabric', '--runtime', '9'], 1, 'Use 2.0 or 1.3'],
  [['generate', 'load', 'sandbox', 'prodcts'], 1, 'Did you mean "products"?'],
  [['ls', 'sandbx'], 1, 'Did you mean "sandbox"?'],
  [['preview', 'sandbox', 'products/docs'], 1, 'cannot name a container'],
  [['preview', 'sandbox', 'products', '--query', 'SELEC 1'], 1, 'SELEC'],
  [['preview', 'sandbox', 'products', '--query', 'SELECT COUNT(*) FROM c'], 1, 'with COUNT(1)'],
  [['import', 'sandbox', 'c', 'nowhere.json'], 1, 'no such file']
])('%j exits with %i and names the cause', async (args, code, cause) => {
  expect(await cli.run(args)).toMatchObject({
    code,
    stdout: '',
    stderr: expect.stringContaining(cause)
  });
});

it('doctor says what is missing', async () => {
  const healthy = await cli.run(['doctor', '--json']);
  expect(JSON.parse(healthy.stdout)).toContainEqual(
    expect.objectContaining({ name: 'Sandbox', ok: true })
  );
  fs.writeFileSync(`${cli.home}/links.json`, '{');
  expect(await cli.run(['doctor'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/MISSING.*is damaged/)
  });
});
