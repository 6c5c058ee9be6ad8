// How the service starts, who may use it, and how it ends.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';

import { expect, it, onTestFinished, vi } from 'vitest';

import { ROUTES } from '../core/contract/routes';
import { VERSION } from '../service/common/version';
import { readAddress } from '../service/home/address';
import { listen } from '../service/testing/loopback';
import { isRunning, temporaryHomes, type Cli } from './testing/cli';

const newHome = temporaryHomes();

async function holdOpen(cli: Cli) {
  const client = cli.spawn('sandbox');
  onTestFinished(() => void client.kill());
  const [line] = await once(client.stdout, 'data');
  return { client, connectionString: String(line), ...readAddress(cli.home)! };
}

it('is rough for one command at a time, and until that is killed', async () => {
  const cli = newHome();
  await holdOpen(cli);
  const holdRough = async () => {
    const client = cli.spawn('sandbox', '--rough');
    onTestFinished(() => void client.kill());
    return { client, note: String((await once(client.stderr, 'data'))[0]) };
  };
  const { client, note } = await holdRough();
  expect(note).toMatch(/rough, with the seed \d+/);
  expect((await cli.json('preview', 'sandbox', 'products', '--limit', '500')).items).toHaveLength(
    200
  );
  expect((await cli.run(['sandbox', '--rough', '1'])).stderr).toContain('rough already');
  expect((await cli.run(['sandbox', '--rough', 'x'])).stderr).toContain('whole number');
  client.kill('SIGKILL');
  await once(client, 'close');
  expect((await holdRough()).note).toContain('rough, with the seed');
});

it('is one process for clients that start at once, and loses none of their changes', async () => {
  const cli = newHome();
  const onConnection = vi.fn();
  const account = http.createServer().on('connection', onConnection);
  onTestFinished(() => void account.close());
  const env = { CS: `AccountEndpoint=http://${await listen(account)}/;AccountKey=a2V5;Database=d` };
  const names = ['a', 'b', 'c', 'd'];
  await Promise.all(
    names.map(name => cli.run(['link', 'add', name, '--connection-string-env', 'CS'], env))
  );
  const links: { name: string }[] = await cli.json('link', 'list');
  expect(links.map(({ name }) => name)).toEqual([...names, 'sandbox']);
  expect(onConnection).not.toHaveBeenCalled();
});

it('lets imports that start at once share a new container', async () => {
  const cli = newHome();
  const files = ['a', 'b', 'c'].map(id => cli.file(`${id}.json`, JSON.stringify({ id })));
  await Promise.all(files.map(file => cli.json('import', 'sandbox', 'shared', file)));
  expect((await cli.json('preview', 'sandbox', 'shared')).items).toHaveLength(3);
});

it('needs its token on every route, and keeps secrets from browsers', async () => {
  const cli = newHome();
  const { url, token } = await holdOpen(cli);
  const status = async (route: string, headers: Record<string, string>) =>
    (await fetch(`${url}/v1/${route}`, { method: 'POST', headers, body: '{}' })).status;
  for (const route of [...Object.keys(ROUTES), 'lease', 'spark/read']) {
    expect(await status(route, {})).toBe(401);
    expect(await status(route, { Authorization: `Bearer ${'x'.repeat(token.length)}` })).toBe(401);
  }
  const browser = { Authorization: `Bearer ${token}`, 'X-Cosmos-Gestures-Client': 'browser' };
  expect(await status('links/list', browser)).toBe(200);
  expect(await status('sandbox/connection', browser)).toBe(403);
  expect(await status('spark/read', browser)).toBe(403);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  if (process.platform !== 'win32') {
    expect(fs.statSync(path.join(cli.home, 'service.json')).mode & 0o777).toBe(0o600);
  }
});

it('ends after its last client is killed', async () => {
  const cli = newHome();
  const { client, pid } = await holdOpen(cli);
  expect(isRunning(pid)).toBe(true);
  client.kill('SIGKILL');
  await vi.waitUntil(() => !isRunning(pid), { timeout: 60_000 });
  expect(readAddress(cli.home)).toBeUndefined();
});

it("comes back after a kill with the sandbox's data, even if its port was taken", async () => {
  const cli = newHome();
  await cli.json('import', 'sandbox', 'kept', cli.file('kept.json', '{"id":"a"}'));
  const [{ endpoint }] = await cli.json('link', 'list');
  await cli.stopService('SIGKILL');
  const squatter = net.createServer().listen(Number(new URL(endpoint).port), '127.0.0.1');
  onTestFinished(() => void squatter.close());
  await once(squatter, 'listening');
  expect((await cli.json('preview', 'sandbox', 'kept')).items).toMatchObject([{ id: 'a' }]);
});

it("starts again from the samples when the sandbox's folder is deleted", async () => {
  const cli = newHome();
  await cli.json('import', 'sandbox', 'lost', cli.file('lost.json', '{"id":"a"}'));
  await cli.stopService();
  fs.rmSync(path.join(cli.home, 'sandbox'), { recursive: true });
  const containers: { name: string }[] = await cli.json('ls', 'sandbox');
  expect(containers.map(({ name }) => name)).toEqual(['events', 'orders', 'products', 'telemetry']);
});

it('is replaced if it is older than a client, and its other clients follow', async () => {
  const cli = newHome();
  const { client, pid } = await holdOpen(cli);
  const claim = (version: string) =>
    fs.writeFileSync(
      path.join(cli.home, 'service.json'),
      JSON.stringify({ ...readAddress(cli.home), version })
    );
  claim('99.0.0');
  await cli.json('link', 'list');
  expect(isRunning(pid)).toBe(true);
  claim('0.0.1');
  await cli.json('link', 'list');
  await vi.waitUntil(() => !isRunning(pid), { timeout: 60_000 });
  expect(readAddress(cli.home)?.version).toBe(VERSION);
  expect(client.exitCode).toBeNull();
});

it('starts with a damaged list of linked services, reports it and leaves it alone', async () => {
  const cli = newHome();
  const file = path.join(cli.home, 'links.json');
  const damaged = '{"version":1,"links":[{"name":"a"';
  fs.mkdirSync(cli.home);
  fs.writeFileSync(file, damaged);
  const definition = cli.file('a.json', '{"properties":{"type":"CosmosDb"}}');
  const result = await cli.run(['link', 'import', definition]);
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(`${file} is damaged`) });
  expect(fs.readFileSync(file, 'utf8')).toBe(damaged);
});
