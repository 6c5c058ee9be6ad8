// A store's schema: it only ever gains columns, and turns integer columns into doubles.
import * as z from 'zod';

import { childPath } from '../common/itemrules';

export const REPRESENTATIONS = ['well-defined', 'full-fidelity'] as const;
export type Representation = (typeof REPRESENTATIONS)[number];

/** The last three are for BSON alone. */
const SCALAR_TYPES = [
  'string',
  'boolean',
  'long',
  'double',
  'integer',
  'binary',
  'timestamp'
] as const;
export type ScalarType = (typeof SCALAR_TYPES)[number];

/** A type as Spark and Delta both write it in JSON. */
export type ColumnType =
  ScalarType | { type: 'array'; elementType: ColumnType; containsNull: true } | IStructType;

export interface IStructType {
  type: 'struct';
  fields: IField[];
}

export interface IField {
  name: string;
  type: ColumnType;
  nullable: true;
  metadata: Record<string, never>;
}

export const structType: z.ZodType<IStructType> = z.object({
  type: z.literal('struct'),
  fields: z.array(
    z.object({
      name: z.string(),
      type: z.lazy(() => columnType),
      nullable: z.literal(true),
      metadata: z.record(z.string(), z.never())
    })
  )
});

const columnType: z.ZodType<ColumnType> = z.union([
  z.enum(SCALAR_TYPES),
  z.object({
    type: z.literal('array'),
    elementType: z.lazy(() => columnType),
    containsNull: z.literal(true)
  }),
  structType
]);

/** What the account adds to every item, and the store keeps. These do not count as properties. */
export const SYSTEM_COLUMNS = { _rid: 'string', _ts: 'long', _etag: 'string' } as const;

/** Starts the names of the Delta table's bookkeeping columns. */
export const RESERVED_PREFIX = '_cosmos_';

export function field(name: string, type: ColumnType): IField {
  return { name, type, nullable: true, metadata: {} };
}

export function struct(fields: IField[]): IStructType {
  return { type: 'struct', fields };
}

/** The schema without the fields that `keep` refuses, nor the structs that this leaves empty. */
export function filterFields(
  schema: IStructType,
  keep: (name: string, path: string) => boolean = () => true
): IStructType {
  const filterStruct = ({ fields }: IStructType, parent: string): IStructType =>
    struct(
      fields.flatMap(({ name, type }) => {
        const path = childPath(parent, name);
        const kept = keep(name, path) ? filter(type, path) : undefined;
        return kept ? field(name, kept) : [];
      })
    );
  const filter = (type: ColumnType, path: string): ColumnType | undefined => {
    if (typeof type === 'string') {
      return type;
    }
    if (type.type === 'array') {
      const elementType = filter(type.elementType, `${path}[]`);
      return elementType && { ...type, elementType };
    }
    const kept = filterStruct(type, path);
    return kept.fields.length > 0 ? kept : undefined;
  };
  return filterStruct(schema, '');
}

/** The type at each path of the schema: scalars by name, and `array` or `struct`. */
export function typesByPath(schema: IStructType): Map<string, string> {
  const types = new Map<string, string>();
  const visit = (type: ColumnType, path: string): void => {
    types.set(path, typeof type === 'string' ? type : type.type);
    if (typeof type === 'string') {
      return;
    }
    if (type.type === 'array') {
      visit(type.elementType, `${path}[]`);
    } else {
      type.fields.forEach(child => visit(child.type, childPath(path, child.name)));
    }
  };
  visit(schema, '');
  return types;
}
