// Importing the linked services of Synapse and Data Factory, from the file to the stored link.
import { beforeEach, expect, it } from 'vitest';

import { importLinks, type ILinkFile } from '../../core/importing/links';
import { fileOf } from '../../core/testing/files';
import { keepToLoopback } from '../testing/confinement';
import { temporaryFolders } from '../testing/folders';
import { serviceIn } from '../testing/service';

const newFolder = temporaryFolders();
const elsewhere = keepToLoopback();

const KEY = 'cGxhbnRlZA==';
const ENDPOINT = 'https://shop.test:443/';
const KEYLESS = `AccountEndpoint=${ENDPOINT};Database=retail`;
const WHOLE = `${KEYLESS};AccountKey=${KEY}`;
const MONGO = `mongodb://shop:${KEY}@shop.test:10255/?ssl=true&appName=@shop@`;
const APART = { accountEndpoint: ENDPOINT, database: 'retail' };
const PRINCIPAL = { ...APART, servicePrincipalId: 'app', tenant: 't' };

const secure = (value: string) => ({ type: 'SecureString', value });
const inVault = {
  type: 'AzureKeyVaultSecret',
  store: { referenceName: 'Vault', type: 'LinkedServiceReference' },
  secretName: 'shop-key'
};
const definition = (typeProperties: object, more: object = {}) => ({
  name: 'shop',
  properties: { type: 'CosmosDb', typeProperties, annotations: [], connectVia: {}, ...more }
});
const json = (content: unknown, name = 'shop.json') =>
  fileOf(name, JSON.stringify(content, undefined, 2));
const SHOP = definition({ connectionString: WHOLE });

let service: ReturnType<typeof serviceIn>;
const run = (files: ILinkFile[], replace?: boolean) =>
  importLinks(files, { call: service.call, replace });
const stored = () => service.context.links.get('shop');

beforeEach(() => {
  service = serviceIn(newFolder());
  return () => expect(elsewhere).toEqual([]);
});

const COMPLETE = {
  name: 'shop',
  api: 'nosql',
  endpoint: ENDPOINT,
  database: 'retail',
  readOnly: false,
  signIn: { kind: 'key', key: KEY }
};

it.each([
  ['a string', SHOP],
  ['a secure string', definition({ connectionString: secure(WHOLE) })],
  ['a key beside the string', definition({ connectionString: KEYLESS, accountKey: secure(KEY) })],
  ['an endpoint and a key', definition({ ...APART, accountKey: secure(KEY) })],
  [
    'an untidy string',
    definition({
      connectionString: ` "accountkey = ${KEY}; DATABASE=retail ;Account Endpoint=${ENDPOINT}" `
    })
  ],
  [
    "a parameter's default",
    definition(
      { connectionString: WHOLE.replace('retail', '@{linkedService().db}') },
      { parameters: { db: { type: 'String', defaultValue: 'retail' } } }
    )
  ],
  ['an untidy type', definition({ connectionString: WHOLE }, { type: ' cosmosDB ' })],
  ['an array', [SHOP]],
  ['a REST reply', { value: [SHOP] }],
  ['a Documents wrapper', { _rid: 'x', Documents: [{ ...SHOP, _etag: 'e' }] }],
  [
    'a template',
    { resources: [{ ...SHOP, name: "[concat(parameters('factoryName'), '/shop')]" }] }
  ],
  [
    "the Azure CLI's output",
    { name: 'shop', properties: { type: 'CosmosDb', connectionString: WHOLE } }
  ],
  ['a file that has the name', { properties: SHOP.properties }]
])('imports %s', async (_, content) => {
  const result = await run([json(content)]);
  expect(stored()).toEqual(COMPLETE);
  expect(JSON.stringify(result)).not.toContain(KEY);
});

it.each([
  ['a mark and CRLF', (text: string) => `\uFEFF\r\n${text.replaceAll('\n', '\r\n')}\r\n`],
  ['UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')]
])('reads a file with %s', async (_, save) => {
  await run([fileOf('shop.json', save(JSON.stringify(SHOP, undefined, 2)))]);
  expect(stored()).toEqual(COMPLETE);
});

it('imports a service principal, gateway mode and MongoDB', async () => {
  const mongo = { connectionString: secure(MONGO), database: 'd', isServerVersionAbove32: 'true' };
  const result = await run([
    json(
      definition({
        ...PRINCIPAL,
        servicePrincipalCredential: secure('s'),
        connectionMode: 'Gateway'
      })
    ),
    json({ ...definition(mongo, { type: 'CosmosDbMongoDbApi' }), name: 'mongo' })
  ]);
  expect(stored()).toEqual({
    ...COMPLETE,
    signIn: { kind: 'service-principal', tenantId: 't', clientId: 'app', clientSecret: 's' },
    privateEndpoint: true
  });
  expect(result.failures).toEqual([]);
  expect(service.context.links.get('mongo')).toMatchObject({
    api: 'mongodb',
    database: 'd',
    signIn: { user: 'shop', password: KEY }
  });
  expect(JSON.stringify(result)).not.toContain(KEY);
});

