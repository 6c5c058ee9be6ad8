import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

import { GesturesError, deviceCodeOf } from '../../core/common/errors';
import { parseJson, stringifyJson } from '../../core/common/json';
import {
  ROUTES,
  errorReply,
  type ReplyOf,
  type RequestOf,
  type RouteName
} from '../../core/contract/routes';
import { isOlder } from '../../service/common/version';
import { readAddress, type ServiceAddress } from '../../service/home/address';
import { homeFolder } from './environment';
import { printNote } from './output';

const START_TIMEOUT_MS = 60_000;
const LEASE_TIMEOUT_MS = 10_000;

/** A hold on the home's service, which is started if need be. */
export class Connection implements Disposable {
  /** @param forSandbox Whether a service that this starts leaves its stores at rest. */
  static async open({ forSandbox = false } = {}): Promise<Connection> {
    const home = homeFolder();
    const deadline = Date.now() + START_TIMEOUT_MS;
    const log = path.join(home, 'service.log');
    let child: ChildProcess | undefined;
    while (Date.now() < deadline) {
      const address = readAddress(home);
      const lease = address && (await takeLease(address));
      if (lease) {
        const connection = new Connection(address, lease);
        if (!isOlder(address.version)) {
          return connection;
        }
        await connection._retire(deadline);
      }
      if (child?.exitCode || child?.signalCode) {
        const reason = fs.readFileSync(log, 'utf8').trim().split('\n').at(-1) ?? '';
        throw new GesturesError('internal', `The service could not start: ${reason}`);
      }
      // A child that ends well found another service, which may itself be about to end.
      if (!child || child.exitCode === 0) {
        child = spawnService(home, log, forSandbox ? ['--for-sandbox'] : []);
      }
      await sleep(30);
    }
    throw new GesturesError('internal', `The service did not start in time. See ${log}.`);
  }

  private constructor(
    private readonly _address: ServiceAddress,
    private readonly _lease: http.IncomingMessage
  ) {
    this.lost = new Promise(resolve => _lease.on('error', () => undefined).once('close', resolve));
  }

  /** Resolves when the hold ends, as it does if the service is killed. */
  readonly lost: Promise<void>;

  /** Call a route. Unless a signal limits its time, it waits for the user to enter a device code. */
  async call<Name extends RouteName>(
    name: Name,
    request: RequestOf<Name>,
    signal?: AbortSignal
  ): Promise<ReplyOf<Name>> {
    try {
      return await this._callOnce(name, request, signal);
    } catch (error) {
      const prompt = deviceCodeOf(error);
      if (!prompt) {
        throw error;
      }
      if (signal) {
        throw new GesturesError('unauthorized', 'The linked service has yet to sign in.');
      }
      printNote(`To sign in, open ${prompt.url} and enter the code ${prompt.code}. Waiting…`);
      await this._callOnce('links/await-sign-in', { code: prompt.code });
      return this._callOnce(name, request);
    }
  }

  [Symbol.dispose](): void {
    this._lease.destroy();
  }

  /** End a service that outlived an upgrade. Its other clients move on to the next one. */
  private async _retire(deadline: number): Promise<void> {
    try {
      // The lease has shown that this is the process that wrote the address.
      process.kill(this._address.pid);
    } catch {
      // Another client was first.
    }
    await Promise.race([this.lost, sleep(deadline - Date.now(), undefined, { ref: false })]);
    this[Symbol.dispose]();
  }

  private async _callOnce<Name extends RouteName>(
    name: Name,
    request: RequestOf<Name>,
    signal?: AbortSignal
  ): Promise<ReplyOf<Name>> {
    const body = stringifyJson(request);
    let status: number | undefined;
    let content: unknown;
    try {
      const response = await send(this._address, name, body, signal);
      status = response.statusCode;
      content = parseJson(await text(response));
    } catch {
      const reason = signal?.aborted
        ? 'The account did not answer in time.'
        : 'The service ended during this request. Try again.';
      throw new GesturesError('unreachable', reason);
    }
    if (status !== 200) {
      const { code, message, deviceCode } = errorReply.parse(content);
      throw new GesturesError(code, message, deviceCode);
    }
    return ROUTES[name].reply.parse(content) as ReplyOf<Name>;
  }
}

/** Not `fetch`, which gives up on a long reply and could go through the user's proxy. */
async function send(
  { url, token }: ServiceAddress,
  route: string,
  body?: string,
  signal?: AbortSignal
): Promise<http.IncomingMessage> {
  const request = http.request(`${url}/v1/${route}`, {
    method: body === undefined ? 'GET' : 'POST',
    headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
    agent: false,
    signal
  });
  // Errors before the response reject below; later ones end the response.
  request.on('error', () => undefined).end(body);
  const [response] = (await once(request, 'response')) as [http.IncomingMessage];
  return response;
}

async function takeLease(address: ServiceAddress): Promise<http.IncomingMessage | undefined> {
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), LEASE_TIMEOUT_MS);
  try {
    const response = (await send(address, 'lease', undefined, patience.signal)).resume();
    return response.statusCode === 200 ? response : undefined;
  } catch {
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

/** Collect when memory has doubled, and not after every few pages that pass through as bytes. */
const GARBAGE_COLLECTION = [
  '--external-memory-accounted-in-global-limit',
  '--heap-growing-percent=100'
];

function spawnService(home: string, log: string, flags: string[]): ChildProcess {
  fs.mkdirSync(home, { recursive: true, mode: 0o700 });
  const output = fs.openSync(log, 'a', 0o600);
  const options = [...process.execArgv, ...GARBAGE_COLLECTION];
  const args = [...options, process.argv[1] ?? '', 'service', 'run', ...flags];
  const child = spawn(process.execPath, args, {
    cwd: home,
    detached: true,
    windowsHide: true,
    stdio: ['ignore', output, output]
  });
  fs.closeSync(output);
  child.unref();
  return child;
}
