// The CQL that makes and changes keyspaces and tables.
import { indent } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { GesturesError } from '../common/errors';
import type { IGestureRequest } from '../gestures/request';
import { columnsOf, parseColumns } from './columns';
import { cqlName, cqlTable, createTable, type CqlColumn } from './cql';
import { runCql } from './jvm';
import { valuesOf } from './parameters';

const THROUGHPUT = 'cosmosdb_provisioned_throughput';

export function newColumnsOf(request: IGestureRequest): readonly CqlColumn[] {
  const { columns = '' } = valuesOf(request);
  const isTyped = request.parameters?.columns !== undefined || request.container.name === '';
  const parsed = isTyped ? parseColumns(columns) : columnsOf(request);
  if (typeof parsed === 'string') {
    throw new GesturesError('invalid', parsed);
  }
  return parsed;
}

/** The statements of a gesture that changes the schema. */
export function schemaStatements(request: IGestureRequest): string[] {
  const { gesture, link, container } = request;
  const { name = '', ttl = '0', throughput } = valuesOf(request);
  const provisioned = throughput === undefined ? [] : [`${THROUGHPUT} = ${throughput}`];
  const expiry = `default_time_to_live = ${ttl}`;
  if (gesture === 'create-keyspace') {
    const replication = "replication = {'class': 'SimpleStrategy', 'replication_factor': 1}";
    return [
      `CREATE KEYSPACE IF NOT EXISTS ${cqlName(name)}\nWITH ${[replication, ...provisioned].join('\n  AND ')}`
    ];
  }
  if (gesture === 'alter-table') {
    return [...(changesTtl(request) ? [expiry] : []), ...provisioned].map(
      property => `ALTER TABLE ${cqlTable(link.database, container.name)} WITH ${property}`
    );
  }
  const properties = [...(Number(ttl) > 0 ? [expiry] : []), ...provisioned];
  return [createTable(cqlTable(link.database, name), newColumnsOf(request), properties)];
}

/** A change of throughput alone must leave the TTL, and an unknown TTL must not become 0. */
export function changesTtl(request: IGestureRequest): boolean {
  const { ttl, throughput } = request.parameters ?? {};
  if (ttl === undefined && throughput === undefined) {
    columnsOf(request);
  }
  return ttl !== undefined || throughput === undefined;
}

/** CQL does not tell a throughput, so the cell stops until it knows what to restore. */
export function raiseThroughput(request: IGestureRequest, syntax: HostSyntax): string[] {
  const { link, container } = request;
  const { of, throughput = '', restore = '0' } = valuesOf(request);
  const subject =
    of === 'keyspace'
      ? `KEYSPACE ${cqlName(link.database)}`
      : `TABLE ${cqlTable(link.database, container.name)}`;
  const alter = `ALTER ${subject} WITH ${THROUGHPUT} = `;
  const raise = runCql(alter + throughput, syntax);
  const block = (code: string): string => indent(code, syntax.language);
  const job = syntax.comment('The job goes here.');
  return syntax.language === 'python'
    ? [
        `usual_throughput = ${restore}\nassert usual_throughput >= 400, "Set usual_throughput to the RU/s to go back to."`,
        `${raise}\ntry:\n${block(`pass  ${job}`)}\nfinally:\n${block(runCql(alter, syntax, 'str(usual_throughput)'))}`
      ]
    : [
        `val usualThroughput = ${restore}\nrequire(usualThroughput >= 400, "Set usualThroughput to the RU/s to go back to.")`,
        `${raise}\ntry {\n${block(job)}\n} finally {\n${block(runCql(alter, syntax, 'usualThroughput'))}\n}`
      ];
}
