import { toKeyValue, type KeyValue, type PartitionKey } from '../keys/partitionkey';
import { isPrimitive } from '../values/values';
import { itemAlias, pathOf, type Expression } from './ast';
import type { ICompiledQuery } from './compiler';

/** The leading levels of the partition key that the query's filter fixes with `=`. */
export function pinnedKey(
  { syntax, constant }: ICompiledQuery,
  keyPaths: string[][]
): PartitionKey {
  const pinned = new Map<string, KeyValue>();
  const pin = (property: Expression, other: Expression): void => {
    const path = pathOf(property);
    const value = constant(other);
    if (path && path[0] === itemAlias(syntax) && isPrimitive(value)) {
      pinned.set(JSON.stringify(path.slice(1)), toKeyValue(value));
    }
  };
  const visit = (filter?: Expression): void => {
    if (filter?.kind === 'binary' && filter.operator === 'AND') {
      visit(filter.left);
      visit(filter.right);
    } else if (filter?.kind === 'binary' && filter.operator === '=') {
      pin(filter.left, filter.right);
      pin(filter.right, filter.left);
    }
  };
  visit(syntax.where);

  const levels = keyPaths.map(path => pinned.get(JSON.stringify(path)));
  return levels.includes(undefined) ? levels.slice(0, levels.indexOf(undefined)) : levels;
}
