import { listOf } from '../common/text';
import type { IGestureRequest } from '../gestures/request';
import { namesOf, primaryKeyOf } from './cql';

/** The comment above a cell: what it does to the table, and what that costs. */
export function noteFor({ gesture, link, container }: IGestureRequest): string {
  const { columns } = container;
  const cost = link.isPlainServer ? '' : ', which costs RU';
  const key = columns ? listOf(primaryKeyOf(columns), 'and') : 'primary key';
  const partition = columns ? listOf(namesOf(columns, 'partition'), 'and') : 'the partition key';
  const adds = columns?.some(({ type }) => type === 'counter')
    ? ' Counters are added to, not set.'
    : '';
  switch (gesture) {
    case 'table':
      return `Each query reads the live table${cost}. Dropping this deletes no rows.`;
    case 'aggregate':
      return `Reads the whole table${cost}, and aggregates in Spark.`;
    case 'write':
    case 'write-stream':
      return `Inserts each row. One with the same ${key} is written over.${adds}`;
    case 'upsert':
      return `Sets these columns of the row with the same ${key}, or inserts it.${adds}`;
    case 'delete':
      return 'Deletes the rows that meet this condition, in Spark SQL. No row meets "false".';
    case 'copy':
      return `Makes the new table unless it exists, and copies every row${cost}.${adds}`;
    case 'create-table':
    case 'create-keyspace':
      return `Makes the ${gesture.slice('create-'.length)} unless it exists.`;
    case 'alter-table':
      return 'A time to live holds for rows that are written from now on. With 0 they stay.';
    case 'raise-throughput':
      return 'Raises the throughput for one job, and restores it even if the job fails.';
    default:
      return `Each action reads the live table${cost}. A filter on ${partition} reads less.`;
  }
}
