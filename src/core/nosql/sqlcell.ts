// The gestures that are SQL statements: every SQL cell, and a table in any language.
import { columnClause } from '../code/ddl';
import { shortHash, tableFor, unusedName } from '../code/names';
import { sqlName } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import type { IDeclaredSchema } from '../gestures/declared';
import { DEFAULT_DATA_FRAME, type IGestureRequest } from '../gestures/request';
import { shapedQuery, shapedView, shapingOf, type IShaping } from '../gestures/shaping';
import { sqlOptions, statementsCell, type IStatements } from '../gestures/statements';
import { OptionSet } from '../options/optionset';
import { TARGETS } from '../targets';
import { cellOptionsOf, optionContextOf } from './celloptions';
import { catalogName, connectionFor, registerCatalog } from './connection';
import { dataFrameCell } from './dataframecell';
import { isViewForTable, noteFor } from './notes';
import { loadedColumns, optionsBeside, pinnedSchema } from './pinning';
import { idSource } from './writecolumns';
import { PORTABLE_TIMES, localTimesAsText, timeNotes } from './writetimes';

export function sqlCell(request: IGestureRequest, syntax: HostSyntax): string {
  const hasCatalog = TARGETS[request.target].dialect === 'connector';
  const pinned = pinnedSchema(request);
  if (hasCatalog && pinned) {
    // The catalog takes no schema, and a view's OPTIONS cannot read a secret.
    return dataFrameCell(request, syntax);
  }
  const shaping = shapingOf(request, loadedColumns(request));
  const ownCatalog = ownCatalogName(request);
  const statements = hasCatalog
    ? catalogStatements(request, ownCatalog ?? catalogName(request.link), shaping)
    : linkedStatements(request, pinned, shaping);
  const notes = [noteFor(request), timeNotes(request), pinned?.notes ?? [], shaping?.notes ?? []];
  const content = { ...statements, notes: notes.flat() };
  if (!ownCatalog) {
    return statementsCell(request, syntax, content);
  }
  const { imports, comments, options } = connectionFor(request, syntax);
  const chosen = Object.entries(
    new OptionSet({ ...PORTABLE_TIMES, ...request.options }).toRecord()
  );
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

function linkedStatements(
  request: IGestureRequest,
  pinned: IDeclaredSchema | undefined,
  shaping: IShaping | undefined
): IStatements {
  const { container, dataFrame = DEFAULT_DATA_FRAME } = request;
  const options = sqlOptions(optionsBeside(pinned, cellOptionsOf(request)));
  const source = `${columnClause(pinned?.schema)}\nUSING ${optionContextOf(request).format}\n${options}`;
  if (request.gesture === 'write') {
    const sink = unusedName(`${tableFor(container.name)}_sink`, [dataFrame]);
    const view = `CREATE OR REPLACE TEMPORARY VIEW ${sink}${source}`;
    return { statements: [view, insertInto(sink, request)] };
  }
  const result = resultName(request);
  const create = isViewForTable(request)
    ? 'CREATE OR REPLACE TEMPORARY VIEW'
    : 'CREATE TABLE IF NOT EXISTS';
  const statements =
    request.gesture === 'table'
      ? [`${create} ${result}${source}`]
      : shapedView(shaping, dataFrame, source);
  return { statements, result };
}

function catalogStatements(
  request: IGestureRequest,
  catalog: string,
  shaping: IShaping | undefined
): IStatements {
  const table = [catalog, request.link.database, request.container.name].map(sqlName).join('.');
  if (request.gesture === 'write') {
    return { statements: [insertInto(table, request)] };
  }
  const result = resultName(request);
  // A view, because DROP TABLE through the catalog would delete the container.
  const create =
    request.gesture === 'table' ? 'CREATE VIEW IF NOT EXISTS' : 'CREATE OR REPLACE TEMPORARY VIEW';
  return { statements: [`${create} ${result} AS\n${shapedQuery(shaping, table)}`], result };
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
  const times = localTimesAsText(request);
  const others = rest?.map(({ name }) =>
    [times.get(name) ?? [], sqlName(name)].flat().join(' AS ')
  );
  const isChanged = times.size > 0 || (cast && (rest ?? id !== 'id'));
  const selected = isChanged ? [cast ?? 'id', ...(others ?? ['*'])] : ['*'];
  return `INSERT INTO ${sink}\nSELECT ${selected.join(', ')} FROM ${sqlName(dataFrame)}`;
}
