// Spark's types, in the JSON form that `StructType.json` has.
import * as z from 'zod';

import { GesturesError } from '../common/errors';
import { quoted } from '../common/text';

/** The key of a field's metadata that names its property, where the two names differ. */
export const PROPERTY_KEY = 'cosmos.property';

/** The key of a column's metadata that lists where its sample mixed types. See mixed.ts. */
export const MIXED_KEY = 'cosmos.mixed';

export interface IField {
  readonly name: string;
  readonly type: SparkType;
  readonly nullable: boolean;
  readonly metadata: { readonly [PROPERTY_KEY]?: string; readonly [MIXED_KEY]?: readonly string[] };
}

export interface IStruct {
  readonly type: 'struct';
  readonly fields: readonly IField[];
  /** On a scan's columns: all the DataFrame's, if these are meant to hold every property. */
  readonly whole?: IStruct;
}

export interface IArray {
  readonly type: 'array';
  readonly elementType: SparkType;
  readonly containsNull: boolean;
}

export interface IMap {
  readonly type: 'map';
  readonly keyType: SparkType;
  readonly valueType: SparkType;
  readonly valueContainsNull: boolean;
}

/** A string is an atomic type, such as `long` or `decimal(38,0)`. */
export type SparkType = string | IStruct | IArray | IMap;

export const sparkType: z.ZodType<SparkType> = z.lazy(() =>
  z.union([
    z.string(),
    structType,
    z.object({ type: z.literal('array'), elementType: sparkType, containsNull: z.boolean() }),
    z.object({
      type: z.literal('map'),
      keyType: sparkType,
      valueType: sparkType,
      valueContainsNull: z.boolean()
    }),
    z.object({ type: z.literal('udt'), sqlType: sparkType }).transform(({ sqlType }) => sqlType)
  ])
);

export const structType: z.ZodType<IStruct> = z.object({
  type: z.literal('struct'),
  fields: z.array(
    z.object({
      name: z.string(),
      type: sparkType,
      nullable: z.boolean(),
      metadata: z.object({
        [PROPERTY_KEY]: z.string().optional(),
        [MIXED_KEY]: z.array(z.string()).optional()
      })
    })
  ),
  whole: z.lazy(() => structType).optional()
});

export function field(name: string, type: SparkType, property = name): IField {
  return {
    name,
    type,
    nullable: true,
    metadata: property === name ? {} : { [PROPERTY_KEY]: property }
  };
}

export function struct(fields: readonly IField[]): IStruct {
  return { type: 'struct', fields };
}

/** The property of an item that a column stands for. */
export function propertyName({ name, metadata }: IField): string {
  return metadata[PROPERTY_KEY] ?? name;
}

/** The type that holds the property at a path, if there is one. */
export function typeAt(type: SparkType, [name, ...rest]: readonly string[]): SparkType | undefined {
  if (name === undefined) {
    return type;
  }
  if (typeof type === 'string' || type.type === 'array') {
    return undefined;
  }
  const child =
    type.type === 'map'
      ? type.valueType
      : type.fields.find(column => propertyName(column) === name)?.type;
  return child && typeAt(child, rest);
}

/** How many bits each integer type has. */
export const INTEGER_BITS: ReadonlyMap<SparkType, number> = new Map([
  ['byte', 8],
  ['short', 16],
  ['integer', 32],
  ['long', 64]
]);

/** The digits that a decimal type has before its point, if it is one. */
export function wholeDigits(type: string): number | undefined {
  const [, precision, scale] = /^decimal\((\d+),\s*(-?\d+)\)$/.exec(type) ?? [];
  return precision === undefined ? undefined : Number(precision) - Number(scale);
}

export function typeName(type: SparkType): string {
  return typeof type === 'string' ? type : type.type;
}

export function unsupportedType(path: string, type: string): GesturesError {
  return new GesturesError(
    'invalid',
    `The column ${quoted(path)} has the type ${type}, which an item cannot hold. Cast it, to a string for example.`
  );
}
