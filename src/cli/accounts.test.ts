// Signing in and importing, through the built command. Every server is on loopback.
import fs from 'node:fs';
import path from 'node:path';

import { afterAll, beforeAll, expect, it, vi } from 'vitest';

import { startSandbox, type ISandbox } from '../sandbox';
import { CLIENT_SECRET, FakeEntra, TENANT, USER_CODE } from '../service/testing/entra';
import { temporaryFolders } from '../service/testing/folders';
import { startFaultProxy, type IFaultProxy } from '../service/testing/proxy';
import { temporaryHomes } from './testing/cli';

const newFolder = temporaryFolders();
const cli = temporaryHomes()();
const entra = new FakeEntra();

let sandbox: ISandbox;
let account: IFaultProxy;
let requests = 0;
let holder: ReturnType<typeof cli.spawn>;

beforeAll(async () => {
  await entra.start();
  sandbox = await startSandbox({ folder: newFolder() });
  account = await startFaultProxy(sandbox.endpoint);
  account.fault = (request, response) =>
    ++requests > 0 && entra.keysOff(sandbox.key)(request, response);
  // Whatever went through this proxy would fail: it is the account, and opens no tunnel.
  const variables = {
    ...entra.environment(newFolder()),
    ALL_PROXY: new URL(account.endpoint).host
  };
  Object.entries(variables).forEach(([name, value]) => vi.stubEnv(name, value));
  holder = cli.spawn('sandbox');
});

afterAll(async () => {
  holder.kill();
  entra.close();
  account.close();
  await sandbox.close();
  vi.unstubAllEnvs();
});

const add = (name: string, ...flags: string[]) =>
  cli.run(
    ['link', 'add', name, '--endpoint', account.endpoint, '--database', 'samples', ...flags],
    { SECRET: CLIENT_SECRET }
  );

it('stores and imports linked services without contacting anyone, and completes one', async () => {
  const principal = ['--sign-in', 'service-principal', '--tenant-id', TENANT, '--client-id', 'app'];
  expect(
    await add('app', ...principal, '--client-secret-env', 'SECRET', '--private-endpoint')
  ).toMatchObject({ code: 0 });
  const folder = path.join(newFolder(), 'linkedService');
  const typeProperties = { accountEndpoint: account.endpoint, database: 'samples' };
  fs.mkdirSync(folder);
  fs.writeFileSync(
    path.join(folder, 'a.json'),
    JSON.stringify({ name: 'moved', properties: { type: 'CosmosDb', typeProperties } })
  );
  fs.writeFileSync(path.join(folder, 'readme.md'), '# Notes');
  const { stdout } = await cli.run(['link', 'import', path.dirname(folder)]);
  expect(stdout).toMatch(
    /^Kept "moved"\. It still needs a way to sign in.*\nImported 1 .* other types: 1\.\n$/
  );
  expect((await cli.run(['ls', 'moved'])).stderr).toContain('still needs');
  await cli.json('link', 'edit', 'moved', '--sign-in', 'managed-identity');
  expect([requests, entra.tokens.size]).toEqual([0, 0]);

  expect(await cli.json('link', 'test', 'app')).toEqual({ containers: 4 });
  expect(await cli.json('link', 'test', 'moved')).toEqual({ containers: 4 });
  const cell = await cli.run(['generate', 'load', 'app', 'orders', '--target', 'databricks']);
  expect(cell.stdout).toMatch(/"ServicePrincipal"[^]*useGatewayMode/);
  const list = await cli.run(['link', 'list', '--json']);
  expect(JSON.parse(list.stdout)[0]).toMatchObject({
    privateEndpoint: true,
    signIn: { clientId: 'app' }
  });
  expect(cell.stdout + list.stdout).not.toContain(CLIENT_SECRET);
});

it('prints a device code, waits for the user, and goes on', async () => {
  await add('me', '--sign-in', 'device-code', '--tenant-id', TENANT);
  const command = cli.spawn('link', 'test', 'me');
  let printed = '';
  [command.stdout, command.stderr].forEach(stream => stream.on('data', text => (printed += text)));
  await expect.poll(() => printed, { timeout: 60_000 }).toContain(`enter the code ${USER_CODE}`);
  // A cell does not wait: it fails with the code.
  const read = "import cosmos_gestures as c; print(len(c.read_arrow('me', 'orders', live=True)))";
  expect((await cli.python(read)).stderr).toContain(`enter the code ${USER_CODE}`);
  entra.user = 'accepts';
  await expect.poll(() => printed, { timeout: 60_000 }).toContain('"me" works');
  expect(await cli.python(read)).toMatchObject({ stdout: '300\n' });
});

it('takes no way of signing in for granted, and no secret as an argument', async () => {
  const { code, stderr } = await add('x', `--client-secret=${CLIENT_SECRET}`);
  expect([code, stderr.includes(CLIENT_SECRET)]).toEqual([2, false]);
  expect(await add('x')).toMatchObject({ code: 2 });
  expect(await cli.run(['link', 'edit', 'sandbox', '--tenant-id', TENANT])).toMatchObject({
    code: 2
  });
});

it('refuses items without a string id by name, until ids are chosen or made', async () => {
  const file = cli.file(
    'ids.jsonl',
    '{"id":7,"o":{"n":9007199254740993}}\n{"sku":"b"}\n{"sku":"b"}'
  );
  const refused = await cli.run(['import', 'sandbox', 'ids', file]);
  expect(refused.stderr).toMatch(
    /line 1: the item with "id": 7 is refused[^]*line 2: the item with "sku": "b"[^]*--id-from.*--make-ids/
  );
  const partly = await cli.run(['import', 'sandbox', 'ids', file, '--id-from', '/o/n']);
  expect(partly.stderr).toContain(
    'line 3: the item with "sku": "b" is refused, because it has no /o/n'
  );

  const flags = ['import', 'sandbox', 'ids', file, '--id-from', '/o/n', '--make-ids'];
  expect(await cli.json(...flags)).toMatchObject({ written: 3, created: 3 });
  expect(await cli.json(...flags)).toMatchObject({ written: 3, created: 0 });
  const { items } = await cli.json(
    'preview',
    'sandbox',
    'ids',
    '--query',
    'SELECT VALUE c.id FROM c'
  );
  expect(items).toContain('9007199254740993');
});

it('refuses a notebook or a script that is too large, without reading it', async () => {
  const sized = (name: string, megabytes: number) => {
    const file = cli.file(name, '');
    fs.truncateSync(file, megabytes * 2 ** 20 + 1);
    return file;
  };
  const { code, stderr } = await cli.run(['check', sized('big.ipynb', 200), sized('big.py', 5)]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/big.ipynb .* larger than 200 MB[^]*big.py .* larger than 5 MB/);
});
