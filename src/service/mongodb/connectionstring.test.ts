import { describe, expect, it } from 'vitest';

import { parseConnectionString } from '../apis';
import { urlWithSignIn } from './connectionstring';

const KEY = 'c2Vj/cmV0+a2V5==';
const OPTIONS = 'ssl=true&replicaSet=globaldb&retrywrites=false&maxIdleTimeMS=120000';

describe('a MongoDB connection string', () => {
  it("reads the portal's, with its three @ and a key that is not escaped", () => {
    const host = 'shop.mongo.cosmos.azure.com:10255';
    const account = parseConnectionString(
      `"mongodb://shop:${KEY}@${host}/?${OPTIONS}&appName=@shop@"`
    );
    expect(account).toEqual({
      api: 'mongodb',
      endpoint: `mongodb://${host}/?${OPTIONS}&appName=%40shop%40`,
      signIn: { kind: 'password', user: 'shop', password: KEY }
    });
    expect(urlWithSignIn(account.endpoint, account.signIn)).toContain(
      `://shop:c2Vj%2FcmV0%2Ba2V5%3D%3D@${host}/?`
    );
  });

  it('gives a Cosmos DB host TLS, and no retryable writes', () => {
    expect(parseConnectionString('mongodb://a:k@a.mongo.cosmos.azure.com:10255').endpoint).toBe(
      'mongodb://a.mongo.cosmos.azure.com:10255/?retrywrites=false&ssl=true'
    );
  });

  it.each([
    ['mongodb://localhost', 'mongodb://localhost/', undefined],
    ['mongodb://u:p%40ss@a:1,[::1]:2/shop', 'mongodb://a:1,[::1]:2/?authSource=shop', 'shop'],
    ['mongodb://u:p@ss@a/shop?authSource=admin', 'mongodb://a/?authSource=admin', 'shop'],
    ['mongodb+srv://u:p@cluster.example/shop', 'mongodb+srv://cluster.example/', 'shop']
  ])('takes %s for a plain server', (text, endpoint, database) => {
    expect(parseConnectionString(text)).toMatchObject({ endpoint, database, isPlainServer: true });
  });

  it.each([
    ['mongodb://user:hunter2', /no MongoDB URL/],
    ['mongodb://user:hunter2@', /no MongoDB URL/],
    ['mongodb://user:hunter2@host:99999/', /no MongoDB URL/],
    ['mongodb://hunter2@host/', /both a user and a password/],
    ['mongodb://user:hunter2@host/?tlsInsecure=true', /always verified/],
    ['mongodb://user:hunter2@host/?tlsAllowInvalidCertificates=true', /always verified/],
    ['mongodb://user:hunter2@host/?sslInvalidHostNameAllowed=true', /always verified/],
    ['mongodb://host/?tlsCertificateKeyFilePassword=hunter2', /another secret/],
    ['mongodb://host/?authMechanism=MONGODB-AWS', /another mechanism/]
  ])('refuses %s, and repeats none of it', (text, message) => {
    expect(() => parseConnectionString(text)).toThrow(message);
    expect(() => parseConnectionString(text)).not.toThrow(/hunter2/);
  });
});
