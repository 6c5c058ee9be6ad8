import { randomBytes, randomInt } from 'node:crypto';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync, type SQLInputValue, type StatementSync } from 'node:sqlite';

const FORMAT_VERSION = 1;

/*
 * `lsn` counts a container's transactions and `epk` is an effective partition key. An item's
 * `serial` is that of the change that created it. A change's `body` stays NULL for as long as the
 * item itself holds that version, so the log does not double the size of the data.
 */
const SCHEMA = `
  CREATE TABLE account (key TEXT NOT NULL, port INTEGER NOT NULL);
  CREATE TABLE databases (
    serial INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, ts INTEGER NOT NULL,
    throughput TEXT
  );
  CREATE TABLE containers (
    serial INTEGER PRIMARY KEY AUTOINCREMENT, database INTEGER NOT NULL, id TEXT NOT NULL,
    ts INTEGER NOT NULL, revision INTEGER NOT NULL DEFAULT 0, throughput TEXT,
    definition TEXT NOT NULL, ranges TEXT NOT NULL, forgotten INTEGER NOT NULL DEFAULT 0,
    UNIQUE (database, id)
  );
  CREATE TABLE items (
    serial INTEGER PRIMARY KEY, container INTEGER NOT NULL, epk TEXT NOT NULL, key TEXT NOT NULL,
    id TEXT NOT NULL, change INTEGER NOT NULL, lsn INTEGER NOT NULL, ts INTEGER NOT NULL,
    ttl INTEGER, expires INTEGER, body TEXT NOT NULL
  );
  CREATE INDEX items_by_key ON items (container, epk, id);
  CREATE INDEX items_by_serial ON items (container, serial, epk);
  CREATE INDEX items_by_lsn ON items (container, lsn, epk, ts);
  CREATE INDEX items_by_expiry ON items (container, expires) WHERE expires IS NOT NULL;
  CREATE TABLE changes (
    serial INTEGER PRIMARY KEY AUTOINCREMENT, container INTEGER NOT NULL, lsn INTEGER NOT NULL,
    epk TEXT NOT NULL, key TEXT NOT NULL, id TEXT NOT NULL, operation TEXT NOT NULL,
    ts INTEGER NOT NULL, item INTEGER, previous INTEGER, body TEXT
  );
  CREATE INDEX changes_by_lsn ON changes (container, lsn);
`;

/** The SQLite file that holds everything, the account's key included. */
export class Storage {
  /** Open the folder's file. If it is new, `populate` runs in the transaction that makes it. */
  constructor(folder: string, populate?: (storage: Storage) => void) {
    const path = join(folder, 'sandbox.db');
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // SQLite gives its journal files the mode of this one.
    closeSync(openSync(path, 'a', 0o600));
    this._database = new DatabaseSync(path, { timeout: 10_000 });
    try {
      this._initialize(populate);
    } catch (error) {
      this._database.close();
      const reason = error instanceof Error ? error.message : String(error);
      throw new Error(`Cannot open the sandbox's data in ${path}: ${reason}`, { cause: error });
    }
  }

  /** The first row, if any. The caller vouches for its shape. */
  get(sql: string, ...values: SQLInputValue[]): unknown {
    return this._prepare(sql).get(...values);
  }

  /** Rows, read only as far as they are iterated. */
  rows<Row>(sql: string, ...values: SQLInputValue[]): Iterable<Row> {
    return { [Symbol.iterator]: () => this._prepare(sql).iterate(...values) as Iterator<Row> };
  }

  /** Like `rows`, but as lists of values, which a long scan makes faster. */
  tuples<Row>(sql: string, ...values: SQLInputValue[]): Iterable<Row> {
    this._prepare(sql).setReturnArrays(true);
    return this.rows(sql, ...values);
  }

  /** Run a statement, and return the serial of the row that it inserted, if it did. */
  run(sql: string, ...values: SQLInputValue[]): number {
    return Number(this._prepare(sql).run(...values).lastInsertRowid);
  }

  /** Do all of the work or none of it. Within another transaction, this joins it. */
  transaction<T>(work: () => T): T {
    if (this._inTransaction()) {
      return work();
    }
    this.run('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.run('COMMIT');
      return result;
    } finally {
      if (this._inTransaction()) {
        this.run('ROLLBACK');
      }
    }
  }

  account(): { key: string; port: number } {
    return this.get('SELECT key, port FROM account') as { key: string; port: number };
  }

  rememberPort(port: number): void {
    this.run('UPDATE account SET port = ?', port);
  }

  close(): void {
    this._database.close();
  }

  private _initialize(populate?: (storage: Storage) => void): void {
    if (this._version() > FORMAT_VERSION) {
      throw new Error(
        `it has format ${this._version()}, and this release reads up to ${FORMAT_VERSION}. ` +
          'Upgrade Cosmos Gestures, or move the file away to start afresh.'
      );
    }
    // A commit is with the operating system before it is acknowledged, so it outlives a kill.
    this._database.exec(`
      PRAGMA page_size = 8192; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
      PRAGMA cache_size = -16384; PRAGMA wal_autocheckpoint = 8192;
      PRAGMA journal_size_limit = 134217728; PRAGMA temp_store = MEMORY;
    `);
    this.transaction(() => {
      if (this._version() === 0) {
        this._database.exec(`${SCHEMA} PRAGMA user_version = ${FORMAT_VERSION}`);
        this.run('INSERT INTO account VALUES (?, 0)', randomBytes(64).toString('base64'));
        // Resource ids then differ between sandboxes, so a saved feed position fits only its own.
        this.run("INSERT INTO sqlite_sequence VALUES ('databases', ?)", randomInt(2 ** 31));
        populate?.(this);
      }
    });
  }

  private _version(): number {
    return Number(this._database.prepare('PRAGMA user_version').get()?.user_version);
  }

  private _inTransaction(): boolean {
    return this._database.isTransaction;
  }

  private _prepare(sql: string): StatementSync {
    const statement = this._statements.get(sql) ?? this._database.prepare(sql);
    this._statements.set(sql, statement);
    return statement;
  }

  private readonly _database: DatabaseSync;
  private readonly _statements = new Map<string, StatementSync>();
}

/** The time as Cosmos DB keeps it, in seconds. */
export function now(): number {
  return Math.floor(Date.now() / 1000);
}
