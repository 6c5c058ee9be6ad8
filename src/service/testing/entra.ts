// Entra ID, Key Vault and an account with keys turned off, all on loopback.
import { createHmac, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import type http from 'node:http';
import https from 'node:https';
import path from 'node:path';
import { text } from 'node:stream/consumers';

import { listen, makeCertificate } from './loopback';
import { answer, type Fault } from './proxy';

export const TENANT = '11111111-2222-3333-4444-555555555555';
export const CLIENT_SECRET = 'planted~client.secret';
export const USER_CODE = 'ABCD1234';
const IDENTITY_HEADER = 'identity-header';

export function unknownResource(resource: string): string {
  return `AADSTS500011: The resource principal named ${resource} was not found in the tenant. Trace ID: 1`;
}

function resourceOf(form: URLSearchParams): string {
  return /(\S+)\/\.default/.exec(form.get('scope') ?? '')?.[1] ?? '';
}

export class FakeEntra {
  /** To whom and for what each token was given. */
  readonly tokens = new Map<string, { who: string; scope: string }>();
  readonly secrets = new Map<string, string>();
  /** What the user has done with the device code. */
  user: 'waits' | 'accepts' | 'declines' = 'waits';
  /** Resources that the tenant does not know. */
  readonly unknown = new Set<string>();
  /** Whether a device code is given for such a resource, which is then refused once it is entered. */
  refusesLate = false;
  origin = '';
  certificate = '';

  async start(): Promise<this> {
    const pair = await makeCertificate();
    this._server = https.createServer(
      pair,
      (request, response) => void this._serve(request, response)
    );
    this.origin = `https://${await listen(this._server)}`;
    this.certificate = pair.cert;
    return this;
  }

  /** Sends every credential here. With these set, a managed identity asks no metadata address. */
  environment(folder: string): Record<string, string> {
    const certificateFile = path.join(folder, 'entra.pem');
    fs.writeFileSync(certificateFile, this.certificate);
    return {
      NODE_EXTRA_CA_CERTS: certificateFile,
      AZURE_AUTHORITY_HOST: this.origin,
      IDENTITY_ENDPOINT: `${this.origin}/identity`,
      IDENTITY_HEADER
    };
  }

  issue(who: string, scope: string): string {
    const token = `token-${randomUUID()}`;
    this.tokens.set(token, { who, scope });
    return token;
  }

  /** For a proxy before the sandbox: refuses keys, and signs anew what comes with our tokens. */
  keysOff(key: string): Fault {
    return ({ headers, method = '', url = '' }, response) => {
      const [, token] =
        /^type=aad&ver=1\.0&sig=(.*)/.exec(decodeURIComponent(headers.authorization ?? '')) ?? [];
      if (this.tokens.get(token ?? '')?.scope !== 'https://127.0.0.1') {
        const message = token
          ? 'Provided AAD token was issued by an authority which is not trusted.'
          : 'Local Authorization is disabled. Use an AAD token to authorize all requests.';
        return answer(response, 401, { code: 'Unauthorized', message });
      }
      const segments = url.split('/').filter(Boolean).map(decodeURIComponent);
      const isFeed = segments.length % 2 === 1;
      const type = segments.at(isFeed ? -1 : -2) ?? '';
      const link = (isFeed ? segments.slice(0, -1) : segments).join('/');
      const date = String(headers['x-ms-date']).toLowerCase();
      const signature = createHmac('sha256', Buffer.from(key, 'base64'))
        .update(`${method.toLowerCase()}\n${type}\n${link}\n${date}\n\n`)
        .digest('base64');
      headers.authorization = encodeURIComponent(`type=master&ver=1.0&sig=${signature}`);
      return false;
    };
  }

  close(): void {
    this._server?.close().closeAllConnections();
  }

  private async _serve(request: http.IncomingMessage, response: http.ServerResponse) {
    const { pathname, searchParams } = new URL(request.url ?? '', this.origin);
    const form = new URLSearchParams(await text(request));
    const base = `${this.origin}/${TENANT}`;
    if (pathname.endsWith('/openid-configuration')) {
      return answer(response, 200, {
        issuer: `${base}/v2.0`,
        authorization_endpoint: `${base}/oauth2/v2.0/authorize`,
        token_endpoint: `${base}/oauth2/v2.0/token`,
        jwks_uri: `${base}/keys`
      });
    }
    if (pathname === '/device') {
      this.user = 'accepts';
      return answer(response, 200, 'You have signed in.');
    }
    const resource = searchParams.get('resource') ?? resourceOf(form);
    const isEarly =
      pathname.endsWith('/devicecode') || (form.has('device_code') && this.user === 'waits');
    if (this.unknown.has(resource) && !(isEarly && this.refusesLate)) {
      return answer(response, 400, {
        error: 'invalid_resource',
        error_description: unknownResource(resource)
      });
    }
    if (pathname.endsWith('/devicecode')) {
      this.user = 'waits';
      const prompt = { user_code: USER_CODE, verification_uri: `${this.origin}/device` };
      return answer(response, 200, {
        ...prompt,
        device_code: 'd',
        expires_in: 900,
        interval: 0.05
      });
    }
    if (pathname.endsWith('/token')) {
      return answer(response, ...this._token(form));
    }
    if (pathname === '/identity' && request.headers['x-identity-header'] === IDENTITY_HEADER) {
      const who = `identity ${searchParams.get('client_id') ?? 'of the system'}`;
      const token = this.issue(who, resource);
      return answer(response, 200, {
        access_token: token,
        expires_on: Math.floor(Date.now() / 1000) + 3600
      });
    }
    const bearer = this.tokens.get(request.headers.authorization?.replace('Bearer ', '') ?? '');
    if (bearer?.scope !== 'https://vault.azure.net' || bearer.who.includes('stranger')) {
      return answer(response, 403, {
        error: { message: 'Caller is not authorized.\r\nCaller: x' }
      });
    }
    const value = this.secrets.get(pathname.split('/')[2] ?? '');
    return value === undefined
      ? answer(response, 404, { error: { message: 'The secret was not found.' } })
      : answer(response, 200, { value });
  }

  private _token(form: URLSearchParams): [number, object] {
    const scope = resourceOf(form);
    const refusal = (error: string, description: string): [number, object] => [
      400,
      { error, error_description: description }
    ];
    const grant = (who: string) => ({
      token_type: 'Bearer',
      expires_in: 3600,
      access_token: this.issue(who, scope)
    });
    if (form.get('grant_type') === 'client_credentials') {
      return form.get('client_secret') === CLIENT_SECRET
        ? [200, grant(`principal ${form.get('client_id') ?? ''}`)]
        : refusal('invalid_client', 'AADSTS7000215: Invalid client secret provided. Trace ID: 1');
    }
    if (this.user !== 'accepts') {
      return this.user === 'waits'
        ? refusal('authorization_pending', 'AADSTS70016: Pending.')
        : refusal('authorization_declined', 'AADSTS65004: User declined.');
    }
    const encode = (value: object) => Buffer.from(JSON.stringify(value)).toString('base64url');
    const claims = {
      oid: 'user',
      sub: 'user',
      tid: TENANT,
      preferred_username: 'user@example.test'
    };
    const account = {
      id_token: `${encode({})}.${encode(claims)}.x`,
      client_info: encode({ uid: 'user', utid: TENANT })
    };
    return [200, { ...grant('user'), ...account, refresh_token: 'r', scope: form.get('scope') }];
  }

  private _server?: https.Server;
}
