import { describe, expect, it } from 'vitest';

import { APIS } from '../apis';
import { checkCells } from '../checks/check';
import type { LinkSummary } from '../contract/routes';
import { whyUnavailable } from '../generate/availability';
import { generateCell, generateSetup } from '../generate/generate';
import { TARGETS, TARGET_IDS } from '../targets';
import { LINKED, cellsOf } from '../testing/cells';
import { convert } from '../testing/conversions';
import { LINK, request } from '../testing/requests';
import { SOURCE_TARGETS } from './conversion';

const MONGO: LinkSummary = {
  ...LINK,
  name: 'docs',
  api: 'mongodb',
  endpoint: 'mongodb://a.mongo.cosmos.azure.com:10255/'
};
const CASSANDRA: LinkSummary = {
  ...LINK,
  name: 'rows',
  api: 'cassandra',
  endpoint: 'cassandra://a@a.cassandra.cosmos.azure.com:10350/?ssl=true'
};
const links = [LINK, MONGO, CASSANDRA];

describe.each([MONGO, CASSANDRA])('a generated notebook for $api', link => {
  const moves = SOURCE_TARGETS.flatMap(from =>
    TARGET_IDS.filter(to => to !== from && to !== 'synapse2').map(to => [from, to] as const)
  );

  it.each(moves)('goes from %s to %s', (from, to) => {
    const runtime = TARGETS[to].runtimes.find(({ libraries }) => libraries[link.api])!.id;
    const gestures = ['load', 'table', 'write', 'write-stream'];
    const requests = APIS[link.api].menu
      .filter(({ gesture }) => gestures.includes(gesture))
      .flatMap(({ gesture, languages }) =>
        languages.map(language =>
          request({ gesture, language, target: from, link, container: { name: 'orders' } })
        )
      )
      .filter(asked => !whyUnavailable(asked) && (to !== 'spark' || asked.language !== 'scala'));
    for (const asked of requests) {
      const setup = generateSetup(asked);
      const original = cellsOf(
        [setup?.before, setup, generateCell(asked)].flatMap(cell => cell?.source ?? [])
      );
      const { cells, sources, listed } = convert(original, from, to, { links, runtime });
      const text = sources.join('\n\n');
      expect(checkCells(cells, { target: to, runtime }), text).toEqual([]);
      expect(listed, text).not.toContain('Not converted');
      if (to !== 'local') {
        const [, artifact] = TARGETS[to].runtimes
          .find(({ id }) => id === runtime)!
          .libraries[link.api]![0].split(':');
        expect(text).toContain(artifact);
        expect(text).not.toMatch(/cosmos_?gestures|_2\.11/);
        expect(text.includes('mssparkutils')).toBe(to === 'synapse');
      }
    }
  });
});

it("reads a MongoDB account's store through its own connector", () => {
  const read = `spark.read.format("cosmos.olap")${LINKED.replace('shop', 'docs')}.load()`;
  const { last, listed } = convert(cellsOf(read), 'synapse', 'databricks', { links });
  expect(last).toMatch(
    /^spark.read.format\("mongodb"\).option\("connection.uri", dbutils.secrets.get\("cosmos", "docs-key"\)\).option\("database", "retail"\).option\("collection", "c"\).option\("partitioner"/
  );
  expect(listed).toMatch(/costs RU.*no type suffixes/);
  expect(listed).toContain("account's connection string");
  expect(convert(cellsOf(read), 'local', 'synapse', { links }).last).toBe(read);
});

it('leaves a format in SQL without quotes', () => {
  const table = (format: string, option: string) =>
    `%%sql\nCREATE TEMP VIEW v USING ${format} OPTIONS (${option} 'mongodb://a/')`;
  expect(convert(cellsOf(table('mongo', 'uri')), 'synapse2', 'synapse').last).toBe(
    table('mongodb', 'connection.uri')
  );
});

it('gives a hand-written notebook the new connector, and its names', () => {
  const { sources } = convert(
    cellsOf([
      '%%configure -f\n{"jars": ["abfss://a@b/mongo-spark-connector_2.11-2.4.4.jar", "abfss://a@b/own.jar"]}',
      'spark.read.format("mongo").option("uri", secret).load()'
    ]),
    'synapse2',
    'fabric',
    { links: [] }
  );
  expect(JSON.parse(sources[0]!.replace('%%configure -f', ''))).toEqual({
    jars: ['abfss://a@b/own.jar'],
    conf: { 'spark.jars.packages': 'org.mongodb.spark:mongo-spark-connector_2.13:11.1.0' }
  });
  expect(sources.slice(1)).toEqual([
    'spark.read.format("mongodb").option("connection.uri", secret).load()'
  ]);
});

it('starts Spark once with the connectors of every API, and says which runtime has them', () => {
  const cells = cellsOf([
    'import cosmos_gestures\ncosmos_gestures.connect("rows")',
    `spark.read.format("cosmos.oltp")${LINKED}.load()`
  ]);
  for (const to of ['spark', 'fabric'] as const) {
    const { sources } = convert(cells, 'local', to, {
      links,
      runtime: to === 'fabric' ? '1.3' : undefined
    });
    expect(sources[0]).toMatch(/azure-cosmos-spark_3-5_2-12[\d.:]+,com.datastax.spark/);
    expect(sources.filter(source => source.startsWith('%%configure'))).toHaveLength(
      to === 'fabric' ? 1 : 0
    );
  }
  expect(convert(cells, 'local', 'fabric', { links }).listed).toContain('Use runtime 1.3.');
  expect(convert(cells, 'local', 'fabric', { links: [LINK] }).listed).toContain(
    'no linked service "rows"'
  );
});
