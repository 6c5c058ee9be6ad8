// The gestures that read the live collection.
import { tableFor } from '../code/names';
import { indent, sqlName } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { countOf } from '../common/text';
import { layOutCell } from '../gestures/layout';
import { DEFAULT_DATA_FRAME, type IGestureRequest } from '../gestures/request';
import { showRows, sqlOptions, statementsCell } from '../gestures/statements';
import type { IStruct, SparkType } from '../schema/sparktypes';
import { TARGETS } from '../targets';
import { FORMAT } from './api';
import { cellOptions, chosenOptions } from './options';
import { parseQuery } from './query';
import { signIn } from './setup';

/** Our own format for SQL on this machine, which hands a query to the connector. */
const LINKED_FORMAT = 'cosmosgestures.mongodb';
const SHAPE_KEEPING_STAGES = ['$match', '$sort', '$limit', '$skip', '$sample'];

export function liveCell(request: IGestureRequest, syntax: HostSyntax): string {
  const { gesture, language, target, link, container, dataFrame = DEFAULT_DATA_FRAME } = request;
  const name = gesture === 'table' ? (request.table ?? tableFor(container.name)) : dataFrame;
  const columns =
    container.sample && !reshapes(request) ? columnList(container.sample.columns) : undefined;
  const notes = notesFor(request);
  const isView = gesture === 'table' || language === 'sql';

  if (isView && TARGETS[target].isLocal) {
    const create =
      gesture === 'table' ? 'CREATE TABLE IF NOT EXISTS' : 'CREATE OR REPLACE TEMPORARY VIEW';
    const declared = columns ? ` (\n${indent(columns.join(',\n'), 'scala')}\n)` : '';
    const options = sqlOptions([['linkedService', link.name], ...cellOptions(request)]);
    const statement = `${create} ${sqlName(name)}${declared}\nUSING ${LINKED_FORMAT}\n${options}`;
    return statementsCell(request, syntax, {
      notes,
      statements: [statement],
      result: sqlName(name)
    });
  }

  const { imports, comments, call } = signIn(request, syntax);
  const head = `spark.read.format(${syntax.string(TARGETS[target].isSpark2 ? 'mongo' : FORMAT)})`;
  const calls = [
    call,
    ...cellOptions(request).map(([option, value]) => syntax.setting('option', option, value)),
    ...(columns ? [`schema(${schemaText(columns, syntax)})`] : []),
    'load()',
    ...(isView ? [`createOrReplaceTempView(${syntax.string(sqlName(name))})`] : [])
  ];
  const why = isView
    ? ['A view for this session, because a table would store the connection string.']
    : [];
  return layOutCell(request, syntax.language, [
    imports,
    [
      ...[...notes, ...why].map(note => syntax.comment(note)),
      ...comments,
      syntax.chain(isView ? undefined : name, head, calls)
    ],
    showRows(request, isView ? `spark.table(${syntax.string(sqlName(name))})` : name)
  ]);
}

/** Whether a pipeline may give other fields than the sample has. */
function reshapes(request: IGestureRequest): boolean {
  const [, pipeline = '[]'] =
    chosenOptions(request).find(([name]) => name.endsWith('pipeline')) ?? [];
  try {
    const names = [parseQuery(pipeline)].flat().flatMap(stage => Object.keys(stage));
    return names.some(name => !SHAPE_KEEPING_STAGES.includes(name));
  } catch {
    // The connector also takes the shell's notation.
    return true;
  }
}

function notesFor(request: IGestureRequest): string[] {
  const { gesture, link, container } = request;
  const sample = reshapes(request) ? undefined : container.sample;
  const subject = gesture === 'table' ? 'Each query reads' : 'Each action reads';
  return [
    `${subject} the live collection${link.isPlainServer ? '' : ', which costs RU'}.`,
    sample
      ? `The columns come from a sample of ${countOf(sample.count, 'document')}. Other fields are left out.`
      : 'The connector infers the columns, from a sample of its own.',
    ...(sample?.objectIds.length
      ? [
          'An ObjectId reads as hex. To filter on one, use lower(column), or the server finds no match.'
        ]
      : [])
  ];
}

/** An empty collection still needs a column. */
function columnList({ fields }: IStruct): string[] {
  return fields.length === 0
    ? ['_id STRING']
    : fields.map(({ name, type }) => `${sqlName(name)} ${ddl(type)}`);
}

function ddl(type: SparkType): string {
  if (typeof type === 'string') {
    return type === 'long' ? 'BIGINT' : type.toUpperCase();
  }
  switch (type.type) {
    case 'array':
      return `ARRAY<${ddl(type.elementType)}>`;
    case 'map':
      return `MAP<${ddl(type.keyType)}, ${ddl(type.valueType)}>`;
    case 'struct':
      return `STRUCT<${type.fields.map(field => `${sqlName(field.name)}: ${ddl(field.type)}`).join(', ')}>`;
  }
}

/** One column to a line, so that it is easy to edit. */
function schemaText(columns: readonly string[], syntax: HostSyntax): string {
  const parts = columns.map((column, place) =>
    syntax.string(place < columns.length - 1 ? `${column}, ` : column)
  );
  return `\n${indent(parts.join(syntax.language === 'python' ? '\n' : ' +\n'), syntax.language)}\n`;
}
