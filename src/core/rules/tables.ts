// Microsoft's connector is a V2 data source, and before Spark 4 a table cannot be read through one.
import { CONTAINER } from '../catalogue/account';
import { entryOf, rangeOf, sourceOf, type ITable } from '../cells/model';
import { replaceCode, type Change } from '../cells/rewrite';
import { HOLE } from '../cells/text';
import { TARGETS, hasConnectorTables } from '../targets';
import { fixOf } from './finding';
import type { Rule } from './subject';

/** Make a table's statement that of a temporary view, whose name cannot have a database. */
export function asTemporaryView({ name, head }: ITable): Change {
  const create = 'CREATE OR REPLACE TEMPORARY VIEW';
  // A name that is filled in later may have one.
  return head && !sourceOf(name).includes('.') && !sourceOf(name).includes(HOLE)
    ? replaceCode(head, sourceOf(head).startsWith('c') ? create.toLowerCase() : create)
    : undefined;
}

export const tableRule: Rule = subject =>
  subject.uses.flatMap(({ table, meant, entries }) => {
    // A table of the connector's catalog takes its container from its name.
    const isOutside = table && !table.isTemporary && entryOf(entries, CONTAINER);
    if (!isOutside || meant === 'cosmos.olap' || hasConnectorTables(subject)) {
      return [];
    }
    // Synapse's own build of the connector has no published source.
    const isCertain = TARGETS[subject.target].dialect === 'connector';
    return {
      ...rangeOf(table.name),
      rule: 'table-outside-catalog',
      severity: isCertain ? 'error' : 'warning',
      message: `Spark 3 makes this table, but ${isCertain ? 'cannot' : 'most likely cannot'} read it. Use a temporary view, which lasts for the session, or the connector's catalog.`,
      fix: fixOf('Make it a temporary view', asTemporaryView(table))
    };
  });
