// The columns that `cosmos.oltp` gives a sample.
import { isJsonObject, type IJsonObject, type JsonValue } from '../common/json';
import { SYSTEM_PROPERTIES } from '../common/itemrules';
import type { Shape } from '../schema/shape';
import { field, struct, type IField, type IStruct, type SparkType } from '../schema/sparktypes';

export const BARE_VALUE = '_value';
export const RAW_BODY = '_rawBody';
/** The columns that a write takes for the whole item. The second also keeps its etag and time. */
export const RAW_COLUMNS: readonly string[] = [RAW_BODY, '_origin_rawBody'];

const LONG_LIMIT = 2n ** 63n;
const DECIMAL_LIMIT = 10n ** 38n;

/** The columns that say what a change was, in the feed of all versions and deletes. */
export const CHANGE_FIELDS: readonly IField[] = [
  field('operationType', 'string'),
  field('crts', 'long'),
  field('_lsn', 'long')
];

const RAW_ITEM = [field(RAW_BODY, 'string'), field('id', 'string'), field('_ts', 'long')];
const RAW_CHANGE = [...RAW_ITEM, field('_etag', 'string'), field('_lsn', 'long')];

/** The columns without inference, which are those of Microsoft's connector. */
export const RAW_SCHEMAS = {
  items: struct(RAW_ITEM),
  latestVersions: struct(RAW_CHANGE),
  allVersions: struct([
    ...RAW_CHANGE,
    field('metadata', 'string'),
    field('previous', 'string'),
    field('operationType', 'string'),
    field('crts', 'long'),
    field('previousImageLSN', 'long')
  ])
};

/** A sample's columns: `id` first, then the items' own, then the `extra` ones. */
export function inferSchema(sample: Shape, extra: readonly IField[] = []): IStruct {
  const reserved = [...SYSTEM_PROPERTIES, ...extra.map(({ name }) => name)];
  const own = [...sample.properties]
    .filter(([name]) => !reserved.includes(name))
    .sort(([a], [b]) => Number(b === 'id') - Number(a === 'id'));
  return struct([...fieldsOf(own, extra), ...extra]);
}

export function systemField(name: string): IField {
  return field(name, name === '_ts' || name === '_lsn' ? 'long' : 'string');
}

/** Spark ignores letter case, so a later spelling of a name gets a number. */
function fieldsOf(properties: readonly [string, Shape][], beside: readonly IField[]): IField[] {
  const wanted = new Set(properties.map(([name]) => name.toLowerCase()));
  const taken = new Set(beside.map(({ name }) => name.toLowerCase()));
  return properties.map(([property, shape]) => {
    let name = property;
    const isFree = (): boolean =>
      !taken.has(name.toLowerCase()) && (name === property || !wanted.has(name.toLowerCase()));
    for (let number = 2; !isFree(); number++) {
      name = `${property}_${number}`;
    }
    taken.add(name.toLowerCase());
    return field(name, typeOf(shape), property);
  });
}

/** Whatever has no one type is a string, which can hold any value as its JSON. */
function typeOf(shape: Shape | undefined): SparkType {
  const types = [...(shape?.examples.keys() ?? [])].filter(type => type !== 'null');
  if (!shape || types.length !== 1) {
    return 'string';
  }
  switch (types[0]) {
    case 'boolean':
      return 'boolean';
    case 'number':
      return numberType(shape);
    case 'array':
      return { type: 'array', elementType: typeOf(shape.elements), containsNull: true };
    case 'object':
      // Most formats cannot save a struct with no fields.
      return shape.properties.size > 0
        ? struct(fieldsOf([...shape.properties], []))
        : { type: 'map', keyType: 'string', valueType: 'string', valueContainsNull: true };
    default:
      return 'string';
  }
}

function numberType({ hasFraction, bigIntegers, outgrowsDouble }: Shape): string {
  const { min, max } = bigIntegers ?? { min: 0n, max: 0n };
  if (hasFraction || -min >= DECIMAL_LIMIT || max >= DECIMAL_LIMIT) {
    return outgrowsDouble ? 'string' : 'double';
  }
  return min >= -LONG_LIMIT && max < LONG_LIMIT ? 'long' : 'decimal(38,0)';
}

/** A query's result as a row needs it. What `SELECT VALUE` leaves bare goes into the column `_value`. */
export function asItem(result: JsonValue): IJsonObject {
  return isJsonObject(result) ? result : { [BARE_VALUE]: result };
}
