// From a sample's columns to a schema that a cell can declare, and that has what its view needs.
import { isWritableName } from '../code/quoting';
import { listOf, quoted } from '../common/text';
import { field, propertyName, struct, type IStruct, type SparkType } from '../schema/sparktypes';
import { systemField } from '../spark/infer';
import { pathOf } from '../spark/mixed';
import type { ColumnPath, IRowView } from './rowview';

export interface IDeclaredSchema {
  readonly schema: IStruct;
  /** For the cell's comments. */
  readonly notes: readonly string[];
}

/**
 * DDL names a column as its property is named, so of `City` and `city` it can have only one: the
 * one that the view uses, or else the first. A path that the view has and the sample lacks is added.
 */
export function declaredSchema(sampled: IStruct, view: IRowView = {}): IDeclaredSchema {
  const leftOut: string[] = [];

  const declareStruct = (given: IStruct, wanted: ColumnPath[], parent: ColumnPath): IStruct => {
    const types = new Map(given.fields.map(member => [propertyName(member), member.type]));
    const used = wanted.flatMap(path => path.slice(0, 1));
    const spellings = new Map(
      [...used, ...types.keys()].reverse().map(name => [name.toLowerCase(), name])
    );
    return struct(
      [...new Set([...types.keys(), ...used])].flatMap(name => {
        if (spellings.get(name.toLowerCase()) !== name || !isWritableName(name)) {
          leftOut.push(quoted(pathOf([...parent, name])));
          return [];
        }
        const below = wanted.filter(path => path[0] === name).map(path => path.slice(1));
        const unsampled = below.some(path => path.length > 0) ? struct([]) : systemField(name).type;
        return field(name, declare(types.get(name) ?? unsampled, below, [...parent, name]));
      })
    );
  };

  const declare = (type: SparkType, wanted: ColumnPath[], path: ColumnPath): SparkType => {
    if (typeof type === 'string' || type.type === 'map') {
      return type;
    }
    if (type.type === 'array') {
      return { ...type, elementType: declare(type.elementType, [], path) };
    }
    const declared = declareStruct(type, wanted, path);
    return declared.fields.length > 0 ? declared : 'string';
  };

  const { filters = [], sort = [], columns = [] } = view;
  const paths = [...[...filters, ...sort].map(({ path }) => path), ...columns];
  const schema = declareStruct(sampled, paths, []);
  const note = `Left out, since Spark cannot name it or takes it for another spelling: ${listOf(leftOut, 'and')}.`;
  return { schema, notes: leftOut.length > 0 ? [note] : [] };
}
