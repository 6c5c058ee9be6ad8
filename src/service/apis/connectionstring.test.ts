import { expect, it } from 'vitest';

import { parseConnectionString } from '.';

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
