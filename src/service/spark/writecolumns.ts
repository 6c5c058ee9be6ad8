// What a write needs of its columns, which is checked before any row is sent.
import { GesturesError } from '../../core/errors';
import { findsExistingItems } from '../../core/gestures/writecolumns';
import { SYSTEM_PROPERTIES, keyPathSegments } from '../../core/items';
import { RAW_BODY, RAW_SCHEMAS } from '../../core/spark/infer';
import {
  INTEGER_BITS,
  propertyName,
  typeName,
  type IStruct,
  type SparkType
} from '../../core/spark/types';
import { listOf, quoted } from '../../core/text';

/** What the account adds to an item or a change, and so is never written. */
export const NOT_WRITTEN: readonly string[] = [...SYSTEM_PROPERTIES, '_lsn'];

export function isRaw(schema: IStruct): boolean {
  return typeAt(schema, [RAW_BODY]) === 'string';
}

/** Throws if the columns cannot be written with the strategy. Returns what may surprise. */
export function checkColumns(
  schema: IStruct,
  strategy: string,
  keyPaths: readonly string[]
): string[] {
  const names = schema.fields.map(propertyName);
  const twice = names.find((name, at) => names.indexOf(name) !== at);
  if (twice !== undefined) {
    throw invalid(`The DataFrame has two columns named ${quoted(twice)}. Drop or rename one.`);
  }
  if (isRaw(schema)) {
    const usual = RAW_SCHEMAS.allVersions.fields.map(({ name }) => name);
    const ignored = names.filter(name => !usual.includes(name)).map(quoted);
    return ignored.length > 0
      ? [`Each item is the JSON in ${RAW_BODY}, so ${listOf(ignored, 'and')} will not be written.`]
      : [];
  }
  if (strategy === 'ItemDeleteIfNotModified' && !names.includes('_etag')) {
    throw invalid(
      `${strategy} needs the column _etag. Load the items with spark.cosmos.read.inferSchema.includeSystemProperties.`
    );
  }
  return [...checkId(schema), ...checkKey(schema, strategy, keyPaths)];
}

function checkId(schema: IStruct): string[] {
  const type = typeAt(schema, ['id']);
  if (type === undefined) {
    const alike = schema.fields.find(({ name }) => name.toLowerCase() === 'id');
    const advice = alike
      ? `Rename ${quoted(alike.name)}: letter case matters.`
      : 'Make one from a column that is unique within a partition key.';
    throw invalid(`The DataFrame has no column "id", which every item needs. ${advice}`);
  }
  if (INTEGER_BITS.has(type)) {
    return ['The column "id" holds integers, and an id is a string, so 7 is stored as "7".'];
  }
  if (type !== 'string') {
    throw invalid(`The column "id" has the type ${typeName(type)}. Cast it to a string.`);
  }
  return [];
}

function checkKey(schema: IStruct, strategy: string, keyPaths: readonly string[]): string[] {
  const missing = keyPaths
    .map(keyPathSegments)
    .filter(segments => typeAt(schema, segments) === undefined)
    .map(segments => quoted(segments.join('.')));
  const lack = `The DataFrame has no column ${listOf(missing, 'or')} for the partition key`;
  if (missing.length > 0 && findsExistingItems(strategy)) {
    throw invalid(`${lack}, so ${strategy} cannot find the items.`);
  }
  return missing.length > 0 ? [`${lack}, so the items will have none.`] : [];
}

function typeAt(type: SparkType, [name, ...rest]: readonly string[]): SparkType | undefined {
  if (name === undefined) {
    return type;
  }
  if (typeof type === 'string' || type.type === 'array') {
    return undefined;
  }
  const child =
    type.type === 'map'
      ? type.valueType
      : type.fields.find(field => propertyName(field) === name)?.type;
  return child && typeAt(child, rest);
}

function invalid(message: string): GesturesError {
  return new GesturesError('invalid', message);
}
