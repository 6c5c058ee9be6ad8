import path from 'node:path';

import { START_TIMEOUT_MS, startCassandra } from '../../src/service/cassandra/testing/server';
import { whyMissing } from '../../src/service/testing/tools';
import { expect, test } from '../support/fixtures';
import { callService } from '../support/service';

const missing = whyMissing('mvn');
test.skip(missing !== undefined, missing);

let server: Awaited<ReturnType<typeof startCassandra>> | undefined;

test.beforeAll(async () => {
  test.setTimeout(START_TIMEOUT_MS);
  server = await startCassandra(path.resolve(__dirname, '..', '..'));
  await server.cql(
    "CREATE KEYSPACE depot WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}",
    'CREATE TABLE depot.parcels (site text, n bigint, price decimal, PRIMARY KEY (site, n))',
    "INSERT INTO depot.parcels (site, n, price) VALUES ('Oslo', 9007199254740993, 1.10)"
  );
  await callService('links/add', { name: 'depot', connectionString: `${server.url}/depot` });
});

test.afterAll(async () => {
  if (server) {
    await server.close();
    await callService('links/remove', { name: 'depot' });
  }
});

test(
  'a Cassandra table is previewed, and has gestures and a planner of its own',
  { tag: '@long' },
  async ({ page, cosmos }) => {
    const table = cosmos.row('depot', 'parcels');
    if ((await cosmos.item('depot').getAttribute('aria-expanded')) !== 'true') {
      await cosmos.row('depot').click();
    }
    await table.click();
    const preview = page.getByRole('region', { name: 'Preview of parcels in depot' });
    await expect(preview.getByLabel('Query')).toHaveText('SELECT * FROM parcels');
    await expect(preview.getByRole('tabpanel')).toContainText(/Oslo.*9007199254740993.*1\.10/);
    await preview.getByRole('tab', { name: 'Schema' }).click();
    await expect(preview.getByRole('tabpanel')).toContainText(/price.*decimal.*1\.10 \(100%\)/);
    await preview.getByLabel('Query').fill('SELECT * FROM parcels WHERE price > 1');
    await page.keyboard.press('Enter');
    await preview.getByRole('button', { name: 'Add ALLOW FILTERING' }).click();
    await expect(preview.getByRole('tabpanel')).toContainText('Oslo');
    await preview.getByLabel('Query').fill('SELECT * FORM parcels');
    await page.keyboard.press('Enter');
    await expect(preview.locator('.cm-lintRange-error')).toHaveText('FORM');

    await cosmos.openNotebook('cassandra.ipynb', ['']);
    await cosmos.choose(table, 'Copy table');
    await cosmos.menuItem('Customize…').click();
    await cosmos.dialog.getByLabel('New table').fill('archive');
    await cosmos.dialog.getByText('Throughput planner').click();
    await cosmos.dialog.getByLabel('Workers').fill('5');
    await expect(cosmos.dialog).toContainText('The job draws 2,500 RU/s');
    await cosmos.dialog.getByLabel('RU/s of the table').fill('10000');
    await cosmos.dialog.getByRole('button', { name: 'Use in the cell' }).click();
    await cosmos.dialog.getByRole('button', { name: 'Insert cell' }).click();
    await expect.poll(async () => (await cosmos.sources()).at(-1)).toContain('depot.archive');
    const sources = await cosmos.sources();
    expect(sources.at(-2)).toContain('cosmos_gestures.connect("depot")');
    expect(sources.at(-1)).toContain('.option("spark.cassandra.output.concurrent.writes", "2")');

    await cosmos.choose(cosmos.row('depot'), 'Copy cqlsh command…');
    await expect(cosmos.dialog.getByLabel('Command')).toHaveValue(
      /cqlsh 127.0.0.1 \d+ .*COSMOS_DEPOT_KEY/
    );
    await cosmos.dialog.getByRole('button', { name: 'Copy' }).click();
    await expect(cosmos.dialog).toBeHidden();
  }
);
