// The parts of a Python or Scala cell that read and write DataFrames.
import { variableFor } from '../code/names';
import { columnReference, indent } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { DEFAULT_DATA_FRAME, type IGestureRequest } from '../gestures/request';
import { TARGETS } from '../targets';
import { columnsToWrite } from './columns';
import { addressOf, tuningFor, type Direction } from './options';
import { FORMAT } from './settings';

export const READER = `spark.read.format("${FORMAT}")`;
export const WRITER = `write.format("${FORMAT}")`;

export function optionCalls(
  request: IGestureRequest,
  syntax: HostSyntax,
  direction: Direction,
  table = request.container.name
): string[] {
  return [...addressOf(request, table), ...tuningFor(request, direction)].map(([name, value]) =>
    syntax.setting('option', name, value)
  );
}

export function columnList(names: readonly string[], syntax: HostSyntax): string {
  return names.map(name => syntax.string(columnReference(name))).join(', ');
}

export function writeStatements(request: IGestureRequest, syntax: HostSyntax): string[] {
  const { gesture, target, container, dataFrame = DEFAULT_DATA_FRAME } = request;
  const kept = columnsToWrite(request);
  const source = kept ? `${dataFrame}.select(${columnList(kept, syntax)})` : dataFrame;
  const options = optionCalls(request, syntax, 'write');
  const save = ['mode("append")', 'save()'];
  if (gesture !== 'write-stream') {
    return [syntax.chain(undefined, `${source}.${WRITER}`, [...options, ...save])];
  }
  const query = request.streamQuery ?? variableFor(container.name, 'query', [dataFrame]);
  const start = ['outputMode("append")', 'start()'];
  const wait = TARGETS[target].awaitsStreams ? `${query}.awaitTermination()` : '';
  if (!TARGETS[target].isSpark2) {
    return [
      syntax.chain(query, `${source}.writeStream.format("${FORMAT}")`, [...options, ...start]),
      wait
    ];
  }
  // The connector for Spark 2 is no sink, so each batch is written by itself.
  const checkpoint = options.filter(call => call.startsWith('option("checkpointLocation"'));
  const batch = indent(
    syntax.chain(undefined, `batch.${WRITER}`, [
      ...options.filter(call => !checkpoint.includes(call)),
      ...save
    ]),
    syntax.language
  );
  const [definition, name] =
    syntax.language === 'python'
      ? [`def write_batch(batch, _id):\n${batch}`, 'write_batch']
      : [
          `def writeBatch(batch: org.apache.spark.sql.DataFrame, id: Long): Unit =\n${batch}`,
          'writeBatch _'
        ];
  return [
    definition,
    syntax.chain(query, `${source}.writeStream.foreachBatch(${name})`, [...checkpoint, ...start]),
    wait
  ];
}
