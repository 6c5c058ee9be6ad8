import { describe, expect, it } from 'vitest';

import { checkCells } from '../checks/check';
import type { LinkSummary } from '../contract/routes';
import { whyUnavailable } from '../generate/availability';
import { generateCell, generateSetup } from '../generate/generate';
import type { IGestureRequest } from '../gestures/request';
import { TARGETS, TARGET_IDS } from '../targets';
import { request } from '../testing/requests';
import { cassandraApi } from './api';
import { cqlshCommand } from './cqlsh';
import { clusterName } from './settings';

const LINK: LinkSummary = {
  name: 'shop',
  api: 'cassandra',
  endpoint: 'cassandra://acme@acme.cassandra.cosmos.azure.com:10350/?ssl=true',
  database: 'retail',
  readOnly: false
};
const COLUMNS = [
  { name: 'site', type: 'text', kind: 'partition' },
  { name: 'Line', type: 'int', kind: 'clustering', descending: true },
  { name: 'kg', type: 'double', kind: 'regular' }
] as const;

const asked = (changes: Partial<IGestureRequest>): IGestureRequest =>
  request({
    link: LINK,
    container: { name: 'orders', columns: [...COLUMNS], timeToLive: 60 },
    ...changes
  });
const cell = (changes: Partial<IGestureRequest>): string => generateCell(asked(changes)).source;
const setup = (changes: Partial<IGestureRequest>): string => {
  const made = generateSetup(asked(changes))!;
  return `${made.before?.source}\n${made.source}`;
};

describe('the set-up', () => {
  it.each([
    [{ target: 'spark', runtime: '3.4' }, 'assembly_2.12:3.4.1', 'os.environ["COSMOS_SHOP_KEY"]'],
    [{ target: 'spark', runtime: '3.5-2.13' }, 'assembly_2.13:3.5.1', '"10350"'],
    [{ target: 'databricks' }, 'assembly_2.12:3.5.1', 'dbutils.secrets.get('],
    [{ target: 'fabric' }, '"spark.jars.packages"', 'notebookutils.credentials.getSecret('],
    [
      { target: 'synapse' },
      '/jars/spark-cassandra-connector-assembly_2.12-3.5.1.jar',
      'mssparkutils.'
    ],
    [{ target: 'synapse2' }, 'spark-cassandra-connector_2.11-2.4.3.jar', 'spark-helper-1.2.0.jar'],
    [
      { target: 'synapse', language: 'scala' },
      'import org.apache.spark.sql.cassandra._',
      'size.rows" -> "1"'
    ]
  ] as const)('for %j', (changes, ...parts) => {
    parts.forEach(part => expect(setup(changes)).toContain(part));
  });

  it('has the helper library on Spark 2 only, and sends Spark 4 to another runtime', () => {
    expect(
      TARGET_IDS.filter(target => setup({ target }).includes('CosmosDbConnectionFactory'))
    ).toEqual(['synapse2']);
    expect(setup({ target: 'spark', runtime: '4.0' })).toMatch(
      /\n# The Cassandra connector has no build for Spark 4.0, Scala 2.13. Use runtime 3.5.[^]*assembly_2.12:3.5.1/
    );
  });

  it('keeps accounts with like names apart', () => {
    expect(new Set(['a_b', 'a-b', 'A_b'].map(name => clusterName({ name }))).size).toBe(3);
  });
});

it.each(TARGET_IDS)('writes cells for %s in which the checks find nothing', target => {
  const runtime = TARGETS[target].runtimes.find(({ libraries }) => libraries.cassandra)!.id;
  const requests = cassandraApi.menu
    .flatMap(({ gesture, languages }) =>
      languages.map(language => asked({ gesture, language, target, runtime }))
    )
    .filter(one => !whyUnavailable(one));
  expect(requests.length).toBeGreaterThan(25);
  for (const one of requests) {
    const made = generateSetup(one);
    const language = target === 'spark' && one.language === 'scala' ? 'scala' : 'python';
    const cells = [made?.before, made, generateCell(one)].flatMap(each =>
      each ? ({ source: each.source, language } as const) : []
    );
    expect(checkCells(cells, { target, runtime }), cells.at(-1)?.source).toEqual([]);
  }
});

it("makes a table with the original's keys, order and TTL", () => {
  expect(
    cell({ gesture: 'copy', parameters: { throughput: '800' } }).replace(/\\n\s*/g, ' ')
  ).toContain(
    String.raw`retail.orders_copy ( site text, "Line" int, kg double, PRIMARY KEY ((site), "Line") ) WITH CLUSTERING ORDER BY ("Line" DESC) AND default_time_to_live = 60 AND cosmosdb_provisioned_throughput = 800`
  );
});

it('leaves the TTL when only the throughput changes', () => {
  expect(cell({ gesture: 'alter-table', parameters: { throughput: '800' } })).not.toContain(
    'default_time_to_live'
  );
});

it.each([
  [{ gesture: 'copy', parameters: { name: 'x; DROP' } }, 'letters, digits'],
  [{ gesture: 'copy', parameters: { name: 'orders' } }, 'the table itself'],
  [{ gesture: 'copy', parameters: { throughput: '300' } }, 'from 400'],
  [{ gesture: 'copy', parameters: { tll: '1' } }, 'no parameter "tll"'],
  [{ gesture: 'create-table', parameters: { columns: 'a int' } }, 'partition'],
  [{ gesture: 'aggregate', parameters: { of: 'site' } }, 'not a column of numbers'],
  [{ gesture: 'write', columns: [{ name: 'site', type: 'string' }] }, 'no column "Line"'],
  [{ gesture: 'delete', container: { name: 'orders' } }, 'needs the columns'],
  [{ gesture: 'delete', link: { ...LINK, readOnly: true } }, 'read-only'],
  [{ gesture: 'create-keyspace', language: 'sql', parameters: { name: 'Shop' } }, 'lower case'],
  [{ gesture: 'read-stream' }, 'no such gesture'],
  [{ options: { 'spark.cassandra.auth.password': 'k' } }, 'is a secret']
] as const)('refuses %j', (changes, cause) => {
  expect(() => cell(changes)).toThrow(cause);
});

it('writes a cqlsh command that validates unless told not to, and holds no key', () => {
  expect(cqlshCommand(LINK).command).toBe(
    'SSL_VERSION=TLSv1_2 SSL_VALIDATE=true cqlsh acme.cassandra.cosmos.azure.com 10350 -u acme -p "$COSMOS_SHOP_KEY" -k retail --ssl --protocol-version=4'
  );
  expect(cqlshCommand(LINK, { shell: 'powershell', validate: false }).command).toMatch(
    /SSL_VALIDATE='false'; .*"\$env:COSMOS_SHOP_KEY"/
  );
  expect(cqlshCommand({ ...LINK, database: "a'; rm" }).command).toContain(
    String.raw`-k 'a'\''; rm'`
  );
});
