// How HTTP requests leave this machine: directly, or through the proxy that the environment names.
import http from 'node:http';
import https from 'node:https';

import { createDefaultHttpClient, type HttpClient } from '@azure/core-rest-pipeline';

import { GesturesError, messageOf } from '../../core/common/errors';

const CERTIFICATE_FAULT = /CERT|^UNABLE_TO_VERIFY_LEAF_SIGNATURE$/;
const NO_CONNECTION = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'EHOSTUNREACH', 'ENETUNREACH'];

const agents = new Map<string, http.Agent>();

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost\.?|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** The proxy for a URL. `NO_PROXY` names a host with all below it, as it does for curl. */
export function proxyFor(url: URL, environment = process.env): URL | undefined {
  const variable = (...names: string[]) =>
    names
      .flatMap(name => [environment[name.toLowerCase()], environment[name]])
      .find(value => value?.trim())
      ?.trim();
  const isExempt = (entry: string) => {
    const name = entry.replace(/^\*?\./, '');
    const port = url.port || (url.protocol === 'https:' ? '443' : '80');
    const matches = (host: string) => `.${host}`.endsWith(`.${name}`);
    return entry === '*' || [url.hostname, `${url.hostname}:${port}`].some(matches);
  };
  const proxy = variable(url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY', 'ALL_PROXY');
  const exemptions =
    variable('NO_PROXY')
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  // A link-local address, which a managed identity asks, means something else to a proxy.
  const isNear = isLoopback(url) || /^169\.254(\.\d+){2}$/.test(url.hostname);
  if (!proxy || isNear || exemptions.some(isExempt)) {
    return undefined;
  }
  const parsed = URL.parse(proxy.includes('://') ? proxy : `http://${proxy}`);
  if (!parsed || !/^https?:$/.test(parsed.protocol)) {
    throw new GesturesError(
      'unreachable',
      'The proxy in HTTPS_PROXY, HTTP_PROXY or ALL_PROXY must be a URL such as http://proxy:8080.'
    );
  }
  return parsed;
}

/** A client that honours the proxy variables, and explains a failure of a proxy or a certificate. */
export function createNetworkClient(): HttpClient {
  const client = createDefaultHttpClient();
  return {
    async sendRequest(request) {
      const url = new URL(request.url);
      const proxy = proxyFor(url);
      request.agent = agentFor(url, proxy);
      try {
        return await client.sendRequest(request);
      } catch (error) {
        throw explain(error, url, proxy);
      }
    }
  };
}

function agentFor({ protocol }: URL, proxy: URL | undefined): http.Agent {
  const key = `${protocol}${proxy?.href ?? ''}`;
  const proxyEnv = proxy && { HTTP_PROXY: proxy.href, HTTPS_PROXY: proxy.href };
  const { Agent } = protocol === 'https:' ? https : http;
  const agent = agents.get(key) ?? new Agent({ keepAlive: true, proxyEnv });
  agents.set(key, agent);
  return agent;
}

function explain(error: unknown, { host }: URL, proxy: URL | undefined): unknown {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  if (CERTIFICATE_FAULT.test(code)) {
    return new GesturesError(
      'unreachable',
      `The certificate of ${host} is not trusted (${messageOf(error).replace(/;.*/s, '')}). Check the endpoint. If your network inspects TLS, set NODE_EXTRA_CA_CERTS to its root certificate's file, and restart JupyterLab.`
    );
  }
  if (!proxy || (code !== 'ERR_PROXY_TUNNEL' && !NO_CONNECTION.includes(code))) {
    return error;
  }
  // Node's own message holds the proxy's password.
  const status = /HTTP\/[\d.]+ (\d{3})/.exec(messageOf(error))?.[1];
  const problem =
    status === '407'
      ? 'wants a user name and password. Put the right ones in its URL'
      : code === 'ERR_PROXY_TUNNEL'
        ? `did not connect to ${host}${status ? ` (status ${status})` : ''}. Check the endpoint, or add its host to NO_PROXY`
        : 'cannot be reached. Check HTTPS_PROXY';
  return new GesturesError('unreachable', `The proxy at ${proxy.host} ${problem}.`);
}
