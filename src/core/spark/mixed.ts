// Where a sample mixed types. The paths travel in the columns' metadata, from a load to a write.
import { childPath, keyPathSegments } from '../common/itemrules';
import type { Shape } from '../schema/shape';
import {
  MIXED_KEY,
  propertyName,
  struct,
  type IStruct,
  type SparkType
} from '../schema/sparktypes';

/**
 * Record the paths whose values a column cannot tell apart: JSON text from strings, or a null key
 * from an absent one. Spark drops the metadata of a column that is computed, so `id` has them too.
 */
export function markMixed(schema: IStruct, sample: Shape, keyPaths: readonly string[]): IStruct {
  const keys = keyPaths.map(keyPathSegments).filter(key => isNullAndAbsent(sample, key));
  const own = schema.fields.map(field => {
    const property = propertyName(field);
    return [
      ...textPaths(field.type, sample.properties.get(property), childPath('', property)),
      ...keys.filter(([column]) => column === property).map(pathOf)
    ];
  });
  return struct(
    schema.fields.map((field, at) => {
      const paths = [...new Set(field.name === 'id' ? own.flat() : own[at])];
      const metadata = { ...field.metadata, [MIXED_KEY]: paths };
      return paths.length > 0 ? { ...field, metadata } : field;
    })
  );
}

export function mixedPaths({ fields }: IStruct): Set<string> {
  return new Set(fields.flatMap(({ metadata }) => metadata[MIXED_KEY] ?? []));
}

export function pathOf(properties: readonly string[]): string {
  return properties.reduce(childPath, '');
}

function textPaths(type: SparkType, shape: Shape | undefined, path: string): string[] {
  if (!shape || typeof type === 'string') {
    const types = [...(shape?.examples.keys() ?? [])];
    return type === 'string' && types.some(met => met !== 'string' && met !== 'null') ? [path] : [];
  }
  if (type.type === 'array') {
    return textPaths(type.elementType, shape.elements, `${path}[]`);
  }
  return (type.type === 'struct' ? type.fields : []).flatMap(field => {
    const property = propertyName(field);
    return textPaths(field.type, shape.properties.get(property), childPath(path, property));
  });
}

function isNullAndAbsent(sample: Shape, key: readonly string[]): boolean {
  const shape = key.reduce<Shape | undefined>((at, name) => at?.properties.get(name), sample);
  return shape !== undefined && shape.examples.has('null') && shape.count < sample.count;
}
