import { expect, it } from 'vitest';

import { parseConnectionString } from '../apis';

const KEY = 'czNjcmV0+/==';

it("takes the portal's form for Cosmos DB, whatever the host", () => {
  expect(
    parseConnectionString(`HostName=db.test;Username=acme;Password=${KEY};Port=10350`)
  ).toEqual({
    api: 'cassandra',
    endpoint: 'cassandra://acme@db.test:10350/?ssl=true',
    signIn: { kind: 'password', user: 'acme', password: KEY }
  });
});

it.each([
  [
    'cassandra://db.test',
    { endpoint: 'cassandra://db.test:9042/', isPlainServer: true, signIn: { kind: 'none' } }
  ],
  [
    'cassandra://u:p%2Fq@[::1]:1/Shop?ssl=true',
    { endpoint: 'cassandra://u@[::1]:1/?ssl=true', database: 'Shop', signIn: { password: 'p/q' } }
  ],
  [
    'cassandra://a:k@a.cassandra.cosmos.azure.com',
    { endpoint: 'cassandra://a@a.cassandra.cosmos.azure.com:10350/?ssl=true' }
  ]
])('reads %s', (text, account) => {
  expect(parseConnectionString(text)).toMatchObject(account);
});

it.each([
  [`HostName=db.test;Password=${KEY}`, 'no Username'],
  [`HostName=db.test Password=${KEY};Username=u;Password=p`, "host's name alone"],
  [`HostName=db.test;Username=u;Password=p;Port=${KEY}`, 'Port must be'],
  [`cassandra://u:${KEY}@db.test`, 'cannot be read'],
  ['cassandra://czNjcmV0@db.test', 'both a user and a password'],
  ['cassandra://db.test?password=czNjcmV0', 'no parameter but']
])('says what is wrong with %j, without the key', (text, cause) => {
  expect(() => parseConnectionString(text)).toThrow(cause);
  expect(() => parseConnectionString(text)).not.toThrow('czNjcmV0');
});
