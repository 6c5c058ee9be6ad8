// Each way of signing in, through the real @azure/identity and against servers on loopback.
import fs from 'node:fs';
import path from 'node:path';
import tls from 'node:tls';

import type { RequestInfo } from '@azure/cosmos';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';

import type { SignInChoice } from '../../core/contract/signin';
import { startSandbox, type ISandbox } from '../../sandbox';
import type { Identity } from '../links/account';
import { authorization } from '../nosql/authorization';
import { keepToLoopback } from '../testing/confinement';
import { CLIENT_SECRET, FakeEntra, TENANT, USER_CODE, unknownResource } from '../testing/entra';
import { temporaryFolders } from '../testing/folders';
import { startFaultProxy, type IFaultProxy } from '../testing/proxy';
import { serviceIn } from '../testing/service';
import { forgetSecrets } from './secrets';

const newFolder = temporaryFolders();
const elsewhere = keepToLoopback();
const { call, post } = serviceIn(newFolder());
const entra = new FakeEntra();
const PRINCIPAL = {
  method: 'service-principal',
  tenantId: TENANT,
  clientId: 'app',
  clientSecret: CLIENT_SECRET
} as const;

let sandbox: ISandbox;
let keyless: IFaultProxy;
let name: string;

beforeAll(async () => {
  await entra.start();
  tls.setDefaultCACertificates([entra.certificate]);
  Object.entries(entra.environment(newFolder())).forEach(([variable, value]) =>
    vi.stubEnv(variable, value)
  );
  // So that no real `az` can be found.
  vi.stubEnv('PATH', newFolder());
  sandbox = await startSandbox({ folder: newFolder(), samples: false });
  keyless = await startFaultProxy(sandbox.endpoint);
  keyless.fault = entra.keysOff(sandbox.key);
  const connectionString = `AccountEndpoint=${sandbox.endpoint};AccountKey=${sandbox.key}`;
  await call('links/add', { name: 'key', connectionString, database: 'd' });
  await call('containers/create', { link: 'key', container: 'c', partitionKey: ['/id'] });
});

afterAll(async () => {
  entra.close();
  keyless.close();
  await sandbox.close();
  vi.unstubAllEnvs();
});

beforeEach(({ task }) => {
  name = task.id;
  entra.tokens.clear();
  forgetSecrets();
});

afterEach(() => expect(elsewhere).toEqual([]));

function link(signIn: SignInChoice, endpoint = keyless.endpoint) {
  return call('links/add', { name, endpoint, database: 'd', signIn });
}

async function writeAndRead() {
  const address = { link: name, container: 'c' };
  await call('items/upsert', { ...address, items: [{ id: name }] });
  const query = `SELECT VALUE c.id FROM c WHERE c.id = "${name}"`;
  expect((await call('items/preview', { ...address, query })).items).toEqual([name]);
  expect(await call('links/test', { name })).toEqual({ containers: 1 });
}

const signedIn = () => [...entra.tokens.values()].map(({ who }) => who);

function installAz(script: string): string {
  const file = path.join(process.env.PATH!, 'az');
  fs.writeFileSync(file, `#!/bin/sh\necho "$@" >> "$0.log"\n${script}\n`, { mode: 0o700 });
  fs.rmSync(`${file}.log`, { force: true });
  return `${file}.log`;
}

describe('a service principal', () => {
  it('signs in on first use, once, and keeps its secret to itself', async () => {
    const added = await link(PRINCIPAL);
    expect(added.signIn).toEqual({
      method: 'service-principal',
      tenantId: TENANT,
      clientId: 'app'
    });
    expect(signedIn()).toEqual([]);
    await writeAndRead();
    expect(signedIn()).toEqual(['principal app']);
  });

  it('says that its secret is wrong, and works once that alone is edited', async () => {
    await link({ ...PRINCIPAL, clientSecret: 'wrong' });
    await expect(call('links/test', { name })).rejects.toThrow(
      "failed: AADSTS7000215: Invalid client secret provided. Check the linked service's tenant id"
    );
    const reply = await post('links/test', JSON.stringify({ name }));
    expect(Object.keys((await reply.json()) as object)).toEqual(['code', 'message']);
    await call('links/edit', {
      name,
      signIn: { method: 'service-principal', clientSecret: CLIENT_SECRET }
    });
    await call('links/edit', { name, signIn: { method: 'service-principal', tenantId: TENANT } });
    await writeAndRead();
  });
});

it.each([
  [undefined, 'identity of the system'],
  ['mine', 'identity mine']
])('a managed identity signs in with the client id %s', async (clientId, who) => {
  await link({ method: 'managed-identity', clientId });
  await writeAndRead();
  expect(signedIn()).toEqual([who]);
});

