// Spark's columns and filters as a query. Spark applies each filter again, so a condition may let
// too much through, but never too little, whatever types the items mix.
import * as z from 'zod';

import { stringifyJson, type JsonValue } from '../common/json';
import { INTEGER_BITS, propertyName, type IStruct, type SparkType } from '../schema/sparktypes';
import { RAW_BODY } from './infer';
import { valueBehind } from './jsontext';

const COMPARISONS = ['<', '<=', '>', '>='] as const;
const TEXT_FUNCTIONS = { starts: 'STARTSWITH', ends: 'ENDSWITH', contains: 'CONTAINS' } as const;
const OPPOSITES = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const;
/** Keeps a query well below the account's limit of 512 KB. */
const LONGEST_LITERALS = 50_000;
const MOST_PARAMETERS = 1000;

const test = z.object({
  op: z.enum(['null', 'in', ...COMPARISONS, 'starts', 'ends', 'contains']),
  path: z.array(z.string()),
  values: z.array(z.union([z.string(), z.number(), z.bigint(), z.boolean()]))
});

type Test = z.infer<typeof test>;
export type Filter = Test | { op: 'unknown' } | { op: 'and' | 'or' | 'not'; children: Filter[] };

export const filter: z.ZodType<Filter> = z.lazy(() =>
  z.union([
    test,
    z.object({ op: z.literal('unknown') }),
    z.object({ op: z.enum(['and', 'or', 'not']), children: z.array(filter) })
  ])
);

export interface IScan {
  /** The columns that Spark needs, those of its filters included. */
  readonly schema: IStruct;
  /** Whether they are fewer than the DataFrame's. */
  readonly pruned: boolean;
  readonly filters: readonly Filter[];
}

/** Nothing stands for a condition that every item meets. */
type Condition = ((parameter: (value: JsonValue) => string) => string) | undefined;

export function scanQuery({ schema, pruned, filters }: IScan): {
  text: string;
  parameters: { name: string; value: JsonValue }[];
} {
  // The id is always read, for messages about an item.
  const properties = new Set(['id', ...schema.fields.map(propertyName)]);
  const members = [...properties].map(name => `${JSON.stringify(name)}: ${access([name])}`);
  const selected = pruned && !properties.has(RAW_BODY) ? `VALUE {${members.join(', ')}}` : '*';
  const select = `SELECT ${selected} FROM c`;

  const parameters: { name: string; value: JsonValue }[] = [];
  const where = conditionOf(
    { op: 'and', children: [...filters] },
    true,
    schema
  )?.(value => {
    const name = `@p${parameters.length}`;
    parameters.push({ name, value });
    return name;
  });
  const isTooLong =
    parameters.length > MOST_PARAMETERS || stringifyJson(parameters).length > LONGEST_LITERALS;
  return where === undefined || isTooLong
    ? { text: select, parameters: [] }
    : { text: `${select} WHERE ${where}`, parameters };
}

/** A condition met by every item for whose row the filter gives `wanted`, rather than null. */
function conditionOf(given: Filter, wanted: boolean, schema: IStruct): Condition {
  if (given.op === 'unknown') {
    return undefined;
  }
  if (!('children' in given)) {
    return testCondition(given, wanted, schema);
  }
  const parts = given.children.map(child =>
    conditionOf(child, given.op === 'not' ? !wanted : wanted, schema)
  );
  const known = parts.filter(part => part !== undefined);
  const needsAll = given.op === 'not' || (given.op === 'and') === wanted;
  if (known.length === 0 || (!needsAll && known.length < parts.length)) {
    return undefined;
  }
  return known.length === 1
    ? known[0]
    : parameter => `(${known.map(part => part(parameter)).join(needsAll ? ' AND ' : ' OR ')})`;
}

function testCondition(given: Test, wanted: boolean, schema: IStruct): Condition {
  const column = resolve(given.path, schema);
  if (!column) {
    return undefined;
  }
  const { type, value } = column;
  const { op, values } = given;
  if (op === 'null') {
    // In any column but a string, a value of another type is null too.
    const isAbsent = `(NOT IS_DEFINED(${value}) OR IS_NULL(${value}))`;
    return wanted ? (type === 'string' ? () => isAbsent : undefined) : () => `NOT ${isAbsent}`;
  }
  const [first] = values;
  if (first === undefined || !values.every(literal => comparesAlike(literal, type, op))) {
    return undefined;
  }
  // What Spark sees as this type although the account does not: JSON text, and "NaN".
  const mayBeJson = type === 'string' && value !== access(['id']);
  const converted = mayBeJson
    ? `NOT IS_STRING(${value})`
    : type === 'double' && `IS_STRING(${value})`;
  // Listing 7 beside "7" keeps a filter on a partition key to the ranges of those two.
  const isEquality = op === 'in' && wanted;
  const others = (isEquality && mayBeJson ? values : []).flatMap(text => {
    const other = valueBehind(String(text));
    return other === undefined ? [] : [other];
  });
  const isExact = isEquality && others.every(other => typeof other !== 'object');
  const listed = isExact ? [...values, ...others] : values;
  const not = wanted ? '' : 'NOT ';
  return parameter => {
    const direct =
      op === 'in'
        ? listed.length === 1
          ? `${value} ${wanted ? '=' : '!='} ${parameter(first)}`
          : `${not}(${value} IN (${listed.map(parameter).join(', ')}))`
        : op === 'starts' || op === 'ends' || op === 'contains'
          ? `${not}${TEXT_FUNCTIONS[op]}(${value}, ${parameter(first)})`
          : `${value} ${wanted ? op : OPPOSITES[op]} ${parameter(first)}`;
    return converted && !isExact ? `(${direct} OR ${converted})` : direct;
  };
}

/** Whether Spark and the account agree on how a value of this type compares with the literal. */
function comparesAlike(literal: Test['values'][number], type: SparkType, op: Test['op']): boolean {
  const isOrder = COMPARISONS.some(comparison => comparison === op);
  if (typeof literal === 'string') {
    // Beyond ASCII the two order text differently, and U+FFFD stands for broken text.
    return type === 'string' && !(isOrder ? /[^ -~]/ : /\uFFFD/).test(literal);
  }
  if (typeof literal === 'boolean') {
    return type === 'boolean' && !isOrder;
  }
  // The account compares numbers as doubles.
  const isExact = typeof literal === 'number' && Math.abs(literal) <= Number.MAX_SAFE_INTEGER;
  return isExact && (type === 'double' || INTEGER_BITS.has(type));
}

function resolve(
  path: readonly string[],
  schema: IStruct
): { type: SparkType; value: string } | undefined {
  let type: SparkType = schema;
  const properties: string[] = [];
  for (const name of path) {
    const fields: IStruct['fields'] =
      typeof type === 'object' && type.type === 'struct' ? type.fields : [];
    const found = fields.find(field => field.name === name);
    if (!found) {
      return undefined;
    }
    properties.push(propertyName(found));
    type = found.type;
  }
  return properties[0] === RAW_BODY ? undefined : { type, value: access(properties) };
}

/** A property of the item `c`, as a query writes it. */
export function access(properties: readonly string[]): string {
  return `c${properties.map(name => `[${JSON.stringify(name)}]`).join('')}`;
}
