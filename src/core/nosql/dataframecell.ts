// The gestures that are one chain of DataFrame calls, in Python or Scala.
import { variableFor } from '../code/names';
import type { HostSyntax } from '../code/syntax';
import { layOutCell } from '../gestures/layout';
import { DEFAULT_DATA_FRAME, type IGestureRequest } from '../gestures/request';
import { showRows } from '../gestures/statements';
import { TARGETS } from '../targets';
import { cellOptionsOf, optionContextOf } from './celloptions';
import { connectionFor } from './connection';
import { noteFor } from './notes';
import { idSource } from './writecolumns';

export function dataFrameCell(request: IGestureRequest, syntax: HostSyntax): string {
  const { imports, comments } = connectionFor(request, syntax);
  const notes = [noteFor(request), ...comments].map(text => syntax.comment(text));
  const [chain, ending] = request.gesture.startsWith('write')
    ? writeStatements(request, syntax)
    : readStatements(request, syntax);
  return layOutCell(request, syntax.language, [imports, [...notes, chain], ending]);
}

function formatCall(request: IGestureRequest, syntax: HostSyntax): string {
  return `format(${syntax.string(optionContextOf(request).format)})`;
}

function optionCalls(request: IGestureRequest, syntax: HostSyntax): string[] {
  return cellOptionsOf(request).map(([name, value]) => syntax.setting('option', name, value));
}

function readStatements(request: IGestureRequest, syntax: HostSyntax): [string, string] {
  const { dataFrame = DEFAULT_DATA_FRAME } = request;
  const isStream = request.gesture === 'read-stream';
  const head = `spark.${isStream ? 'readStream' : 'read'}.${formatCall(request, syntax)}`;
  const chain = syntax.chain(dataFrame, head, [...optionCalls(request, syntax), 'load()']);
  return [chain, isStream ? `${dataFrame}.printSchema()` : showRows(request, dataFrame)];
}

function writeStatements(request: IGestureRequest, syntax: HostSyntax): [string, string] {
  const { dataFrame = DEFAULT_DATA_FRAME } = request;
  const isStream = request.gesture === 'write-stream';
  const writer = `${isStream ? 'writeStream' : 'write'}.${formatCall(request, syntax)}`;
  const id = idSource(request);
  const cast = id && `withColumn("id", ${syntax.column(dataFrame, id)}.cast("string"))`;
  const head = `${dataFrame}.${cast ?? writer}`;
  const calls = [...(cast ? [writer] : []), ...optionCalls(request, syntax)];
  if (!isStream) {
    return [syntax.chain(undefined, head, [...calls, 'mode("append")', 'save()']), ''];
  }
  const query = request.streamQuery ?? variableFor(request.container.name, 'query', [dataFrame]);
  return [
    syntax.chain(query, head, [...calls, 'outputMode("append")', 'start()']),
    TARGETS[request.target].awaitsStreams ? `${query}.awaitTermination()` : ''
  ];
}
