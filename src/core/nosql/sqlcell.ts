// The gestures that are SQL statements: every SQL cell, and a table in any language.
import { shortHash, tableFor, unusedName } from '../code/names';
import { sqlName } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { DEFAULT_DATA_FRAME, type IGestureRequest } from '../gestures/request';
import { sqlOptions, statementsCell, type IStatements } from '../gestures/statements';
import { OptionSet } from '../options/optionset';
import { TARGETS } from '../targets';
import { cellOptionsOf, optionContextOf } from './celloptions';
import { catalogName, connectionFor, registerCatalog } from './connection';
import { noteFor } from './notes';
import { idSource } from './writecolumns';

export function sqlCell(request: IGestureRequest, syntax: HostSyntax): string {
  const ownCatalog = ownCatalogName(request);
  const statements =
    TARGETS[request.target].dialect === 'connector'
      ? catalogStatements(request, ownCatalog ?? catalogName(request.link))
      : linkedStatements(request);
  const content = { ...statements, notes: [noteFor(request)] };
  if (!ownCatalog) {
    return statementsCell(request, syntax, content);
  }
  const { imports, comments, options } = connectionFor(request, syntax);
  const chosen = Object.entries(new OptionSet(request.options ?? {}).toRecord());
  const registration = [
    ...comments.map(text => syntax.comment(text)),
    registerCatalog(ownCatalog, [...options, ...chosen], syntax)
  ];
  return statementsCell(request, syntax, content, [imports, registration]);
}

/**
 * The catalog that the cell must register itself, if the set-up cell's will not do. Options belong
 * to a catalog, and Spark reads them once, so each set of options gets a name of its own.
 */
function ownCatalogName({ target, link, options = {} }: IGestureRequest): string | undefined {
  if (TARGETS[target].dialect !== 'connector') {
    return undefined;
  }
  if (Object.keys(options).length > 0) {
    return `${catalogName(link)}_${shortHash(JSON.stringify(options))}`;
  }
  // A %%configure cell cannot read a secret.
  return TARGETS[target].setup === 'configure-magic' ? catalogName(link) : undefined;
}

function linkedStatements(request: IGestureRequest): IStatements {
  const source = `USING ${optionContextOf(request).format}\n${sqlOptions(cellOptionsOf(request))}`;
  if (request.gesture === 'write') {
    const { container, dataFrame = DEFAULT_DATA_FRAME } = request;
    const sink = unusedName(`${tableFor(container.name)}_sink`, [dataFrame]);
    const view = `CREATE OR REPLACE TEMPORARY VIEW ${sink}\n${source}`;
    return { statements: [view, insertInto(sink, request)] };
  }
  const result = resultName(request);
  const create =
    request.gesture === 'table' ? 'CREATE TABLE IF NOT EXISTS' : 'CREATE OR REPLACE TEMPORARY VIEW';
  return { statements: [`${create} ${result}\n${source}`], result };
}

function catalogStatements(request: IGestureRequest, catalog: string): IStatements {
  const table = [catalog, request.link.database, request.container.name].map(sqlName).join('.');
  if (request.gesture === 'write') {
    return { statements: [insertInto(table, request)] };
  }
  const result = resultName(request);
  // A view, because DROP TABLE through the catalog would delete the container.
  const create =
    request.gesture === 'table' ? 'CREATE VIEW IF NOT EXISTS' : 'CREATE OR REPLACE TEMPORARY VIEW';
  return { statements: [`${create} ${result} AS\nSELECT * FROM ${table}`], result };
}

function resultName({ gesture, table, container, dataFrame }: IGestureRequest): string {
  return sqlName(
    gesture === 'table' ? (table ?? tableFor(container.name)) : (dataFrame ?? DEFAULT_DATA_FRAME)
  );
}

function insertInto(sink: string, request: IGestureRequest): string {
  const { columns, dataFrame = DEFAULT_DATA_FRAME } = request;
  const id = idSource(request);
  const cast = id && `CAST(${sqlName(id)} AS STRING) AS id`;
  // Spark 3 cannot replace one column of `*`, so an `id` is cast only where the rest are known.
  const rest = columns?.filter(({ name }) => name.toLowerCase() !== 'id');
  const selected =
    cast && (rest ?? id !== 'id')
      ? [cast, ...(rest?.map(({ name }) => sqlName(name)) ?? ['*'])]
      : ['*'];
  return `INSERT INTO ${sink}\nSELECT ${selected.join(', ')} FROM ${sqlName(dataFrame)}`;
}
