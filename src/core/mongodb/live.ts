// The gestures that read the live collection.
import { columnClause, ddlArgument } from '../code/ddl';
import { tableFor } from '../code/names';
import { sqlName } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { countOf } from '../common/text';
import { declaredSchema, type IDeclaredSchema } from '../gestures/declared';
import { layOutCell } from '../gestures/layout';
import { DEFAULT_DATA_FRAME, reshapesRows, type IGestureRequest } from '../gestures/request';
import { shapedView, shapingCalls, shapingOf } from '../gestures/shaping';
import { showRows, sqlOptions, statementsCell } from '../gestures/statements';
import { field, struct } from '../schema/sparktypes';
import { TARGETS } from '../targets';
import { FORMAT } from './api';
import { LINKED_FORMAT } from './connector';
import { cellOptions, chosenOptions } from './options';
import { parseQuery } from './query';
import { signIn } from './setup';

const SHAPE_KEEPING_STAGES = ['$match', '$sort', '$limit', '$skip', '$sample'];

export function liveCell(request: IGestureRequest, syntax: HostSyntax): string {
  const { gesture, language, target, link, container, dataFrame = DEFAULT_DATA_FRAME } = request;
  const name = gesture === 'table' ? (request.table ?? tableFor(container.name)) : dataFrame;
  const declared = sampledColumns(request);
  const objectIds = container.sample?.objectIds ?? [];
  const shaping = shapingOf(request, declared?.schema, ({ path }) =>
    objectIds.includes(path.join())
  );
  const notes = [...notesFor(request), ...(declared?.notes ?? []), ...(shaping?.notes ?? [])];
  const isView = gesture === 'table' || language === 'sql';

  if (isView && TARGETS[target].isLocal) {
    const options = sqlOptions([['linkedService', link.name], ...cellOptions(request)]);
    const source = `${columnClause(declared?.schema)}\nUSING ${LINKED_FORMAT}\n${options}`;
    const statements =
      gesture === 'table'
        ? [`CREATE TABLE IF NOT EXISTS ${sqlName(name)}${source}`]
        : shapedView(shaping, name, source);
    return statementsCell(request, syntax, { notes, statements, result: sqlName(name) });
  }

  const { imports, comments, call } = signIn(request, syntax);
  const steps = shapingCalls(shaping, syntax);
  const head = `spark.read.format(${syntax.string(TARGETS[target].isSpark2 ? 'mongo' : FORMAT)})`;
  const calls = [
    call,
    ...cellOptions(request).map(([option, value]) => syntax.setting('option', option, value)),
    ...(declared ? [`schema(${ddlArgument(declared.schema, syntax)})`] : []),
    'load()',
    ...steps.calls,
    ...(isView ? [`createOrReplaceTempView(${syntax.string(sqlName(name))})`] : [])
  ];
  const why = isView
    ? ['A view for this session, because a table would store the connection string.']
    : [];
  return layOutCell(request, syntax.language, [
    [...imports, ...steps.imports],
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

/** The columns that the cell declares. Without a sample that fits, the connector infers them. */
export function sampledColumns(request: IGestureRequest): IDeclaredSchema | undefined {
  const { sample } = request.container;
  if (!sample || reshapes(request)) {
    return undefined;
  }
  // An empty collection still needs a column.
  const schema =
    sample.columns.fields.length > 0 ? sample.columns : struct([field('_id', 'string')]);
  return reshapesRows(request) ? declaredSchema(schema, request.view) : { schema, notes: [] };
}
