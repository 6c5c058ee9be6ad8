// CQL's names and table definitions.
import type { ContainerInfo } from '../contract/routes';

export type CqlColumn = NonNullable<ContainerInfo['columns']>[number];

const RESERVED = new Set(
  `add allow alter and apply asc authorize batch begin by columnfamily create default delete desc
  describe drop entries execute from full grant if in index infinity insert into is keyspace limit
  materialized mbean mbeans modify nan norecursive not null of on or order primary rename replace
  revoke schema select set table to token truncate unlogged unset update use using view where
  with true false`.split(/\s+/)
);

/** A name as CQL takes it, where one without quotes would be put in lower case. */
export function cqlName(name: string): string {
  return /^[a-z][a-z\d_]*$/.test(name) && !RESERVED.has(name)
    ? name
    : `"${name.replaceAll('"', '""')}"`;
}

export function cqlTable(keyspace: string, table: string): string {
  return `${cqlName(keyspace)}.${cqlName(table)}`;
}

export function namesOf(columns: readonly CqlColumn[], ...kinds: CqlColumn['kind'][]): string[] {
  return columns.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);
}

export function primaryKeyOf(columns: readonly CqlColumn[] = []): string[] {
  return namesOf(columns, 'partition', 'clustering');
}

/** Why a keyspace or table cannot have this name, or nothing if it can. */
export function cqlNameProblem(name: string): string | undefined {
  return /^\w{1,48}$/.test(name) ? undefined : 'Use 1 to 48 letters, digits and underscores.';
}

/** @param properties Such as `default_time_to_live = 60`. */
export function createTable(
  table: string,
  columns: readonly CqlColumn[],
  properties: readonly string[]
): string {
  const clustering = columns.filter(({ kind }) => kind === 'clustering');
  const key = [
    `(${namesOf(columns, 'partition').map(cqlName).join(', ')})`,
    ...clustering.map(({ name }) => cqlName(name))
  ];
  const lines = [
    ...columns.map(
      ({ name, type, kind }) => `${cqlName(name)} ${type}${kind === 'static' ? ' STATIC' : ''}`
    ),
    `PRIMARY KEY (${key.join(', ')})`
  ];
  const order = clustering.map(
    ({ name, descending }) => `${cqlName(name)} ${descending ? 'DESC' : 'ASC'}`
  );
  const clauses = [
    ...(clustering.some(({ descending }) => descending)
      ? [`CLUSTERING ORDER BY (${order.join(', ')})`]
      : []),
    ...properties
  ];
  const ending = clauses.length > 0 ? ` WITH ${clauses.join('\n  AND ')}` : '';
  return `CREATE TABLE IF NOT EXISTS ${table} (\n  ${lines.join(',\n  ')}\n)${ending}`;
}

/** The parts of a list, at the commas that stand outside quotes and angle brackets. */
export function splitList(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const token of text.match(/"[^"]*"|[^]/g) ?? []) {
    depth += Number(token === '<') - Number(token === '>');
    parts.push(token === ',' && depth === 0 ? '' : `${parts.pop()}${token}`);
  }
  return parts.map(part => part.trim());
}
