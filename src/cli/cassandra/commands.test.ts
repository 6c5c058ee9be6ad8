import { expect, it } from 'vitest';

import { temporaryHomes } from '../testing/cli';

const cli = temporaryHomes()();

it('estimates what a job draws, and refuses figures that cannot be', async () => {
  const job = ['estimate', '--workers', '5', '--concurrent-writes', '1', '--connections', '1'];
  expect(await cli.json(...job)).toMatchObject({ requestUnitsPerSecond: 2500 });
  expect((await cli.run([...job, '--throughput', '10000'])).stdout).toContain(
    'spark.cassandra.input.reads_per_sec 2000'
  );
  expect((await cli.run([...job, '--latency', '0'])).code).toBe(2);
});

it('prints a cqlsh command without the key', async () => {
  const add = ['link', 'add', 'shop', '--connection-string-env', 'TEXT', '--database', 'retail'];
  await cli.run(add, { TEXT: 'HostName=db.test;Username=acme;Password=czNjcmV0;Port=10350' });
  const { command } = await cli.json('cqlsh', 'shop', '--shell', 'posix', '--no-validate');
  expect(command).toContain('SSL_VALIDATE=false cqlsh db.test 10350 -u acme -p "$COSMOS_SHOP_KEY"');
});
