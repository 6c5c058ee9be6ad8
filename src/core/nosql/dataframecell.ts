// The gestures that are one chain of DataFrame calls, in Python or Scala.
import { ddlArgument } from '../code/ddl';
import { variableFor } from '../code/names';
import { sqlName } from '../code/quoting';
import type { CellOptions, HostSyntax } from '../code/syntax';
import { layOutCell } from '../gestures/layout';
import { DEFAULT_DATA_FRAME, type IGestureRequest } from '../gestures/request';
import { shapingCalls, shapingOf } from '../gestures/shaping';
import { showRows } from '../gestures/statements';
import { TARGETS } from '../targets';
import { cellOptionsOf, optionContextOf } from './celloptions';
import { connectionFor } from './connection';
import { noteFor } from './notes';
import { loadedColumns, optionsBeside, pinnedSchema } from './pinning';
import { idSource } from './writecolumns';
import { localTimesAsText, timeNotes } from './writetimes';

interface IParts {
  readonly imports: readonly string[];
  readonly notes: readonly string[];
  readonly chain: string;
  readonly ending: string;
}

export function dataFrameCell(request: IGestureRequest, syntax: HostSyntax): string {
  const connection = connectionFor(request, syntax);
  const parts = (request.gesture.startsWith('write') ? writeParts : readParts)(request, syntax);
  const notes = [noteFor(request), ...parts.notes, ...connection.comments];
  return layOutCell(request, syntax.language, [
    [...connection.imports, ...parts.imports],
    [...notes.map(text => syntax.comment(text)), parts.chain],
    parts.ending
  ]);
}

function formatCall(request: IGestureRequest, syntax: HostSyntax): string {
  return `format(${syntax.string(optionContextOf(request).format)})`;
}

function optionCalls(options: CellOptions, syntax: HostSyntax): string[] {
  return options.map(([name, value]) => syntax.setting('option', name, value));
}

/** For SQL, the chain ends in a temporary view. */
function readParts(request: IGestureRequest, syntax: HostSyntax): IParts {
  const { dataFrame = DEFAULT_DATA_FRAME } = request;
  const isStream = request.gesture === 'read-stream';
  const view = request.language === 'sql' && syntax.string(sqlName(dataFrame));
  const pinned = pinnedSchema(request);
  const shaping = shapingOf(request, loadedColumns(request));
  const { imports, calls } = shapingCalls(shaping, syntax);
  const head = `spark.${isStream ? 'readStream' : 'read'}.${formatCall(request, syntax)}`;
  const chain = syntax.chain(view ? undefined : dataFrame, head, [
    ...optionCalls(optionsBeside(pinned, cellOptionsOf(request)), syntax),
    ...(pinned ? [`schema(${ddlArgument(pinned.schema, syntax)})`] : []),
    'load()',
    ...calls,
    ...(view ? [`createOrReplaceTempView(${view})`] : [])
  ]);
  const hint = TARGETS[request.target].displaysStreams
    ? `${syntax.comment(`To watch its rows arrive, run display(${dataFrame}).`)}\n`
    : '';
  const ending = isStream
    ? `${hint}${dataFrame}.printSchema()`
    : showRows(request, view ? `spark.table(${view})` : dataFrame);
  return { imports, notes: [...(pinned?.notes ?? []), ...(shaping?.notes ?? [])], chain, ending };
}

function writeParts(request: IGestureRequest, syntax: HostSyntax): IParts {
  const { dataFrame = DEFAULT_DATA_FRAME } = request;
  const isStream = request.gesture === 'write-stream';
  const id = idSource(request);
  const times = [...localTimesAsText(request)].filter(([name]) => name.toLowerCase() !== 'id');
  const [first = '', ...calls] = [
    ...(id ? [`withColumn("id", ${syntax.column(dataFrame, id)}.cast("string"))`] : []),
    ...times.map(
      ([name, sql]) => `withColumn(${syntax.string(name)}, expr(${syntax.string(sql)}))`
    ),
    `${isStream ? 'writeStream' : 'write'}.${formatCall(request, syntax)}`,
    ...optionCalls(cellOptionsOf(request), syntax),
    ...(isStream ? ['outputMode("append")', 'start()'] : ['mode("append")', 'save()'])
  ];
  const query = request.streamQuery ?? variableFor(request.container.name, 'query', [dataFrame]);
  return {
    imports: times.length > 0 ? [syntax.importFunction('expr')] : [],
    notes: timeNotes(request),
    chain: syntax.chain(isStream ? query : undefined, `${dataFrame}.${first}`, calls),
    ending: isStream && TARGETS[request.target].awaitsStreams ? `${query}.awaitTermination()` : ''
  };
}
