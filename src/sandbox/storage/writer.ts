import { GatewayError, badRequest, validate } from '../common/errors';
import { assertStorable, stringifyJson, type IJsonObject } from '../common/json';
import { MAX_DEPTH, MAX_ID_BYTES, MAX_ITEM_BYTES, MAX_KEY_BYTES } from '../common/limits';
import { etagOf, resourceId } from '../keys/identity';
import type { IContainer } from './catalog';
import { ChangeLog, type Operation } from './changelog';
import { ttlSchema } from './definitions';
import type { IAddress, IStoredItem } from './reader';
import { now, type Storage } from './storage';

const PURGE_BATCH = 500;

/** Writes one container's items and logs each change. It lives for one SQLite transaction. */
export class ItemWriter {
  /** With `atomic`, all changes share one LSN, as those of a transactional batch do. */
  constructor(
    private readonly _storage: Storage,
    private readonly _container: IContainer,
    private readonly _atomic = false
  ) {
    this._nextLsn = new ChangeLog(_storage, _container).head() + 1;
  }

  /** Store an item, in place of `previous` if given. A refused item changes nothing. */
  put(address: IAddress, item: IJsonObject, previous?: IStoredItem): IStoredItem {
    const content = contentOf(address, item);
    const ttl = this._ttlOf(item);
    const { database, serial: container, self, definition } = this._container;
    const ts = now();
    const lifetime = definition.defaultTtl === undefined ? -1 : (ttl ?? definition.defaultTtl);

    const { change, lsn } = this._log(previous ? 'replace' : 'create', address, ts, previous);
    const serial = previous?.serial ?? change;
    const rid = resourceId(database, container, serial);
    const system = JSON.stringify({
      _rid: rid,
      _self: `${self}docs/${rid}/`,
      _etag: etagOf(change),
      _attachments: 'attachments/',
      _ts: ts
    });
    const body = `${content.slice(0, -1)},${system.slice(1)}`;
    const { epk, key, id } = address;
    this._storage.run(
      `INSERT INTO items VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
         change = excluded.change, lsn = excluded.lsn, ts = excluded.ts, ttl = excluded.ttl,
         expires = excluded.expires, body = excluded.body`,
      ...[serial, container, epk, key, id, change, lsn, ts, ttl],
      ...[lifetime === -1 ? null : ts + lifetime, body]
    );
    return { epk, key, id, serial, change, lsn, body };
  }

  delete(item: IStoredItem, operation: 'delete' | 'expire' = 'delete'): void {
    this._log(operation, item, now(), item);
    this._storage.run('DELETE FROM items WHERE serial = ?', item.serial);
  }

  private _log(
    operation: Operation,
    { epk, key, id }: IAddress,
    ts: number,
    previous?: IStoredItem
  ): { change: number; lsn: number } {
    if (previous) {
      const sql = 'UPDATE changes SET body = ? WHERE serial = ?';
      this._storage.run(sql, previous.body, previous.change);
    }
    const lsn = this._atomic ? this._nextLsn : this._nextLsn++;
    const change = this._storage.run(
      `INSERT INTO changes (container, lsn, epk, key, id, operation, ts, item, previous)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      ...[this._container.serial, lsn, epk, key, id, operation, ts],
      ...[previous?.serial ?? null, previous?.lsn ?? null]
    );
    return { change, lsn };
  }

  /** Where the container has no default, `ttl` is ordinary data until it gets one. */
  private _ttlOf({ ttl }: IJsonObject): number | null {
    if (ttl === undefined) {
      return null;
    }
    return this._container.definition.defaultTtl === undefined
      ? (ttlSchema.safeParse(ttl).data ?? null)
      : validate(ttlSchema, ttl, "item's ttl");
  }

  private _nextLsn: number;
}

/** Delete the items whose time to live has passed. */
export function purgeExpired(storage: Storage, container: IContainer): void {
  if (container.definition.defaultTtl === undefined) {
    return;
  }
  const sql = `SELECT * FROM items INDEXED BY items_by_expiry
               WHERE container = ? AND expires <= ? LIMIT ${PURGE_BATCH}`;
  const values = [container.serial, now()];
  while (storage.get(sql, ...values)) {
    storage.transaction(() => {
      const writer = new ItemWriter(storage, container);
      for (const item of [...storage.rows<IStoredItem>(sql, ...values)]) {
        writer.delete(item, 'expire');
      }
    });
  }
}

/** The item's text without system properties, once it is known to be within the limits. */
function contentOf({ id, key }: IAddress, item: IJsonObject): string {
  if (id === '' || !id.isWellFormed() || Buffer.byteLength(id) > MAX_ID_BYTES) {
    throw badRequest(`An id must be text of 1 to ${MAX_ID_BYTES} bytes.`);
  }
  const forbidden = /[/\\]/.exec(id);
  if (forbidden) {
    throw badRequest(`The id "${id}" holds the character "${forbidden[0]}", which is not allowed.`);
  }
  if (Buffer.byteLength(key) > MAX_KEY_BYTES && hasLongLevel(key)) {
    throw badRequest(`A partition key value can have at most ${MAX_KEY_BYTES} bytes.`);
  }
  assertStorable(item, MAX_DEPTH);
  const { _rid, _self, _etag, _attachments, _ts, _lsn, ...own } = item;
  const content = stringifyJson(own);
  if (Buffer.byteLength(content) > MAX_ITEM_BYTES) {
    throw new GatewayError(413, 'Request size is too large. An item can have at most 2 MB.');
  }
  return content;
}

function hasLongLevel(key: string): boolean {
  return (JSON.parse(key) as unknown[]).some(
    level => typeof level === 'string' && Buffer.byteLength(level) > MAX_KEY_BYTES
  );
}
