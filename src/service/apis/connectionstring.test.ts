import { expect, it } from 'vitest';

import { parseConnectionString } from '.';
import { chooseAccount } from './choice';
import { linkFromDefinition } from './definition';

const ENDPOINT = 'https://shop.documents.azure.com:443/';
const KEY = 'czNjcmV0+/==';

it.each([
  `AccountEndpoint=${ENDPOINT};AccountKey=${KEY};`,
  `accountkey=${KEY};ACCOUNTENDPOINT=${ENDPOINT}`,
  `  "AccountEndpoint = ${ENDPOINT} ; AccountKey = ${KEY} ;"\r\n`,
  `AccountEndpoint='${ENDPOINT.slice(0, -1)}';\nAccountKey="${KEY}"`
])('reads %j', text => {
  expect(parseConnectionString(text)).toEqual({
    api: 'nosql',
    endpoint: ENDPOINT,
    signIn: { kind: 'key', key: KEY }
  });
});

it('reads the database', () => {
  const text = `AccountEndpoint=${ENDPOINT};AccountKey=${KEY};Database=my db`;
  expect(parseConnectionString(text).database).toBe('my db');
});

it.each([
  [KEY, 'no AccountEndpoint'],
  [`AccountEndpoint=${ENDPOINT}`, 'no AccountKey'],
  [`AccountEndpoint=${ENDPOINT}AccountKey=${KEY}`, 'must be a URL'],
  [`AccountEndpoint=https://u:${KEY}@shop/;AccountKey=${KEY}`, 'must be a URL'],
  [`AccountEndpoint=shop;AccountKey=${KEY}`, 'must be a URL']
])('says what is wrong with %j, without the key', (text, cause) => {
  expect(() => parseConnectionString(text)).toThrow(cause);
  expect(() => parseConnectionString(text)).not.toThrow('czNjcmV0');
});

const at = (host: string) => `AccountEndpoint=https://shop.${host}:443/;AccountKey=${KEY};`;

it.each([
  [at('cassandra.cosmos.azure.com'), /Cassandra account.*HostName=/],
  [`AccountEndpoint=shop.cassandra.cosmosdb.azure.com;Password=${KEY}`, /Cassandra account/],
  [at('mongo.cosmos.azure.com'), /MongoDB account.*mongodb:\/\//],
  [`${at('documents.azure.com')}ApiKind=MongoDB`, /MongoDB account/],
  [`${at('documents.azure.com')}ApiKind=Gremlin;`, /Gremlin account.*read as NoSQL items/],
  [at('gremlin.cosmos.azure.com'), /Gremlin account/],
  [`AccountName=shop;AccountKey=${KEY};TableEndpoint=https://shop.test/;`, /Table API.*import/],
  [`AccountEndpoint=${ENDPOINT};AccountKey=<your-primary-key>;`, /<your-primary-key>/],
  [`AccountEndpoint=${ENDPOINT};AccountKey={key}`, /placeholder <key>/],
  [`AccountEndpoint=${ENDPOINT};AccountKey=<czNjcmV0>`, /a placeholder between/],
  ['mongodb+srv://shop:<password>@shop.test/', /placeholder <password>/],
  ['mongodb://shop:%3Cdb_password%3E@shop.test/', /placeholder <db_password>/],
  ['cassandra://shop:<password>@shop.test', /placeholder <password>/],
  ['HostName=shop.test;Username=shop;Password=<password>;Port=10350', /placeholder <password>/]
])('says what %j is, pasted or imported, and repeats none of it', (text, message) => {
  const imported = (api: 'nosql' | 'mongodb') => () =>
    linkFromDefinition({
      name: 'a',
      api,
      typeProperties: { connectionString: text },
      parameters: {},
      vaults: {}
    });
  for (const read of [() => parseConnectionString(text), imported('nosql'), imported('mongodb')]) {
    expect(read).toThrow(message);
    expect(read).not.toThrow(/shop|czNjcmV0/);
  }
});

it.each([
  `AccountEndpoint=https://mongo.documents.azure.com:443/;AccountKey=${KEY};ApiKind=Sql`,
  `AccountEndpoint=${ENDPOINT};AccountKey=${KEY};Database=<database>`,
  'HostName=db.test;Username=u;Password=a<b>c',
  'mongodb://u:%3Cx9%3E@[::1]:1/'
])('takes %j as it is', text => {
  expect(parseConnectionString(text).signIn.kind).toMatch(/key|password/);
});

it("refuses another API's host as an endpoint too", () => {
  const endpoint = 'https://shop.mongo.cosmos.azure.com:443/';
  expect(() => chooseAccount({ endpoint, signIn: { method: 'azure-cli' } })).toThrow('MongoDB');
});