describe.skipIf(process.platform === 'win32')('the Azure CLI', () => {
  it('is reported as missing, and then as signed out', async () => {
    await link({ method: 'azure-cli' });
    await expect(call('links/test', { name })).rejects.toThrow('Azure CLI could not be found');
    installAz(`echo "Please run 'az login' to setup account." >&2; exit 1`);
    await expect(call('links/test', { name })).rejects.toThrow("Please run 'az login'");
  });

  it('is run once, for a token of the tenant that opens this account alone', async () => {
    const reply = {
      accessToken: entra.issue('user', 'https://127.0.0.1'),
      expires_on: Math.floor(Date.now() / 1000) + 3600
    };
    const log = installAz(`echo '${JSON.stringify(reply)}'`);
    await link({ method: 'azure-cli', tenantId: TENANT });
    await writeAndRead();
    expect(fs.readFileSync(log, 'utf8')).toBe(
      `account get-access-token --output json --resource https://127.0.0.1 --tenant ${TENANT}\n`
    );
  });

  it('is asked again after the account refuses its token', async () => {
    const reply = (accessToken: string) =>
      `echo '${JSON.stringify({ accessToken, expires_on: 2 ** 32 })}'`;
    installAz(reply('of-another-tenant'));
    await link({ method: 'azure-cli' });
    await expect(call('links/test', { name })).rejects.toThrow("the account's own tenant");
    installAz(reply(entra.issue('user', 'https://127.0.0.1')));
    await writeAndRead();
  });
});

it('a device code is told to every request until the user answers', async () => {
  const prompt = `To sign in, open ${entra.origin}/device and enter the code ${USER_CODE}.`;
  await link({ method: 'device-code', tenantId: TENANT });
  await expect(call('links/test', { name })).rejects.toThrow(prompt);
  await expect(call('items/preview', { link: name, container: 'c' })).rejects.toThrow(prompt);
  const options = { 'spark.synapse.linkedService': name, 'spark.cosmos.container': 'c' };
  const cell = {
    format: 'cosmos.oltp',
    streaming: false,
    application: 'a',
    options,
    sparkConf: {}
  };
  expect(await (await post('spark/describe', JSON.stringify(cell))).text()).toContain(prompt);
  expect(await (await post('links/test', JSON.stringify({ name }))).json()).toEqual({
    code: 'unauthorized',
    message: `${prompt} Then try again.`,
    deviceCode: { url: `${entra.origin}/device`, code: USER_CODE }
  });
  entra.user = 'declines';
  await expect(call('links/await-sign-in', { code: USER_CODE })).rejects.toThrow(
    /declined.*Try again for a new code/
  );

  await expect(call('databases/list', { link: name })).rejects.toThrow(prompt);
  entra.user = 'accepts';
  await call('links/await-sign-in', { code: USER_CODE });
  await writeAndRead();
  expect(signedIn()).toEqual(['user']);
});

