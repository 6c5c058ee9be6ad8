// Where Microsoft's connector gives other rows than we do. docs/spark.md has the whole list.
import { INFERENCE } from '../catalogue/read';
import { childPath } from '../common/itemrules';
import type { JsonValue } from '../common/json';
import { listOf } from '../common/text';
import {
  INTEGER_BITS,
  propertyName,
  wholeDigits,
  type IField,
  type IStruct,
  type SparkType
} from '../schema/sparktypes';
import { RAW_SCHEMAS } from './infer';
import type { ITimeCodec } from './times';

export const ON_A_CLUSTER = "On a cluster, Microsoft's connector";

const ZONED_TIME = /^[\d-]{10}T[\d:.]+(Z|[+-]\d\d:\d\d)$/i;
const IN_UTC = /(Z|00:00)$/i;

/** The connector takes string columns of these names for the change feed's, in every read. */
const RESERVED = new Map([
  ['operationType', 'null'],
  ['previous', 'JSON, with its quotes']
]);

/** What the connector does with a value that we read as a time, if it gives another. */
export function timeDifference(
  value: JsonValue,
  type: string,
  { inMilliseconds }: ITimeCodec
): string | undefined {
  if (typeof value !== 'string') {
    return inMilliseconds
      ? undefined
      : `${ON_A_CLUSTER} takes such numbers for milliseconds. Write and read them with spark.cosmos.serialization.dateTimeConversionMode = AlwaysEpochMilliseconds.`;
  }
  const zone = ZONED_TIME.exec(value)?.[1];
  if (zone !== undefined && (type === 'date' || IN_UTC.test(zone))) {
    return undefined;
  }
  const outcome = zone ? 'drops the offset' : 'gives null unless the text ends in a time and zone';
  return `${ON_A_CLUSTER} ${outcome}. Read it as a string and cast it.`;
}

/** What the connector does with a value that we read as null, if it makes a number of it. */
export function misfitDifference(value: JsonValue, type: SparkType): string | undefined {
  if (typeof type !== 'string') {
    return undefined;
  }
  if (typeof value === 'string') {
    const parses = INTEGER_BITS.has(type)
      ? /^(long|integer)$/.test(type) && /^[+-]?\d+$/.test(value)
      : (/^(double|float)$/.test(type) || wholeDigits(type) !== undefined) &&
        /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(value);
    return parses ? `${ON_A_CLUSTER} reads the number in the text.` : undefined;
  }
  return /^(long|integer)$/.test(type) && (typeof value === 'number' || typeof value === 'bigint')
    ? `${ON_A_CLUSTER} cuts the number to fit.`
    : undefined;
}

/** The columns of a read that the connector fills in another way. */
export function columnDifferences(schema: IStruct, allVersions: boolean): string[] {
  if (allVersions) {
    return envelopeDifferences(schema);
  }
  const fields = fieldsWithin(schema, '');
  const reserved = fields.filter(({ name, type }) => type === 'string' && RESERVED.has(name));
  const renamed = fields.find(field => propertyName(field) !== field.name);
  return [
    ...reserved.map(
      ({ name, path }) =>
        `${ON_A_CLUSTER} reads ${path} as ${RESERVED.get(name) ?? ''}, because its change feed has a column of that name. Give it an alias in spark.cosmos.read.customQuery.`
    ),
    ...(renamed
      ? [
          `Some names differ only in letter case, so ${propertyName(renamed)} is read as ${renamed.path}. ${ON_A_CLUSTER} keeps both names, which Spark cannot tell apart.`
        ]
      : [])
  ];
}

/** In the feed of all versions, the connector looks for columns beside the item, not in it. */
function envelopeDifferences({ fields }: IStruct): string[] {
  const filled = RAW_SCHEMAS.allVersions.fields.map(({ name }) => name);
  const names = fields.map(({ name }) => name).filter(name => !filled.includes(name));
  const shown = names.length > 3 ? [...names.slice(0, 2), "the item's other columns"] : names;
  return names.length === 0
    ? []
    : [
        `${ON_A_CLUSTER} gives null for ${listOf(shown, 'and')} in the feed of all versions and deletes, and writing such rows would erase data. Set ${INFERENCE} to false, give no schema, and parse _rawBody with from_json.`
      ];
}

function fieldsWithin(type: SparkType, parent: string): (IField & { path: string })[] {
  if (typeof type === 'string' || type.type === 'map') {
    return [];
  }
  if (type.type === 'array') {
    return fieldsWithin(type.elementType, `${parent}[]`);
  }
  return type.fields.flatMap(field => {
    const path = childPath(parent, field.name);
    return [{ ...field, path }, ...fieldsWithin(field.type, path)];
  });
}
