// A schema as Spark's DDL, one column to a line so that it is easy to edit.
import type { IStruct, SparkType } from '../schema/sparktypes';
import { indent, sqlName } from './quoting';
import type { HostSyntax } from './syntax';

export function ddlType(type: SparkType): string {
  if (typeof type === 'string') {
    return type === 'long' ? 'BIGINT' : type.toUpperCase();
  }
  switch (type.type) {
    case 'array':
      return `ARRAY<${ddlType(type.elementType)}>`;
    case 'map':
      return `MAP<${ddlType(type.keyType)}, ${ddlType(type.valueType)}>`;
    case 'struct':
      return `STRUCT<${type.fields.map(field => `${sqlName(field.name)}: ${ddlType(field.type)}`).join(', ')}>`;
  }
}

/** The DDL as an argument in Python or Scala, such as that of `schema(…)` or `from_json(…)`. */
export function ddlArgument(schema: IStruct, syntax: HostSyntax): string {
  const parts = columnsOf(schema).map((column, place, { length }) =>
    syntax.string(place < length - 1 ? `${column}, ` : column)
  );
  return `\n${indent(parts.join(syntax.language === 'python' ? '\n' : ' +\n'), syntax.language)}\n`;
}

/** What follows the name in `CREATE TABLE` or `CREATE TEMPORARY VIEW`, if there is a schema. */
export function columnClause(schema: IStruct | undefined): string {
  return schema ? ` (\n${indent(columnsOf(schema).join(',\n'), 'scala')}\n)` : '';
}

function columnsOf({ fields }: IStruct): string[] {
  return fields.map(({ name, type }) => `${sqlName(name)} ${ddlType(type)}`);
}