describe('the scope of a token', () => {
  const SHARED = 'https://cosmos.azure.com';
  const principal: Identity = { ...PRINCIPAL, kind: 'service-principal' };
  const cli: Identity = { kind: 'azure-cli' };
  const person = (): Identity => ({ kind: 'device-code', tenantId: TENANT, clientId: name });
  let accounts = 0;

  afterEach(() => {
    entra.unknown.clear();
    entra.refusesLate = false;
  });

  /** An account that the tenant has no scope for. It is never contacted. */
  function unknownAccount(domain = 'documents.azure.com'): string {
    const endpoint = `https://account${++accounts}.${domain}`;
    entra.unknown.add(endpoint);
    return endpoint;
  }

  async function scopeFor(signIn: Identity, endpoint: string): Promise<string | undefined> {
    const header = await authorization({ endpoint, signIn }).tokenProvider!({} as RequestInfo);
    return entra.tokens.get(header.split('sig=')[1]!)?.scope;
  }

  async function enterCode(signIn: Identity, endpoint: string): Promise<void> {
    await expect(scopeFor(signIn, endpoint)).rejects.toMatchObject({
      deviceCode: { code: USER_CODE }
    });
    entra.user = 'accepts';
    await call('links/await-sign-in', { code: USER_CODE });
  }

  /** An `az` that gives a token for one resource, and refuses others with this advice. */
  function installAzFor(resource: string, advice = ''): string {
    const reply = { accessToken: entra.issue('user', resource), expires_on: 2 ** 32 };
    return installAz(`[ "$6" = ${resource} ] && echo '${JSON.stringify(reply)}' && exit
      printf '%s\\n' "ERROR: ${unknownResource('$6')}" '${advice}' >&2; exit 1`);
  }

  it.each<Identity>([principal, { kind: 'managed-identity' }])(
    'is the shared one for $kind only if the tenant knows no other',
    async identity => {
      const known = 'https://known.documents.azure.com';
      expect(await scopeFor(identity, known)).toBe(known);
      expect(await scopeFor(identity, unknownAccount())).toBe(SHARED);
    }
  );

  it('is never the shared one for a host outside Azure', async () => {
    await expect(scopeFor(principal, unknownAccount('test'))).rejects.toThrow('AADSTS500011');
    expect(signedIn()).toEqual([]);
  });

  it('is the shared one if no device code is given for the account', async () => {
    const endpoint = unknownAccount();
    await enterCode(person(), endpoint);
    expect(await scopeFor(person(), endpoint)).toBe(SHARED);
  });

  it('is the shared one with the next device code, if the first is refused once entered', async () => {
    const endpoint = unknownAccount();
    entra.refusesLate = true;
    await expect(enterCode(person(), endpoint)).rejects.toThrow(/AADSTS500011.*for a new code/);
    await enterCode(person(), endpoint);
    expect(await scopeFor(person(), endpoint)).toBe(SHARED);
  });

  describe.skipIf(process.platform === 'win32')('from the Azure CLI', () => {
    it.each([
      'az login --scope https://account/.default',
      `az logout\naz login --tenant "${TENANT}" --scope "https://account/.default"`
    ])('is the shared one after the advice %j', async advice => {
      installAzFor(SHARED, advice);
      expect(await scopeFor(cli, unknownAccount())).toBe(SHARED);
    });

    it('is the shared one at once for Fabric', async () => {
      const log = installAzFor(SHARED);
      expect(await scopeFor(cli, unknownAccount('z12.sql.cosmos.fabric.microsoft.com'))).toBe(
        SHARED
      );
      expect(fs.readFileSync(log, 'utf8')).toBe(
        `account get-access-token --output json --resource ${SHARED}\n`
      );
    });

    it("is still the account's own after the user was signed out", async () => {
      const endpoint = 'https://signed-out.documents.azure.com';
      installAz(`echo "Please run 'az login' to setup account." >&2; exit 1`);
      await expect(scopeFor(cli, endpoint)).rejects.toThrow("Please run 'az login'");
      installAzFor(endpoint);
      expect(await scopeFor(cli, endpoint)).toBe(endpoint);
    });
  });
});

describe('a key in Key Vault', () => {
  const linkTo = (secret: string, clientId = 'app') =>
    link(
      { ...PRINCIPAL, clientId, keyVaultSecret: `${entra.origin}/secrets/${secret}` },
      sandbox.endpoint
    );

  it('can be a whole connection string', async () => {
    entra.secrets.set('whole', `AccountEndpoint=https://other/;AccountKey=${sandbox.key};`);
    await linkTo('whole');
    await writeAndRead();
  });

  it('is read again after it was rotated', async () => {
    entra.secrets.set('rotated', 'b2xk');
    await linkTo('rotated/0a1b');
    await expect(call('links/test', { name })).rejects.toThrow(/refused the key.*secrets\/rotated/);
    entra.secrets.set('rotated', sandbox.key);
    await writeAndRead();
  });

  it.each([
    ['absent', 'app', "was not found. Check the secret's URL"],
    ['whole', 'stranger', 'not authorized. Give the identity the role Key Vault Secrets User']
  ])('says why %s cannot be read by %s', async (secret, clientId, message) => {
    await linkTo(secret, clientId);
    await expect(call('links/test', { name })).rejects.toThrow(message);
  });
});

it.each<[string, SignInChoice, string?]>([
  ['needs a tenant id', { ...PRINCIPAL, tenantId: ' ' }],
  ['Only a service principal', { method: 'azure-cli', clientSecret: 's' }],
  ['only letters, digits', { method: 'azure-cli', tenantId: '--query x' }],
  [
    "a secret's identifier",
    { method: 'azure-cli', keyVaultSecret: 'https://vault.test/secrets/s' }
  ],
  ["a secret's identifier", { method: 'azure-cli', keyVaultSecret: 'https://127.0.0.1/keys/s' }],
  ['starts with https://', { method: 'azure-cli' }, 'http://account.test/']
])('refuses a choice: %s', async (message, signIn, endpoint) => {
  await expect(link(signIn, endpoint)).rejects.toThrow(message);
});
