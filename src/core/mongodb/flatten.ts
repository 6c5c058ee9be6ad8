// A load of the analytical store, with a select that takes the type suffixes off.
import { indent, sqlName, sqlString } from '../code/quoting';
import type { HostSyntax } from '../code/syntax';
import { GesturesError } from '../common/errors';
import { layOutCell } from '../gestures/layout';
import { DEFAULT_DATA_FRAME, reshapesRows, type IGestureRequest } from '../gestures/request';
import { showRows, sqlOptions, statementsCell } from '../gestures/statements';
import { cellOptionsOf } from '../nosql/celloptions';
import { noteFor } from '../nosql/notes';
import { OptionSet } from '../options/optionset';
import type { ColumnType, IField } from '../schema/storecolumns';
import { readableColumns } from '../store/readable';

const NUMBERS = ['int32', 'int64', 'float64'];

export function flattenedCell(request: IGestureRequest, syntax: HostSyntax): string {
  const { container, store, language, dataFrame = DEFAULT_DATA_FRAME } = request;
  if (!container.sample) {
    throw new GesturesError(
      'invalid',
      "The select needs the collection's fields, and no sample could be taken."
    );
  }
  if (reshapesRows(request)) {
    throw new GesturesError(
      'invalid',
      'Either flatten the type suffixes or choose the columns: each writes a select of its own.'
    );
  }
  const chosen = new OptionSet({ ...store?.readOptions, ...request.options });
  const { fields } = readableColumns(container.sample.storeColumns, chosen).schema;
  // `id` has no suffix, and only repeats `_id`. An empty store has nothing else.
  const wrapped = fields.filter(({ type }) => typeof type !== 'string');
  const selected = wrapped.map(
    ({ name, type }) => `${flatten(sqlName(name), type, 1)} AS ${sqlName(name)}`
  );
  const expressions = selected.length > 0 ? selected : ['*'];
  const notes = [
    noteFor(request),
    'The select takes the type suffixes off, and shows an ObjectId as hex. Later fields and types are not in it.'
  ];
  const options = cellOptionsOf(request);
  if (language === 'sql') {
    const [view, raw] = [sqlName(dataFrame), sqlName(`${dataFrame}_typed`)];
    const statements = [
      `CREATE OR REPLACE TEMPORARY VIEW ${raw}\nUSING cosmos.olap\n${sqlOptions(options)}`,
      `CREATE OR REPLACE TEMPORARY VIEW ${view} AS\nSELECT\n${indent(expressions.join(',\n'), 'scala')}\nFROM ${raw}`
    ];
    return statementsCell(request, syntax, { notes, statements, result: view });
  }
  const list = indent(expressions.map(text => syntax.string(text)).join(',\n'), syntax.language);
  const chain = syntax.chain(dataFrame, 'spark.read.format("cosmos.olap")', [
    ...options.map(([name, value]) => syntax.setting('option', name, value)),
    'load()',
    `selectExpr(\n${list}\n)`
  ]);
  const comments = notes.map(note => syntax.comment(note));
  return layOutCell(request, syntax.language, [[...comments, chain], showRows(request, dataFrame)]);
}

/** The value under whichever suffix has it. Several types that are not all numbers become text. */
function flatten(path: string, wrapper: ColumnType, depth: number): string {
  const suffixes = fieldsOf(wrapper).filter(({ name }) => name !== 'NULL');
  const isUniform = suffixes.length === 1 || suffixes.every(({ name }) => NUMBERS.includes(name));
  const values = suffixes.map(suffix => {
    const value = contentOf(`${path}.${suffix.name}`, suffix, depth);
    return isUniform ? value : asText(value, suffix);
  });
  return values.length > 1
    ? `coalesce(${values.join(', ')})`
    : (values[0] ?? 'CAST(NULL AS STRING)');
}

function contentOf(path: string, { name, type }: IField, depth: number): string {
  if (typeof type === 'string') {
    return name === 'objectId' ? `lower(hex(${path}))` : path;
  }
  if (type.type === 'array') {
    return `transform(${path}, e${depth} -> ${flatten(`e${depth}`, type.elementType, depth + 1)})`;
  }
  const members = type.fields.map(
    member =>
      `${sqlString(member.name)}, ${flatten(`${path}.${sqlName(member.name)}`, member.type, depth)}`
  );
  return `if(${path} IS NULL, NULL, named_struct(${members.join(', ')}))`;
}

function asText(value: string, { name, type }: IField): string {
  if (typeof type !== 'string') {
    return `to_json(${value})`;
  }
  if (name === 'string' || name === 'objectId') {
    return value;
  }
  return name === 'binary' ? `lower(hex(${value}))` : `CAST(${value} AS STRING)`;
}

function fieldsOf(type: ColumnType): IField[] {
  return typeof type !== 'string' && type.type === 'struct' ? type.fields : [];
}
