import { didYouMean, quoted } from '../common/text';
import type { IParameter } from '../gestures/generator';
import type { IGestureRequest } from '../gestures/request';
import { parseColumns } from './columns';
import { cqlName, cqlNameProblem, namesOf, splitList, type CqlColumn } from './cql';
import { LEAST_FOR_SPARK } from './planner';

const LEAST_THROUGHPUT = 400;
const LONGEST_TTL = 630_720_000;
const NUMERIC = /^(?:(?:tiny|small|big|var)?int|float|double|decimal|counter)$/;
const SAMPLE_COLUMNS = 'id text partition, value text';

function checkWhole(value: string, min: number, max: number): string | undefined {
  return /^\d+$/.test(value) && Number(value) >= min && Number(value) <= max
    ? undefined
    : `${quoted(value)} is not a whole number from ${min} to ${max}.`;
}

function describeColumn({ name, type, kind, descending }: CqlColumn): string {
  return [cqlName(name), type, kind !== 'regular' && kind, descending && 'desc']
    .filter(Boolean)
    .join(' ');
}

/** The names in a list of columns, which may stand in CQL's quotes. */
export function namesIn(list = ''): string[] {
  return splitList(list)
    .filter(name => name !== '')
    .map(name => (/^".*"$/s.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name));
}

export function parametersOf(request: IGestureRequest): IParameter[] {
  const { gesture, link, container, language } = request;
  const { columns = [] } = container;
  const among = (names: string[], kind: string) => (list: string) => {
    const unknown = container.columns && namesIn(list).find(name => !names.includes(name));
    return unknown && `${quoted(unknown)} is not ${kind}.${didYouMean(unknown, names)}`;
  };
  const rate = (name: string, label: string, help: string, fallback?: number): IParameter => ({
    name,
    label,
    help,
    default: fallback?.toString(),
    check: value =>
      link.isPlainServer
        ? 'Only Cosmos DB has throughput, and this server is not Cosmos DB.'
        : language === 'sql'
          ? 'Spark SQL cannot set throughput. Use Python or Scala.'
          : (checkWhole(value, LEAST_THROUGHPUT, 100_000_000) ??
            (Number(value) % 100 === 0 ? undefined : 'Throughput goes in steps of 100 RU/s.'))
  });
  const throughput = (help: string): IParameter[] =>
    link.isPlainServer
      ? []
      : [rate('throughput', 'Throughput in RU/s', `Azure bills for it by the hour. ${help}`)];
  const ttl: IParameter = {
    name: 'ttl',
    label: 'Time to live in seconds',
    help: 'Rows that are written from then on expire after it. With 0 they stay.',
    default: container.timeToLive?.toString(),
    check: value => checkWhole(value, 0, LONGEST_TTL)
  };
  const newTable = (suffix: string): IParameter => ({
    name: 'name',
    label: 'New table',
    help: 'It is made in this keyspace, unless it exists.',
    default: container.name ? `${container.name.slice(0, 43)}_${suffix}` : 'new_table',
    check: value => (value === container.name ? 'That is the table itself.' : cqlNameProblem(value))
  });
  const ownThroughput = throughput(
    "Without it the table shares its keyspace's, or gets the account's default."
  );
  const numeric = columns.filter(({ type }) => NUMERIC.test(type));

  switch (gesture) {
    case 'aggregate':
      return [
        {
          name: 'group-by',
          label: 'Group by',
          help: 'Columns between commas.',
          default: namesOf(columns, 'partition').map(cqlName).join(', '),
          check: among(
            columns.map(({ name }) => name),
            'a column of the table'
          )
        },
        {
          name: 'of',
          label: 'Sum, average, least and greatest of',
          help: 'Columns of numbers, between commas.',
          default: namesOf(numeric, 'regular').slice(0, 1).map(cqlName).join(),
          check: among(
            numeric.map(({ name }) => name),
            'a column of numbers'
          )
        }
      ];
    case 'delete':
      return [
        {
          name: 'where',
          label: 'Condition',
          help: 'Which rows to delete, in Spark SQL. No row meets false.',
          default: 'false'
        },
        {
          name: 'columns',
          label: 'Only these columns',
          help: 'Columns between commas, to empty them and keep the rows.',
          check: among(namesOf(columns, 'regular'), 'a column outside the primary key')
        }
      ];
    case 'copy':
      return [newTable('copy'), ttl, ...ownThroughput];
    case 'create-table':
      return [
        newTable('new'),
        {
          name: 'columns',
          label: 'Columns',
          help: 'Names and CQL types between commas. Write partition, clustering or clustering desc after each key.',
          default: container.name ? columns.map(describeColumn).join(', ') : SAMPLE_COLUMNS,
          check: value => [parseColumns(value)].find(result => typeof result === 'string')
        },
        ttl,
        ...ownThroughput
      ];
    case 'alter-table':
      return [ttl, ...throughput('Without it the throughput stays as it is.')];
    case 'raise-throughput':
      return [
        {
          name: 'of',
          label: 'Throughput of the',
          help: 'Choose the keyspace if its tables share its throughput.',
          choices: ['table', 'keyspace'],
          default: 'table'
        },
        rate(
          'throughput',
          'RU/s during the job',
          'Azure bills for each hour at its highest.',
          LEAST_FOR_SPARK
        ),
        rate('restore', 'RU/s afterwards', 'What it has now, as the Azure portal shows it.')
      ];
    case 'create-keyspace':
      return [
        {
          name: 'name',
          label: 'Keyspace',
          help: 'It is made unless it exists.',
          default: link.database,
          check: cqlNameProblem
        },
        ...throughput('Its tables share it. Without it each has its own.')
      ];
    default:
      return [];
  }
}

/** Each parameter's value: the user's, or else its default. */
export function valuesOf(request: IGestureRequest): Partial<Record<string, string>> {
  return {
    ...Object.fromEntries(parametersOf(request).map(({ name, default: value }) => [name, value])),
    ...request.parameters
  };
}
