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
