import net from 'node:net';
import tls from 'node:tls';

import { Client, auth, policies, types, type QueryOptions } from 'cassandra-driver';

import { fromEndpoint } from '../../core/cassandra/address';
import { Retries, retryAfterIn } from '../clients/retries';
import type { Account } from '../links/account';
import { causeOf, explain, isThrottled } from './errors';
import { NamedHostFirst } from './policies';

/** Above the minute for which Cosmos DB's server-side retry holds a request. */
const REPLY_TIMEOUT_MS = 90_000;
/** An open client polls its server, also while nobody uses it. */
const IDLE_MS = 120_000;

/** Sends CQL to one account, and sends it again while the account throttles. */
export class CassandraSession {
  constructor(
    private readonly _account: Account,
    private readonly _keyspace?: string
  ) {}

  async execute(
    cql: string,
    parameters: unknown[] = [],
    { signal, ...options }: QueryOptions & { signal?: AbortSignal } = {}
  ): Promise<types.ResultSet> {
    const retries = new Retries(signal);
    for (;;) {
      signal?.throwIfAborted();
      this._idle.refresh();
      const client = (this._client ??= this._open());
      try {
        return await client.execute(cql, parameters, options);
      } catch (error) {
        const cause = causeOf(error);
        // The driver would wait out its own schedule before it tried a lost host again.
        if (client === this._client && !client.hosts.values().some(host => host.isUp())) {
          await this.close();
        }
        if (!isThrottled(cause) || !(await retries.afterThrottling(retryAfterIn(String(cause))))) {
          throw explain(cause, this._account);
        }
      }
    }
  }

  async close(): Promise<void> {
    const client = this._client;
    this._client = undefined;
    await client?.shutdown();
  }

  private _open(): Client {
    const { endpoint, signIn, isPlainServer } = this._account;
    const { host, port, usesTls } = fromEndpoint(endpoint);
    return new Client({
      contactPoints: [net.isIPv6(host) ? `[${host}]:${port}` : host],
      protocolOptions: { port, maxVersion: types.protocolVersion.v4 },
      keyspace: this._keyspace,
      ...(signIn.kind === 'password' && {
        authProvider: new auth.PlainTextAuthProvider(signIn.user, signIn.password)
      }),
      // The driver verifies nothing by default, and connects by address, not by name.
      sslOptions: usesTls
        ? {
            rejectUnauthorized: true,
            minVersion: 'TLSv1.2',
            servername: net.isIP(host) ? undefined : host,
            checkServerIdentity: (_address, certificate) =>
              tls.checkServerIdentity(host, certificate)
          }
        : undefined,
      policies: {
        loadBalancing: new NamedHostFirst(),
        retry: new policies.retry.FallthroughRetryPolicy()
      },
      socketOptions: { readTimeout: isPlainServer ? 20_000 : REPLY_TIMEOUT_MS },
      encoding: { map: Map, useBigIntAsLong: true, useBigIntAsVarint: true },
      isMetadataSyncEnabled: false,
      monitorReporting: { enabled: false }
    });
  }

  private _client?: Client;
  private readonly _idle = setTimeout(() => void this.close(), IDLE_MS).unref();
}

/** The RU of a reply, which Cosmos DB sends along as a double. */
export function chargeOf(result: types.ResultSet): number {
  const charge: unknown = (result.info.customPayload as Record<string, unknown> | undefined)
    ?.RequestCharge;
  return Buffer.isBuffer(charge) && charge.length === 8 ? charge.readDoubleBE() : 0;
}
