import { expect, it } from 'vitest';

import { checkCells } from '../checks/check';
import { PLACEHOLDERS } from '../contract/links';
import type { LinkSummary } from '../contract/routes';
import { ENTRA_METHODS, type SignInSummary } from '../contract/signin';
import { whyUnavailable } from '../generate/availability';
import { generateCell, generateSetup } from '../generate/generate';
import { LANGUAGES, TARGET_IDS, type TargetId } from '../targets';
import { LINK, request } from '../testing/requests';

const IDS = { tenantId: 't-1', clientId: 'c-1' };
const CONNECTOR_TARGETS = ['spark', 'databricks', 'fabric'] as const;

function load(target: TargetId, changes: Partial<LinkSummary>): string {
  return generateCell(request({ target, link: { ...LINK, ...changes } })).source;
}

const signedIn = (target: TargetId, signIn: SignInSummary) => load(target, { signIn });

it.each([
  ['spark', 'os.environ["COSMOS_SHOP_CLIENT_SECRET"]'],
  ['databricks', 'dbutils.secrets.get("cosmos", "shop-client-secret")'],
  [
    'fabric',
    'notebookutils.credentials.getSecret("https://<vault>.vault.azure.net/", "shop-client-secret")'
  ]
] as const)("signs in as the linked service's principal on %s", (target, secret) => {
  const source = signedIn(target, { method: 'service-principal', ...IDS });
  expect(source).toContain('"spark.cosmos.auth.type", "ServicePrincipal"');
  expect(source).toContain('"spark.cosmos.account.tenantId", "t-1"');
  expect(source).toContain('"spark.cosmos.auth.aad.clientId", "c-1"');
  expect(source).toContain(`"spark.cosmos.auth.aad.clientSecret", ${secret}`);
  expect(source).not.toMatch(/accountKey|cannot sign in|Fill in/);
});

it.each(['spark', 'databricks'] as const)('signs in as a managed identity on %s', target => {
  const source = signedIn(target, { method: 'managed-identity', ...IDS });
  expect(source).toMatch(/"ManagedIdentity"[^]*"t-1"[^]*"c-1"/);
  expect(source).not.toMatch(/secret|accountKey/i);
});

it.each([
  ['spark', 'azure-cli', 'Apache Spark cannot sign in through the Azure CLI'],
  ['databricks', 'device-code', 'Databricks cannot sign in with a device code'],
  ['fabric', 'managed-identity', 'Microsoft Fabric cannot sign in as a managed identity']
] as const)('uses a service principal on %s for %s, and says so', (target, method, words) => {
  const source = signedIn(target, { method, ...IDS });
  expect(source).toContain(`# ${words}, so this uses a service principal.`);
  expect(source).toContain('# Fill in <client-id>.');
  expect(source).toMatch(/"ServicePrincipal"[^]*"t-1"[^]*"<client-id>"/);
});

it("reads a key from the linked service's own vault where the target can", () => {
  const signIn = { method: 'azure-cli', keyVaultSecret: 'https://v.test/secrets/the-key' } as const;
  expect(signedIn('fabric', signIn)).toContain(
    'accountKey", notebookutils.credentials.getSecret("https://v.test/", "the-key")'
  );
  expect(signedIn('databricks', signIn)).toContain('secrets.get("cosmos", "the-key")');
  expect(signedIn('spark', signIn)).toContain('Set it from the secret the-key of https://v.test/');
});

it.each(ENTRA_METHODS)('leaves %s to the linked service, where cells name one', method => {
  for (const target of ['local', 'synapse', 'synapse2'] as const) {
    expect(signedIn(target, { method, ...IDS })).toBe(load(target, {}));
  }
});

it.each(ENTRA_METHODS)('writes cells for %s in which the checks find no error', method => {
  for (const target of CONNECTOR_TARGETS) {
    const cells = [{ source: signedIn(target, { method }), language: 'python' as const }];
    expect(checkCells(cells, { target }).filter(({ severity }) => severity === 'error')).toEqual(
      []
    );
  }
});

it('says what to fill in for a linked service that lacks its endpoint', () => {
  const source = load('spark', { ...PLACEHOLDERS, needs: { endpoint: 'its endpoint' } });
  expect(source).toContain('# Fill in <account> and <database>.');
});

it.each(TARGET_IDS)('asks once for gateway mode behind a private endpoint on %s', target => {
  const link = { ...LINK, privateEndpoint: true } as const;
  const gateway = target === 'synapse2' ? /connection\.mode\W+Gateway/g : /useGatewayMode\W+true/g;
  const requests = (['load', 'table', 'write', 'read-stream', 'write-stream'] as const)
    .flatMap(gesture => LANGUAGES.map(language => request({ gesture, language, target, link })))
    .filter(each => !whyUnavailable(each));
  expect(requests.length).toBeGreaterThan(10);
  for (const each of requests) {
    const { source, warnings } = generateCell(each);
    // A cell that only names the catalog has its options from the set-up cell.
    const hasOptions = /linkedService|accountEndpoint/.test(source);
    const configured = hasOptions ? source : generateSetup(each)?.source;
    expect(configured?.match(gateway), source).toHaveLength(1);
    expect(warnings).toEqual([]);
  }
});

it('leaves gateway mode out of a cell that reads the analytical store', () => {
  const link = { ...LINK, privateEndpoint: true } as const;
  expect(generateCell(request({ link, store: {} })).source).not.toContain('Gateway');
});
