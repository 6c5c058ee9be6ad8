// The columns of the table that a gesture is about, or that it makes.
import { GesturesError } from '../common/errors';
import { listOf, quoted } from '../common/text';
import type { IColumnProblem } from '../gestures/generator';
import type { IGestureRequest } from '../gestures/request';
import { primaryKeyOf, splitList, type CqlColumn } from './cql';

const DEFINITION =
  /^("(?:[^"]|"")+"|[a-z]\w*)\s+([\w<>, "]+?)(?:\s+(partition|clustering(?:\s+desc)?|static))?$/i;

/** For the gestures that cannot do without them. */
export function columnsOf({ container, gesture }: IGestureRequest): readonly CqlColumn[] {
  if (!container.columns) {
    throw new GesturesError(
      'unreachable',
      `The cell for ${gesture} needs the columns of ${quoted(container.name)}, and the account did not give them. Test the linked service.`
    );
  }
  return container.columns;
}

/** Read a list such as `site text partition, at timestamp clustering desc, kg double`. */
export function parseColumns(text: string): CqlColumn[] | string {
  const columns: CqlColumn[] = [];
  for (const part of splitList(text)) {
    const [, name, type, role = ''] = DEFINITION.exec(part) ?? [];
    if (!name || !type || /\w\s+\w/.test(type)) {
      return `${quoted(part)} is not a name and a CQL type, with partition, clustering, clustering desc or static after a key.`;
    }
    const kind = (['partition', 'clustering', 'static'] as const).find(word =>
      role.toLowerCase().startsWith(word)
    );
    columns.push({
      name: name.startsWith('"') ? name.slice(1, -1).replaceAll('""', '"') : name.toLowerCase(),
      type,
      kind: kind ?? 'regular',
      ...(/desc$/i.test(role) && { descending: true })
    });
  }
  return columns.some(({ kind }) => kind === 'partition')
    ? columns
    : 'Write partition after at least one column.';
}

export function checkColumns({
  container,
  columns,
  dataFrame = 'The DataFrame'
}: IGestureRequest): IColumnProblem[] {
  if (!columns || !container.columns) {
    return [];
  }
  const given = columns.map(({ name }) => name);
  const stored = container.columns.map(({ name }) => name);
  const missing = primaryKeyOf(container.columns).filter(name => !given.includes(name));
  const extra = given.filter(name => !stored.includes(name));
  if (missing.length > 0) {
    const message = `${dataFrame} has no column ${listOf(missing.map(quoted), 'or')}, which the primary key needs.`;
    return [{ about: 'partition-key', severity: 'error', message }];
  }
  const message = `The table has no column ${listOf(extra.map(quoted), 'or')}, so the cell leaves that out.`;
  return extra.length > 0 ? [{ about: 'other-columns', severity: 'warning', message }] : [];
}

/** The columns to write, where the DataFrame is known to have others too. */
export function columnsToWrite({ container, columns = [] }: IGestureRequest): string[] | undefined {
  const kept = columns.filter(
    ({ name }) => container.columns?.some(column => column.name === name) ?? true
  );
  return kept.length < columns.length ? kept.map(({ name }) => name) : undefined;
}
