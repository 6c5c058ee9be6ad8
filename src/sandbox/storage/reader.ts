import { LRUCache } from 'lru-cache';

import { effectiveKey } from '../keys/hashing';
import { formatKey, type PartitionKey } from '../keys/partitionkey';
import { isNarrow, type IScope } from '../keys/ranges';
import type { IContainer } from './catalog';
import { ChangeLog } from './changelog';
import { itemTable } from './replica';
import type { IEntry, IPosition, ISource } from './source';
import type { Storage } from './storage';

/** What identifies an item: its id, and its key as text and as a hash. */
export interface IAddress {
  readonly epk: string;
  readonly key: string;
  readonly id: string;
}

export interface IStoredItem extends IAddress {
  readonly serial: number;
  /** The serial of the change that wrote this version. */
  readonly change: number;
  readonly lsn: number;
  readonly body: string;
}

const recentHashes = new LRUCache<string, string>({ max: 20_000 });

/** Reads one container's items. */
export class ItemReader {
  constructor(
    private readonly _storage: Storage,
    private readonly _container: IContainer
  ) {}

  address(key: PartitionKey, id: string): IAddress {
    const text = formatKey(key);
    const { partitionKey } = this._container.definition;
    const name = `${partitionKey.version ?? 1} ${partitionKey.systemKey ? 'system' : ''} ${text}`;
    const epk = recentHashes.get(name) ?? effectiveKey(partitionKey, key);
    recentHashes.set(name, epk);
    return { epk, key: text, id };
  }

  find({ epk, key, id }: IAddress): IStoredItem | undefined {
    const { table, values } = itemTable(this._container, 'items_by_key');
    return this._storage.get(
      `SELECT * FROM ${table} WHERE container = ? AND epk = ? AND id = ? AND key = ?`,
      ...[...values, this._container.serial, epk, id, key]
    ) as IStoredItem | undefined;
  }

  findBySerial(serial: number): IStoredItem | undefined {
    const { table, values } = itemTable(this._container);
    return this._storage.get(
      `SELECT * FROM ${table} WHERE serial = ? AND container = ?`,
      ...[...values, serial, this._container.serial]
    ) as IStoredItem | undefined;
  }

  count({ min, max }: IScope): number {
    const { table, values } = itemTable(this._container, 'items_by_key');
    const sql = `SELECT count(*) AS n FROM ${table} WHERE container = ? AND epk >= ? AND epk < ?`;
    return (this._storage.get(sql, ...values, this._container.serial, min, max) as { n: number }).n;
  }

  usage(): { count: number; bytes: number } {
    const sql = `SELECT count(*) AS count, total(octet_length(body)) AS bytes
                 FROM items INDEXED BY items_by_serial WHERE container = ?`;
    return this._storage.get(sql, this._container.serial) as { count: number; bytes: number };
  }

  /** The items in a scope, for a query to read. */
  source(scope: IScope): ISource {
    return {
      scan: after => (isNarrow(scope) ? this._byKey(scope, after) : this._byAge(scope, after)),
      read: serial => this.findBySerial(serial)?.body,
      count: scope.key === undefined ? () => this.count(scope) : undefined,
      version: () => {
        const head = new ChangeLog(this._storage, this._container).head();
        return JSON.stringify([this._container.serial, head, scope.min, scope.max, scope.key]);
      }
    };
  }

  /** Oldest first, as in Azure. That is also the order on disk, and a split does not change it. */
  private *_byAge({ min, max }: IScope, after?: IPosition): Iterable<IEntry> {
    const { table, values } = itemTable(this._container, 'items_by_serial');
    const rows = this._storage.tuples<[number, string]>(
      `SELECT serial, body FROM ${table}
       WHERE container = ? AND serial > ? AND epk >= ? AND epk < ? ORDER BY serial`,
      ...[...values, this._container.serial, after?.serial ?? 0, min, max]
    );
    for (const [serial, body] of rows) {
      yield { serial, body };
    }
  }

  private _byKey({ min, max, key }: IScope, after?: IPosition): Iterable<IEntry> {
    const start =
      after?.epk !== undefined && after.epk >= min
        ? [after.epk, after.id ?? '', after.serial]
        : [min, '', 0];
    const { table, values } = itemTable(this._container, 'items_by_key');
    return this._storage.rows(
      `SELECT serial, epk, id, body FROM ${table}
       WHERE container = ? AND (epk, id, serial) > (?, ?, ?) AND epk < ? AND key = coalesce(?, key)
       ORDER BY epk, id, serial`,
      ...[...values, this._container.serial, ...start, max, key ?? null]
    );
  }
}
