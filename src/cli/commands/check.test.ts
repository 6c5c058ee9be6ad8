import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, it } from 'vitest';

import { temporaryHomes } from '../testing/cli';

const cli = temporaryHomes()();

const READ = `df = (spark.read.format("cosmos.olap")  # é
  .option("spark.synapse.linkedService", "sandbox")
  .option("spark.cosmos.contianer", "orders")
  .load())
`;
const cells = [
  { cell_type: 'markdown', metadata: {}, source: 'spark.cosmos.contianer' },
  {
    cell_type: 'code',
    metadata: {},
    outputs: [{ text: 'spark.cosmos.contianer' }],
    source: READ.split(/(?<=\n)/)
  }
];
const NOTEBOOK = JSON.stringify({ cells, metadata: {} }, undefined, '\t');
const right = (text: string) => text.replace(/contianer(?=\\?", \\?"orders)/, 'container');

describe('check', () => {
  it('says what cannot run here in a file with no Cosmos DB code, if asked about local', async () => {
    const file = cli.file('mount.py', 'dbutils.fs.mount("a", "b")');
    expect(await cli.json('check', file)).toEqual([]);
    expect((await cli.run(['check', file, '--target', 'local'])).stdout).toContain(
      '[unavailable-utility]'
    );
  });

  it('reads every kind of file in a folder, and passes over what is not code', async () => {
    const folder = path.join(path.dirname(cli.home), 'project');
    fs.mkdirSync(path.join(folder, '.ipynb_checkpoints'), { recursive: true });
    for (const [name, text] of Object.entries({
      'a.ipynb': NOTEBOOK,
      'b.json': JSON.stringify({ name: 'b', properties: { cells } }),
      'c.py': READ,
      'd.scala': `val ${READ.replace('#', '//')}`,
      'e.sql':
        "CREATE TABLE t USING cosmos.oltp OPTIONS (\nspark.synapse.linkedService 's',\nspark.cosmos.contianer 'c')",
      'link.json': '{"properties": {"type": "CosmosDb"}}',
      '.ipynb_checkpoints/a.ipynb': NOTEBOOK
    })) {
      cli.file(path.join('project', name), text);
    }
    const { code, stdout } = await cli.run(['check', folder, '--json']);
    const finding = {
      line: 3,
      rule: 'unknown-option',
      severity: 'error',
      message: expect.stringContaining('spark.cosmos.container')
    };
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject(
      Object.entries({
        'a.ipynb': 2,
        'b.json': 2,
        'c.py': null,
        'd.scala': null,
        'e.sql': null
      }).map(([name, cell]) => ({ ...finding, file: path.join(folder, name), cell }))
    );
    expect(fs.existsSync(cli.home), 'it needs no service').toBe(false);
  });

  it('passes with warnings, and with rules turned off', async () => {
    const placeholder = cli.file('placeholder.py', right(READ).replace('orders', '<name>'));
    expect(await cli.run(['check', placeholder])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/placeholder\.py:3:38: warning: .*\[placeholder\]\n$/)
    });
    expect(await cli.json('check', cli.file('off.py', READ), '--ignore', 'unknown-option')).toEqual(
      []
    );
  });

  it.each([
    ['fix.ipynb', NOTEBOOK, 'utf8'],
    ['declared.py', `# -*- coding: latin-1 -*-\n${READ}`, 'latin1'],
    ['windows.py', `\uFEFF${READ.replaceAll('\n', '\r\n')}`, 'utf16le']
  ] as const)('fixes %s and changes no other byte', async (name, text, encoding) => {
    const file = cli.file(name, Buffer.from(text, encoding));
    expect(await cli.run(['check', file, '--fix'])).toMatchObject({
      code: 0,
      stdout: '',
      stderr: expect.stringContaining('fixed')
    });
    expect(fs.readFileSync(file).toString(encoding)).toBe(right(text));
  });

  it('names the files that it cannot read, and checks the rest', async () => {
    const files = [
      cli.file('cut.ipynb', NOTEBOOK.slice(0, 60)),
      'absent.py',
      cli.file('notes.txt', ''),
      cli.file('rest.py', READ)
    ];
    const { code, stdout, stderr } = await cli.run(['check', ...files]);
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /cut\.ipynb.*not valid JSON[^]*absent\.py.*no such file[^]*notes\.txt.*must end in/
    );
    expect(stdout).toContain('rest.py:3:12: error');
  });
});

describe('convert', () => {
  it('prints the file, lists what changed on standard error, and leaves the original', async () => {
    const file = cli.file('convert.ipynb', right(NOTEBOOK));
    const { code, stdout, stderr } = await cli.run([
      'convert',
      file,
      '--from',
      'synapse',
      '--to',
      'fabric'
    ]);
    expect(code).toBe(0);
    expect(stderr).toMatch(/convert\.ipynb:cell 2:1:\d+: changed: .*costs RU/);
    expect(JSON.parse(stdout).cells).toMatchObject([
      cells[0],
      { source: expect.arrayContaining(['%%configure -f\n']) },
      {
        outputs: cells[1]!.outputs,
        source: expect.arrayContaining(['  .option("spark.cosmos.database", "samples")\n'])
      }
    ]);
    expect(
      await cli.json('check', cli.file('converted.ipynb', stdout), '--target', 'fabric')
    ).toMatchObject([{ rule: 'placeholder', message: expect.stringContaining('<account>') }]);
    expect(fs.readFileSync(file, 'utf8')).toBe(right(NOTEBOOK));
  });

  it('takes only the targets that name linked services as its source', async () => {
    expect(await cli.run(['convert', 'a.py', '--from', 'spark', '--to', 'local'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('synapse2, synapse, local')
    });
  });
});
