import { expect, it } from 'vitest';

import { temporaryHomes } from '../testing/cli';

const cli = temporaryHomes()();

it('makes the container and the database that a message asks for', async () => {
  await cli.json('link', 'edit', 'sandbox', '--database', 'fresh');
  expect((await cli.run(['preview', 'sandbox', 'my items'])).stderr).toContain(
    `has no database "fresh". Make it with: cosmos-gestures create sandbox 'my items'`
  );
  expect((await cli.run(['create', 'sandbox', 'my items'])).stdout).toBe(
    'Made "my items", with the partition key /id.\n'
  );
  await cli.json('create', 'sandbox', 'deep', '--partition-key', '/a', '/b/c');
  expect(await cli.json('ls', 'sandbox')).toMatchObject([
    { name: 'deep', partitionKey: ['/a', '/b/c'] },
    { name: 'my items', partitionKey: ['/id'] }
  ]);
  expect(await cli.run(['create', 'sandbox', 'deep'])).toMatchObject({
    code: 1,
    stderr: 'error: There is a container "deep" already.\n'
  });
});

it('links a name to a sandbox database of that name, unless it leads elsewhere', async () => {
  expect(await cli.json('link', 'add', 'a/b', '--sandbox')).toMatchObject({ database: 'a_b' });
  expect(await cli.json('ls', 'a/b')).toEqual([]);

  const elsewhere = ['--endpoint', 'https://shop.invalid', '--sign-in', 'azure-cli'];
  await cli.json('link', 'add', 'shop', ...elsewhere, '--database', 'd');
  const { stderr } = await cli.run(['link', 'add', 'shop', '--sandbox']);
  expect(stderr).toBe('error: "shop" leads to another account.\n');
});
