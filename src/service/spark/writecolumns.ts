// What a write needs of its columns, which is checked before any row is sent.
import { GesturesError } from '../../core/common/errors';
import { SYSTEM_PROPERTIES, keyPathSegments } from '../../core/common/itemrules';
import type { IJsonObject } from '../../core/common/json';
import { listOf, quoted } from '../../core/common/text';
import { findsExistingItems } from '../../core/nosql/writecolumns';
import {
  INTEGER_BITS,
  propertyName,
  typeAt,
  typeName,
  type IStruct
} from '../../core/schema/sparktypes';
import { ON_A_CLUSTER } from '../../core/spark/differences';
import { RAW_COLUMNS, RAW_SCHEMAS } from '../../core/spark/infer';
import { mixedPaths, pathOf } from '../../core/spark/mixed';

/** What the account adds to an item or a change, and so is never written. */
export const NOT_WRITTEN: readonly string[] = [...SYSTEM_PROPERTIES, '_lsn'];

export function withoutSystemProperties(item: IJsonObject): IJsonObject {
  // The account refuses a null time to live.
  if (item.ttl !== null && !NOT_WRITTEN.some(name => name in item)) {
    return item;
  }
  const entries = Object.entries(item).filter(
    ([name, value]) => !NOT_WRITTEN.includes(name) && !(name === 'ttl' && value === null)
  );
  return Object.fromEntries(entries);
}

/** The column that holds each whole item as JSON, if there is one. */
export function rawColumn(schema: IStruct): string | undefined {
  return RAW_COLUMNS.find(name => typeAt(schema, [name]) === 'string');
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
  const raw = rawColumn(schema);
  if (raw) {
    const usual = RAW_SCHEMAS.allVersions.fields.map(({ name }) => name);
    const ignored = names.filter(name => name !== raw && !usual.includes(name)).map(quoted);
    return ignored.length > 0
      ? [`Each item is the JSON in ${raw}, so ${listOf(ignored, 'and')} will not be written.`]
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
    return [
      `The column "id" holds integers, and an id is a string, so 7 is stored as "7". ${ON_A_CLUSTER} fails instead: cast the column to a string.`
    ];
  }
  if (type !== 'string') {
    throw invalid(`The column "id" has the type ${typeName(type)}. Cast it to a string.`);
  }
  return [];
}

function checkKey(schema: IStruct, strategy: string, keyPaths: readonly string[]): string[] {
  const mixed = mixedPaths(schema);
  const isInJsonText = (segments: readonly string[]): boolean =>
    segments.some((_, at) => {
      const parent = segments.slice(0, at);
      return mixed.has(pathOf(parent)) && typeAt(schema, parent) === 'string';
    });
  const missing = keyPaths
    .map(keyPathSegments)
    .filter(segments => typeAt(schema, segments) === undefined && !isInJsonText(segments))
    .map(segments => quoted(segments.join('.')));
  const lack = `The DataFrame has no column ${listOf(missing, 'or')} for the partition key`;
  if (missing.length > 0 && findsExistingItems(strategy)) {
    throw invalid(`${lack}, so ${strategy} cannot find the items.`);
  }
  return missing.length > 0 ? [`${lack}, so the items will have none.`] : [];
}

function invalid(message: string): GesturesError {
  return new GesturesError('invalid', message);
}
