import { stringifyJson } from '../common/json';
import { isNarrow, type IScope } from '../keys/ranges';
import type { IContainer } from './catalog';
import { itemTable } from './replica';
import { now, type Storage } from './storage';

export type Operation = 'create' | 'replace' | 'delete' | 'expire';

/** One record of a change feed, as JSON text. */
export interface IFeedRecord {
  readonly lsn: number;
  readonly text: string;
}

interface IChangeRow {
  lsn: number;
  key: string;
  id: string;
  operation: Operation;
  ts: number;
  previous: number | null;
  body: string | null;
}

export const RETENTION_DAYS = 7;

/** A container's history. LSNs count across its ranges, so a position outlives a split. */
export class ChangeLog {
  constructor(
    private readonly _storage: Storage,
    private readonly _container: IContainer
  ) {}

  /** The LSN of the last write that this replica has. */
  head(): number {
    return this._container.asOf ?? this.newest();
  }

  /** The LSN of the last write. */
  newest(): number {
    const { lsn } = this._storage.get(
      `SELECT coalesce((SELECT max(lsn) FROM changes WHERE container = ?1),
                       (SELECT forgotten FROM containers WHERE serial = ?1), 0) AS lsn`,
      this._container.serial
    ) as { lsn: number };
    return lsn;
  }

  /** Whether it still has every version that was current at an LSN. */
  reaches(lsn: number): boolean {
    const { serial, forgotten } = this._container;
    const sql = 'SELECT 1 FROM changes WHERE container = ? AND lsn > ? AND previous <= ?';
    return lsn >= forgotten && !this._storage.get(sql, serial, lsn, forgotten);
  }

  /** The items last written after an LSN and not before a time, oldest write first. */
  *latestVersions(scope: IScope, after: number, since: number): Iterable<IFeedRecord> {
    // From the beginning, one key's few items are quicker to sort than to pick out of them all.
    const index = after === 0 && isNarrow(scope) ? 'items_by_key' : 'items_by_lsn';
    const { table, values } = itemTable(this._container, index);
    const rows = this._storage.rows<{ lsn: number; body: string }>(
      `SELECT lsn, body FROM ${table}
       WHERE container = ? AND lsn > ? AND epk >= ? AND epk < ? AND ts >= ?
         AND key = coalesce(?, key) ORDER BY lsn`,
      ...values,
      ...[this._container.serial, after, scope.min, scope.max, since, scope.key ?? null]
    );
    for (const { lsn, body } of rows) {
      yield { lsn, text: withLsn(body, lsn) };
    }
  }

  /** Every create, replace and delete after an LSN. */
  *allVersions(scope: IScope, after: number): Iterable<IFeedRecord> {
    const rows = this._storage.rows<IChangeRow>(
      `SELECT c.lsn, c.key, c.id, c.operation, c.ts, c.previous, coalesce(c.body, i.body) AS body
       FROM changes c LEFT JOIN items i ON i.serial = coalesce(c.item, c.serial)
       WHERE c.container = ? AND c.lsn > ? AND c.lsn <= ? AND c.epk >= ? AND c.epk < ?
         AND c.key = coalesce(?, c.key) ORDER BY c.lsn, c.serial`,
      ...[this._container.serial, after, this.head(), scope.min, scope.max, scope.key ?? null]
    );
    for (const row of rows) {
      const metadata = stringifyJson(this._metadata(row));
      yield { lsn: row.lsn, text: `{"current":${row.body ?? '{}'},"metadata":${metadata}}` };
    }
  }

  /** Drop the changes that are older than the retention period. */
  trim(): void {
    const { serial } = this._container;
    const cutoff = now() - RETENTION_DAYS * 24 * 60 * 60;
    const sql = 'SELECT lsn FROM changes WHERE container = ? AND ts >= ? ORDER BY lsn LIMIT 1';
    const firstKept = this._storage.get(sql, serial, cutoff) as { lsn: number } | undefined;
    const last = firstKept ? firstKept.lsn - 1 : this.head();
    if (last > this._container.forgotten) {
      this._storage.transaction(() => {
        this._storage.run('DELETE FROM changes WHERE container = ? AND lsn <= ?', serial, last);
        this._storage.run('UPDATE containers SET forgotten = ? WHERE serial = ?', last, serial);
      });
    }
  }

  private _metadata({ lsn, ts, operation, previous, id, key }: IChangeRow): object {
    const common = { lsn, crts: ts, previousImageLSN: previous ?? undefined };
    if (operation === 'create' || operation === 'replace') {
      return { operationType: operation, ...common };
    }
    const values = JSON.parse(key) as unknown[];
    const levels = this._container.keyPaths.map(
      (path, at) => [path.join('/'), values[at]] as const
    );
    return {
      operationType: 'delete',
      ...common,
      timeToLiveExpired: operation === 'expire',
      id,
      partitionKey: Object.fromEntries(levels)
    };
  }
}

function withLsn(body: string, lsn: number): string {
  return `${body.slice(0, -1)},"_lsn":${lsn}}`;
}
