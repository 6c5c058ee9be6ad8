import type { IContainer } from './catalog';

/**
 * The table of items to select from, and the values for its parameters. On a replica that lags, an
 * item that was written since is the version that the change log has of it.
 */
export function itemTable(
  { serial, asOf }: IContainer,
  index?: string
): { table: string; values: number[] } {
  const current = index ? `items INDEXED BY ${index}` : 'items';
  if (asOf === undefined) {
    return { table: current, values: [] };
  }
  const table = `(
    SELECT serial, container, epk, key, id, change, lsn, ts, body FROM ${current} WHERE lsn <= ?
    UNION ALL
    SELECT later.item, old.container, old.epk, old.key, old.id, old.serial, old.lsn, old.ts, old.body
    FROM changes later INDEXED BY changes_by_lsn CROSS JOIN changes old
    WHERE later.container = ? AND later.lsn > ? AND later.previous <= ? AND old.serial = (
      SELECT max(serial) FROM changes
      WHERE container = later.container AND lsn = later.previous
        AND coalesce(item, serial) = later.item))`;
  return { table, values: [asOf, serial, asOf, asOf] };
}