it.each<[object, Record<string, string>, string?]>([
  [
    { connectionString: KEYLESS, accountKey: inVault },
    { signIn: 'key, which is in the secret "shop-key" of the Key Vault "Vault"' }
  ],
  [
    { connectionString: inVault },
    { endpoint: 'shop-key', database: 'shop-key', signIn: 'shop-key' }
  ],
  [{ connectionString: KEYLESS, encryptedCredential: 'ew0K' }, { signIn: 'its key' }],
  [{ connectionString: `${KEYLESS};AccountKey=**********` }, { signIn: 'masked' }],
  [
    { connectionString: secure('**********') },
    { endpoint: 'masked', database: 'masked', signIn: 'masked' }
  ],
  [
    { connectionString: "[parameters('shop_string')]" },
    { endpoint: 'parameter shop_string', database: 'shop_string', signIn: 'shop_string' }
  ],
  [
    { connectionString: WHOLE.replace('shop', '@{linkedService().account}') },
    { endpoint: 'the parameter account' }
  ],
  [{ connectionString: WHOLE, database: '@linkedService().db' }, { database: 'the parameter db' }],
  [APART, { signIn: 'managed identity' }],
  [{ ...APART, credential: { referenceName: 'c' } }, { signIn: "workspace's credentials" }],
  [{ ...PRINCIPAL, servicePrincipalCredential: inVault }, { signIn: 'client secret, which is in' }],
  [
    { ...PRINCIPAL, servicePrincipalCredentialType: 'ServicePrincipalCert' },
    { signIn: 'certificate' }
  ],
  [
    { connectionString: inVault, database: 'd' },
    { signIn: 'its connection string' },
    'CosmosDbMongoDbApi'
  ],
  [
    { connectionString: MONGO.replace(KEY, '****'), database: 'd' },
    { signIn: 'masked' },
    'CosmosDbMongoDbApi'
  ]
])('keeps %j, and says what it needs', async (typeProperties, needs, type = 'CosmosDb') => {
  const { imported } = await run([json(definition(typeProperties, { type }))]);
  const expected = Object.entries(needs).map(([part, words]) => [
    part,
    expect.stringContaining(words)
  ]);
  expect(imported[0]?.needs).toEqual(Object.fromEntries(expected));
  await expect(service.call('links/test', { name: 'shop' })).rejects.toThrow('"shop" still needs');
});

it('does not pass over a slip in the type as another type', async () => {
  const { failures } = await run([json(definition({}, { type: 'CosmosDb.' }))]);
  expect(failures).toEqual([
    'shop.json, line 1: there is no type "CosmosDb.". Did you mean "CosmosDb"?'
  ]);
});

it('completes a linked service a part at a time', async () => {
  await run([json(definition({ connectionString: inVault }))]);
  const edit = async (changes: object) =>
    Object.keys((await service.call('links/edit', { name: 'shop', ...changes })).needs ?? {});
  expect(await edit({ database: 'retail' })).toEqual(['endpoint', 'signIn']);
  expect(await edit({ endpoint: ENDPOINT })).toEqual(['signIn']);
  expect(await edit({ connectionString: WHOLE })).toEqual([]);
  expect(stored()).toEqual(COMPLETE);
});

it('takes a folder: it counts other files, finds the vault, and goes on after a fault', async () => {
  const vault = {
    name: 'Vault',
    properties: { type: 'AzureKeyVault', typeProperties: { baseUrl: 'https://vault.test/' } }
  };
  const files = [
    fileOf('broken.json', `{\n"type": "CosmosDb",\n"connectionString": "${WHOLE}" "x": 1}`),
    json(
      definition({ connectionString: KEYLESS, accountKey: { ...inVault, secretVersion: 'v1' } })
    ),
    json(
      { ...definition({ connectionString: `AccountEndpoint=shop ${KEY}` }), name: 'odd' },
      'odd.json'
    ),
    json(vault, 'vault.json'),
    json({ name: 'items', properties: { type: 'CosmosDbSqlApiCollection' } }, 'dataset.json'),
    fileOf('data.json', '{"id":1}\n{"id":2}'),
    fileOf('logo.png', Buffer.from([0x89, 0xff]))
  ];
  const { imported, skipped, failures } = await run(
    files.map(file => ({ ...file, isInFolder: true }))
  );
  expect(imported).toMatchObject([
    { name: 'shop', signIn: { keyVaultSecret: 'https://vault.test/secrets/shop-key/v1' } }
  ]);
  expect(skipped).toBe(4);
  expect(failures).toEqual([
    'broken.json, line 3: this is not valid JSON (comma expected).',
    expect.stringMatching(/^odd.json, line 1: "odd" was not imported. The account's endpoint must/)
  ]);
  expect(failures.join()).not.toContain(KEY);
});

it('replaces a linked service only when told to, and leaves it read-only', async () => {
  await run([json(SHOP)]);
  await service.call('links/edit', { name: 'shop', readOnly: true });
  expect(await run([json(SHOP)])).toMatchObject({
    imported: [],
    unchanged: ['shop'],
    failures: []
  });
  const other = json(definition({ connectionString: WHOLE, database: 'other' }));
  expect((await run([other])).failures).toEqual([expect.stringContaining('--replace')]);
  expect(stored().database).toBe('retail');
  await run([other], true);
  expect(stored()).toMatchObject({ database: 'other', readOnly: true });
});
