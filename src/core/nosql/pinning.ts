// A sampled schema, written into a load so that every platform gives the same columns.
import type { CellOptions } from '../code/syntax';
import { keyPathSegments } from '../common/itemrules';
import { listOf } from '../common/text';
import type { RequestOf } from '../contract/routes';
import { declaredSchema, type IDeclaredSchema } from '../gestures/declared';
import { readsStore, type IGestureRequest } from '../gestures/request';
import { readsAllVersions } from '../options/combinations';
import { OptionSet } from '../options/optionset';
import { struct, wholeDigits, type IStruct, type SparkType } from '../schema/sparktypes';
import { mixedPaths, pathOf } from '../spark/mixed';
import { TARGETS } from '../targets';

const SAMPLING = /^spark\.cosmos\.read\.inferSchema\./;
const DECIDES_COLUMNS = /\.(inferSchema\.\w+|customQuery|drop\w*Column\w*|allowWhiteSpace\w*)$/;

/** Why the request's cell cannot be given a schema, or nothing if it can. */
export function whyNotPinned(request: IGestureRequest): string | undefined {
  const { gesture, target, options = {} } = request;
  if (gesture !== 'load' && gesture !== 'table' && gesture !== 'read-stream') {
    return 'only a load or a table has one';
  }
  if (readsStore(request)) {
    return 'an analytical store keeps its own, and cosmos.olap takes no other';
  }
  if (gesture === 'table' && TARGETS[target].dialect === 'connector') {
    return "the connector's catalog samples each container itself, so use a load";
  }
  return readsAllVersions(new OptionSet(options))
    ? "in the feed of all versions, Microsoft's connector would read an item's columns as null"
    : undefined;
}

/** What to ask `items/columns` for the request's `schema`. */
export function samplingFor(request: IGestureRequest): RequestOf<'items/columns'> {
  const { gesture, link, container, store } = request;
  const given = new OptionSet({ ...store?.readOptions, ...request.options }).toRecord();
  const live = gesture === 'read-stream' ? 'cosmos.oltp.changeFeed' : 'cosmos.oltp';
  return {
    link: link.name,
    container: container.name,
    format: readsStore(request) ? 'cosmos.olap' : live,
    options: Object.fromEntries(
      Object.entries(given).filter(([name]) => DECIDES_COLUMNS.test(name))
    )
  };
}

/** The schema that the request's cell declares, if it declares one. */
export function pinnedSchema(request: IGestureRequest): IDeclaredSchema | undefined {
  if (!request.schema || whyNotPinned(request)) {
    return undefined;
  }
  const { schema, notes } = portableSchema(request.schema, request.view);
  // A key that is null in some items and absent in others is marked too.
  const keys = request.container.partitionKey?.map(path => pathOf(keyPathSegments(path))) ?? [];
  const mixed = [...mixedPaths(request.schema)].filter(path => !keys.includes(path));
  const asText = `Read as text, for mixed types: ${listOf(mixed, 'and')}. Microsoft's connector gives "" for an object or array there.`;
  return {
    schema,
    notes: [
      'The schema is from a sample. Other properties are left out.',
      ...(mixed.length > 0 ? [asText] : []),
      ...notes
    ]
  };
}

export function loadedColumns(request: IGestureRequest): IStruct | undefined {
  return readsStore(request) ? request.schema : pinnedSchema(request)?.schema;
}

/** A sample's columns as DDL can declare them, in types that both runtimes read alike. */
export function portableSchema(sampled: IStruct, view?: IGestureRequest['view']): IDeclaredSchema {
  const fields = sampled.fields.map(field => ({ ...field, type: portableType(field.type) }));
  return declaredSchema(struct(fields), view);
}

/** The cell's options. Those that steered the sample have no place beside its schema. */
export function optionsBeside(
  pinned: IDeclaredSchema | undefined,
  options: CellOptions
): CellOptions {
  return options.filter(([name]) => !pinned || !SAMPLING.test(name));
}

/** The connector reads an integer beyond 64 bits as null, unless its column is a string. */
function portableType(type: SparkType): SparkType {
  if (typeof type === 'string') {
    return wholeDigits(type) === undefined ? type : 'string';
  }
  switch (type.type) {
    case 'array':
      return { ...type, elementType: portableType(type.elementType) };
    case 'struct':
      return struct(type.fields.map(field => ({ ...field, type: portableType(field.type) })));
    case 'map':
      return type;
  }
}
