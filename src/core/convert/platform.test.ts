// What fails on the new platform is mended, or else listed.
import { describe, expect, it } from 'vitest';

import { LINKED, cellsOf } from '../testing/cells';
import { convert } from '../testing/conversions';
import { LINK } from '../testing/requests';

const READ = `spark.read.format("cosmos.oltp")${LINKED}.load()`;

it('turns inference off for all versions and deletes, but not here', () => {
  const feed = `spark.readStream.format("cosmos.oltp.changeFeed")${LINKED}.option("~changeFeed.mode", "FullFidelity").option("~changeFeed.startFrom", "Now").load()`;
  const { last, notes } = convert(cellsOf(feed), 'local', 'fabric');
  expect(last).toContain('.option("~read.inferSchema.enabled", "false").load()');
  expect(notes).toContainEqual(
    expect.objectContaining({ kind: 'to-do', message: expect.stringContaining('from_json') })
  );
  expect(convert(cellsOf(feed), 'synapse', 'local').last).toBe(feed);
});

it('makes a view of a table that Spark 3 could not read, also where it holds no key', () => {
  const table =
    "%%sql\nCREATE TABLE t USING cosmos.oltp OPTIONS (spark.synapse.linkedService 'shop', ~container 'c')";
  const links = [{ ...LINK, signIn: { method: 'managed-identity', tenantId: 't' } } as const];
  const head = (runtime: string) =>
    convert(cellsOf(table), 'synapse', 'databricks', { links, runtime }).last;
  expect(head('16.4')).toContain('TEMPORARY VIEW t');
  expect(head('17.3')).toContain('CREATE TABLE t');
  expect(convert(cellsOf(table), 'local', 'synapse').last).toContain('TEMPORARY VIEW t');
});

it("asks for the _ts that Spark 2's reads had", () => {
  expect(convert(cellsOf(`${READ}.select("_ts")`), 'synapse2', 'synapse').last).toContain(
    'includeTimestamp", "true"'
  );
});

it('moves a checkpoint into a volume, with one note', () => {
  const write = `s.writeStream.format("cosmos.oltp")${LINKED}.option("checkpointLocation", "/w").start()`;
  const { last, notes } = convert(cellsOf(write), 'synapse', 'databricks');
  expect(last).toContain('"/Volumes/main/default/checkpoints/w"');
  expect(notes.filter(({ message }) => /checkpoint/.test(message))).toHaveLength(1);
});

it.each([
  ['spark.read.csv("/sales/a.csv")', /own lake.*under Files\//],
  ['df.write.parquet("abfss://a@b.dfs.core.windows.net/c")', /access to their storage accounts/],
  ['spark.read.load(f"synfs:/{job}/m")', /mount of Synapse/],
  ['TokenLibrary.getSecret("v", "s")', /TokenLibrary.getSecret does not exist on Microsoft Fabric/],
  [
    'mssparkutils.credentials.getConnectionStringOrCreds("a")',
    /notebookutils.credentials.getSecret/
  ],
  ['# spark.read.csv("/a")\nx = "a/b"\nmssparkutils.fs.head(x)', /^$/]
])('lists what Fabric lacks in %j', (cell, note) => {
  expect(convert(cellsOf(cell), 'synapse', 'fabric').listed).toMatch(note);
});

describe('placeholders', () => {
  const sandbox = { ...LINK, endpoint: 'http://127.0.0.1:8081/' };

  it('take the place of a loopback address', () => {
    const { sources, listed } = convert(cellsOf(READ), 'local', 'databricks', { links: [sandbox] });
    expect(sources.join()).not.toContain('127.0.0.1');
    expect(sources.at(-1)).toMatch(/<account>.*"~database", "retail"/);
    expect(listed).toContain('cannot reach it. Fill in <account>.');
  });

  it.each([
    READ,
    READ.replace('.load', '.option("~database", "own").load'),
    "%%sql\nCREATE TABLE db.t USING cosmos.oltp OPTIONS (spark.synapse.linkedService 'shop', ~container 'c')",
    "%%sql\nCREATE TABLE t USING cosmos.oltp OPTIONS (spark.synapse.linkedService 'shop', ~container 'c')"
  ])('that the notes name are those of the result, for %j', cell => {
    for (const links of [[], [sandbox], [LINK]]) {
      const { sources, listed } = convert(cellsOf(cell), 'synapse', 'fabric', { links });
      const named = (text: string) => new Set(text.match(/<[a-z-]+>/g));
      expect(named(listed)).toEqual(named(sources.join()));
    }
  });
});
