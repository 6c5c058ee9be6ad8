// Cassandra's cells that are Spark SQL: every SQL cell, and a table in any language.
import { tableFor } from '../code/names';
import { sqlName, sqlString } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { GesturesError } from '../common/errors';
import { quoted } from '../common/text';
import { DEFAULT_DATA_FRAME, type IGestureRequest } from '../gestures/request';
import { shapedQuery } from '../gestures/shaping';
import { statementsCell, type IStatements } from '../gestures/statements';
import { TARGETS } from '../targets';
import { COUNT, aggregationOf } from './aggregate';
import { columnsToWrite } from './columns';
import { namesOf, splitList, type CqlColumn } from './cql';
import { changesTtl, newColumnsOf } from './ddl';
import { loadShaping } from './loaded';
import { noteFor } from './notes';
import { addressOf } from './options';
import { valuesOf } from './parameters';
import { FORMAT, clusterName } from './settings';

/** The CQL types that a table made by Spark SQL can have. */
const SPARK_TYPES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    'tinyint smallint int bigint float double boolean date timestamp'
      .split(' ')
      .map(type => [type, type.toUpperCase()])
  ),
  text: 'STRING',
  varchar: 'STRING',
  blob: 'BINARY',
  decimal: 'DECIMAL(38, 18)'
};

/** The types that Spark reads as another, and so writes back as that. */
const NEAREST: Readonly<Record<string, string>> = {
  ascii: 'text',
  uuid: 'text',
  timeuuid: 'text',
  inet: 'text',
  time: 'bigint',
  counter: 'bigint',
  varint: 'decimal'
};

function sparkType(cql: string): string | undefined {
  const [, outer, inner = ''] = /^(\w+)\s*<(.*)>$/.exec(cql.toLowerCase()) ?? [];
  const parts = outer ? splitList(inner).map(sparkType) : [];
  if (!outer || parts.includes(undefined)) {
    return SPARK_TYPES[NEAREST[cql.toLowerCase()] ?? cql.toLowerCase()];
  }
  const listed = parts.join(', ');
  return {
    frozen: listed,
    list: `ARRAY<${listed}>`,
    set: `ARRAY<${listed}>`,
    map: `MAP<${listed}>`
  }[outer];
}

function createTable(table: string, columns: readonly CqlColumn[], ttl = '0'): string {
  const lines = columns.map(({ name, type, kind }) => {
    const spark = kind === 'static' ? undefined : sparkType(type);
    if (!spark || (kind === 'clustering' && /[.,\s]/.test(name))) {
      throw new GesturesError(
        'invalid',
        `Spark SQL cannot make the column ${quoted(name)}. Use Python or Scala, which send CQL.`
      );
    }
    return `  ${sqlName(name)} ${spark}`;
  });
  const clustering = columns
    .filter(({ kind }) => kind === 'clustering')
    .map(({ name, descending }) => `${name}.${descending ? 'desc' : 'asc'}`);
  const properties = [
    ...(clustering.length > 0 ? [`clustering_key = ${sqlString(clustering.join())}`] : []),
    `default_time_to_live = ${sqlString(ttl)}`
  ];
  return [
    `CREATE TABLE IF NOT EXISTS ${table} (\n${lines.join(',\n')}\n)`,
    `USING cassandra PARTITIONED BY (${namesOf(columns, 'partition').map(sqlName).join(', ')})`,
    `TBLPROPERTIES (${properties.join(', ')})`
  ].join('\n');
}

function statementsOf(request: IGestureRequest): IStatements {
  const { gesture, link, container, target, dataFrame = DEFAULT_DATA_FRAME } = request;
  const { name = '', ttl } = valuesOf(request);
  const inCatalog = (...names: string[]): string =>
    [clusterName(link), ...names].map(sqlName).join('.');
  // Spark 2 has no catalogs, so there a view stands for the table.
  const isSpark2 = TARGETS[target].isSpark2;
  const options = addressOf(request, container.name).map(
    ([key, value]) => `${key} ${sqlString(value)}`
  );
  const using = `USING ${FORMAT}\nOPTIONS (${options.join(', ')})`;
  const source = isSpark2
    ? `${tableFor(container.name)}_sink`
    : inCatalog(link.database, container.name);
  const reach = isSpark2 ? [`CREATE OR REPLACE TEMPORARY VIEW ${source}\n${using}`] : [];
  const view = sqlName(dataFrame);
  const define = (query: string): IStatements => ({
    statements: [...reach, `CREATE OR REPLACE TEMPORARY VIEW ${view} AS\n${query}`],
    result: view
  });

  switch (gesture) {
    case 'load':
      return define(shapedQuery(loadShaping(request), source));
    case 'table': {
      const result = sqlName(request.table ?? tableFor(container.name));
      // A view, because DROP TABLE through the catalog would delete the table itself.
      const create = isSpark2
        ? `CREATE TABLE IF NOT EXISTS ${result}\n${using}`
        : `CREATE VIEW IF NOT EXISTS ${result} AS\nSELECT * FROM ${source}`;
      return { statements: [create], result };
    }
    case 'aggregate': {
      const { groups, totals } = aggregationOf(request);
      const keys = groups.map(sqlName);
      const grouping =
        keys.length > 0 ? `\nGROUP BY ${keys.join(', ')}\nORDER BY ${COUNT} DESC` : '';
      return define(`SELECT\n  ${[...keys, ...totals].join(',\n  ')}\nFROM ${source}${grouping}`);
    }
    case 'create-keyspace': {
      if (name !== name.toLowerCase()) {
        throw new GesturesError(
          'invalid',
          `Spark SQL would put ${quoted(name)} in lower case. Use Python or Scala, which send CQL.`
        );
      }
      const properties = "class = 'SimpleStrategy', replication_factor = '1'";
      return {
        statements: [
          `CREATE NAMESPACE IF NOT EXISTS ${inCatalog(name)}\nWITH DBPROPERTIES (${properties})`
        ]
      };
    }
    case 'alter-table': {
      const change = `ALTER TABLE ${source}\nSET TBLPROPERTIES (default_time_to_live = ${sqlString(ttl ?? '0')})`;
      return { statements: changesTtl(request) ? [change] : [] };
    }
    case 'create-table':
    case 'copy': {
      const table = inCatalog(link.database, name);
      const fill = gesture === 'copy' ? [`INSERT INTO ${table}\nSELECT * FROM ${source}`] : [];
      return { statements: [createTable(table, newColumnsOf(request), ttl), ...fill] };
    }
    default: {
      // The connector for Spark 3 matches columns by name, and that for Spark 2 by position.
      const inOrder = isSpark2 ? container.columns?.map(column => column.name) : undefined;
      const selected = (inOrder ?? columnsToWrite(request))?.map(sqlName).join(', ') ?? '*';
      return { statements: [...reach, `INSERT INTO ${source}\nSELECT ${selected} FROM ${view}`] };
    }
  }
}

export function sqlCell(request: IGestureRequest, syntax: HostSyntax): string {
  const makesTable = request.gesture === 'copy' || request.gesture === 'create-table';
  const notes = [
    noteFor(request),
    ...(loadShaping(request)?.notes ?? []),
    ...(makesTable
      ? ['Spark SQL makes text of a uuid and a list of a set. Python and Scala keep every type.']
      : [])
  ];
  return statementsCell(request, syntax, { ...statementsOf(request), notes });
}
