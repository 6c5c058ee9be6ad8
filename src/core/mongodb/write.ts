import { variableFor } from '../code/names';
import { columnReference, indent, sqlName } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { listOf, quoted } from '../common/text';
import type { IColumnProblem } from '../gestures/generator';
import { layOutCell } from '../gestures/layout';
import { DEFAULT_DATA_FRAME, type IGestureRequest } from '../gestures/request';
import { TARGETS } from '../targets';
import { FORMAT } from './api';
import { cellOptions, identityColumns, objectIdColumns } from './options';
import { signIn } from './setup';

const CHECKPOINT = 'checkpointLocation';

export function writeCell(request: IGestureRequest, syntax: HostSyntax): string {
  const { gesture, language, target, container, dataFrame = DEFAULT_DATA_FRAME } = request;
  const { imports, comments, call } = signIn(request, syntax);
  const source =
    language === 'sql' ? `spark.table(${syntax.string(sqlName(dataFrame))})` : dataFrame;
  const restoring = restoreObjectIds(request, source, syntax);
  const rows = restoring.variable ?? source;
  const options = cellOptions(request);
  const settings = (pairs: typeof options) =>
    pairs.map(([name, value]) => syntax.setting('option', name, value));
  const format = `format(${syntax.string(TARGETS[target].isSpark2 ? 'mongo' : FORMAT)})`;
  const save = (frame: string) =>
    syntax.chain(undefined, `${frame}.write.${format}`, [
      call,
      ...settings(options.filter(([name]) => name !== CHECKPOINT)),
      'mode("append")',
      'save()'
    ]);
  const above = [syntax.comment(noteFor(request)), ...comments];
  const opening = [[...imports, ...restoring.imports], restoring.code];
  if (gesture === 'write') {
    return layOutCell(request, syntax.language, [...opening, [...above, save(rows)]]);
  }

  const query = request.streamQuery ?? variableFor(container.name, 'query', [dataFrame]);
  const start = ['outputMode("append")', 'start()'];
  const ending = TARGETS[target].awaitsStreams ? `${query}.awaitTermination()` : '';
  if (!TARGETS[target].isSpark2) {
    const chain = syntax.chain(query, `${rows}.writeStream.${format}`, [
      call,
      ...settings(options),
      ...start
    ]);
    return layOutCell(request, syntax.language, [...opening, [...above, chain], ending]);
  }
  // The connector for Spark 2 has no sink.
  const body = indent(save('batch'), syntax.language);
  const [definition, reference] =
    syntax.language === 'python'
      ? [`def save_batch(batch, batch_id):\n${body}`, 'save_batch']
      : [
          `def saveBatch(batch: org.apache.spark.sql.DataFrame, batchId: Long): Unit = {\n${body}\n}`,
          'saveBatch _'
        ];
  const checkpoint = settings(options.filter(([name]) => name === CHECKPOINT));
  const chain = syntax.chain(query, `${rows}.writeStream.foreachBatch(${reference})`, [
    ...checkpoint,
    ...start
  ]);
  return layOutCell(request, syntax.language, [...opening, [...above, definition], chain, ending]);
}

export function checkColumns(request: IGestureRequest): IColumnProblem[] {
  const { columns, dataFrame = 'The DataFrame', options = {} } = request;
  const lacks = (name: string): boolean => columns?.every(column => column.name !== name) ?? false;
  const missing = identityColumns(request).slice(1).filter(lacks).map(quoted);
  const problems: IColumnProblem[] = [];
  if (missing.length > 0) {
    const message = `${dataFrame} has no column ${listOf(missing, 'or')} for the shard key, which each document needs.`;
    problems.push({ about: 'partition-key', severity: 'error', message });
  }
  if (lacks('_id') && !options.idFieldList && options.operationType !== 'insert') {
    const message = `${dataFrame} has no column "_id", so each row becomes a new document on every run. To match rows by other columns, set idFieldList.`;
    problems.push({ about: 'other-columns', severity: 'warning', message });
  }
  return problems;
}

function noteFor(request: IGestureRequest): string {
  const { operationType = 'replace', idFieldList } = request.options ?? {};
  const identity = listOf(idFieldList?.split(/\s*,\s*/) ?? identityColumns(request), 'and');
  const verb = /update/i.test(operationType) ? 'Merges' : 'Upserts';
  return /insert/i.test(operationType)
    ? 'Inserts each row.'
    : `${verb} each row, matching by ${identity}. Other documents stay.`;
}

/** Writes an ObjectId's hex as Extended JSON, which the option `convertJson` parses. */
function restoreObjectIds(
  request: IGestureRequest,
  source: string,
  syntax: HostSyntax
): { imports: string[]; code: string[]; variable?: string } {
  const names = objectIdColumns(request);
  if (names.length === 0) {
    return { imports: [], code: [] };
  }
  const variable = `${request.language === 'sql' ? 'view' : source}_documents`;
  const pairs = names.map(name => [name, columnReference(name)].map(text => syntax.string(text)));
  const pattern = [syntax.string('^([0-9a-f]{24})$'), syntax.string('{"\\$oid": "$1"}')].join(', ');
  const isPlain = pairs.every(([name, reference]) => name === reference);
  const items = pairs.map(pair => (isPlain ? pair[0] : `(${pair.join(', ')})`)).join(', ');
  const [item, column] = isPlain ? ['name', 'name'] : ['(name, column)', 'column'];
  const notes = [
    'Spark holds an ObjectId as hex, which as a string would match no document. This turns it back.',
    'For that, convertJson also parses every other string that is a JSON object or array.'
  ].map(note => syntax.comment(note));
  const code =
    syntax.language === 'python'
      ? [
          `${variable} = ${source}`,
          `for _name${isPlain ? '' : ', _column'} in [${items}]:`,
          `    if (_name, "string") in ${variable}.dtypes:`,
          `        _tagged = regexp_replace(_${column}, ${pattern})`,
          `        ${variable} = ${variable}.withColumn(_name, _tagged)`
        ]
      : [
          `val ${variable} = Seq(${items}).foldLeft(${source}.toDF()) { case (rows, ${item}) =>`,
          `  val isText = rows.dtypes.contains(name -> "StringType")`,
          `  if (isText) rows.withColumn(name, regexp_replace(rows(${column}), ${pattern})) else rows`,
          '}'
        ];
  const imports =
    syntax.language === 'python'
      ? 'from pyspark.sql.functions import regexp_replace'
      : 'import org.apache.spark.sql.functions.regexp_replace';
  return { imports: [imports], code: [...notes, ...code], variable };
}
