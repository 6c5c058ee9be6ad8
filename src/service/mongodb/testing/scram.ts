import { createHash, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';

import { Binary, type Document } from 'mongodb';

import type { Interceptor } from './cosmosproxy';

const ITERATIONS = 4096;
const REFUSED = { ok: 0, code: 18, errmsg: 'Authentication failed.' };

/** The server's side of SCRAM (RFC 5802) for one user, which FerretDB's library cannot play. */
export function scramUser(user: string, password: string): Interceptor {
  const salt = randomBytes(16);
  const conversations: { hash: string; transcript: string }[] = [];
  const textOf = (command: Document) => (command.payload as Binary).toString('utf8');
  const payload = (text: string) => new Binary(Buffer.from(text));

  const start = (command: Document): Document => {
    const [, opening, name, nonce] = /^n,,(n=(.*),r=(.*))$/.exec(textOf(command)) ?? [];
    const challenge = `r=${nonce}server,s=${salt.toString('base64')},i=${ITERATIONS}`;
    const hash = command.mechanism === 'SCRAM-SHA-1' ? 'sha1' : 'sha256';
    const conversationId = conversations.push({ hash, transcript: `${opening},${challenge}` });
    return name === user
      ? { ok: 1, conversationId, done: false, payload: payload(challenge) }
      : REFUSED;
  };

  const finish = (command: Document): Document => {
    const { hash, transcript } = conversations[command.conversationId - 1]!;
    const [answer, proof = ''] = textOf(command).split(',p=');
    const digest = (data: Uint8Array) => createHash(hash).update(data).digest();
    const hmac = (key: Buffer, text: string) => createHmac(hash, key).update(text).digest();
    // With SHA-1, MongoDB hashes the password once more.
    const secret =
      hash === 'sha1'
        ? createHash('md5').update(`${user}:mongo:${password}`).digest('hex')
        : password;
    const salted = pbkdf2Sync(secret, salt, ITERATIONS, hash === 'sha1' ? 20 : 32, hash);
    const storedKey = digest(hmac(salted, 'Client Key'));
    const signature = hmac(storedKey, `${transcript},${answer}`);
    const clientKey = Buffer.from(proof, 'base64').map((byte, at) => byte ^ signature[at]!);
    const verifier = hmac(hmac(salted, 'Server Key'), `${transcript},${answer}`);
    return digest(clientKey).equals(storedKey)
      ? { ok: 1, done: true, payload: payload(`v=${verifier.toString('base64')}`) }
      : REFUSED;
  };

  return command =>
    command.saslStart ? start(command) : command.saslContinue ? finish(command) : undefined;
}
