import { addAbortListener } from 'node:events';

import { MongoClient, MongoServerError, type ClientSession, type Document } from 'mongodb';

import { GesturesError } from '../../core/common/errors';
import { Retries, retryAfterIn } from '../clients/retries';
import type { Account } from '../links/account';
import { urlWithSignIn } from './connectionstring';
import { EXACT_TYPES } from './documents';
import { CODES, explain } from './errors';

const DEFAULTS = {
  serverSelectionTimeoutMS: 5000,
  // Above the minute for which server-side retry holds a request.
  socketTimeoutMS: 90_000,
  // A cursor lives on the router that opened it, so stay with the nearest.
  localThresholdMS: 0
};

export interface ICommandOptions {
  readonly signal?: AbortSignal;
  readonly session?: ClientSession;
  /** Keep each value of the reply in its BSON type. */
  readonly isExact?: boolean;
}

/** Sends commands to one database, and sends them again while the account throttles. */
export class MongoConnection {
  constructor(
    private readonly _account: Account,
    private readonly _database: string
  ) {}

  get isCosmos(): boolean {
    return !this._account.isPlainServer;
  }

  async command(command: Document, options: ICommandOptions = {}): Promise<Document> {
    const { signal, session, isExact } = options;
    const retries = new Retries(signal);
    for (;;) {
      signal?.throwIfAborted();
      try {
        const database = (await unlessAborted(this._connect(), signal)).db(this._database);
        const reply = database.command(command, { session, ...(isExact && EXACT_TYPES) });
        return await unlessAborted(reply, signal);
      } catch (error) {
        signal?.throwIfAborted();
        const isThrottled =
          error instanceof MongoServerError && Number(error.code) === CODES.throttled;
        if (!isThrottled || !(await retries.afterThrottling(retryAfterIn(error.message)))) {
          throw explain(error, this._account);
        }
      }
    }
  }

  /** The RU of the command just sent. The pool hands out the connection that was last used. */
  async lastCharge(): Promise<number> {
    const reply = this.isCosmos
      ? await this.command({ getLastRequestStatistics: 1 }).catch(() => undefined)
      : undefined;
    return Number(reply?.RequestCharge ?? 0);
  }

  async startSession(): Promise<ClientSession> {
    return (await this._connect()).startSession({ causalConsistency: false });
  }

  /** For good: a preview that is still open must not connect again. */
  async close(): Promise<void> {
    this._isClosed = true;
    const client = await this._client?.catch(() => undefined);
    this._client = undefined;
    await client?.close();
  }

  private _connect(): Promise<MongoClient> {
    if (this._isClosed) {
      throw new GesturesError('conflict', 'The linked service was edited or removed. Try again.');
    }
    return (this._client ??= this._open().catch((error: unknown) => {
      this._client = undefined;
      throw explain(error, this._account);
    }));
  }

  private async _open(): Promise<MongoClient> {
    const { endpoint, signIn } = this._account;
    const unset = Object.entries(DEFAULTS).filter(
      ([name]) => !endpoint.toLowerCase().includes(`${name.toLowerCase()}=`)
    );
    return new MongoClient(urlWithSignIn(endpoint, signIn), Object.fromEntries(unset)).connect();
  }

  private _client?: Promise<MongoClient>;
  private _isClosed = false;
}

/** The driver takes no signal, so its work is left to end by itself. */
function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const listener = signal && addAbortListener(signal, () => reject(new Error('Cancelled')));
    work.then(resolve, reject).finally(() => listener?.[Symbol.dispose]());
  });
}
