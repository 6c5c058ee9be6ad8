// Finds the properties of an item that a schema has no column for.
import { SYSTEM_PROPERTIES, childPath } from '../common/itemrules';
import { isJsonObject, type JsonValue } from '../common/json';
import { propertyName, type IStruct, type SparkType } from '../schema/sparktypes';

type Finder = (value: JsonValue | undefined) => string | undefined;

/** A scan always reads the id, and the account adds the rest. */
export const NEED_NO_COLUMN = ['id', '_lsn', ...SYSTEM_PROPERTIES];
const findNothing: Finder = () => undefined;

/** Returns a function that gives the path of an item's first such property, at any depth. */
export function uncoveredFinder(schema: IStruct): Finder {
  return finderOf(schema, '');
}

function finderOf(type: SparkType, path: string): Finder {
  if (typeof type === 'string') {
    return findNothing;
  }
  if (type.type !== 'struct') {
    const isArray = type.type === 'array';
    const find = isArray
      ? finderOf(type.elementType, `${path}[]`)
      : finderOf(type.valueType, `${path}.*`);
    return find === findNothing
      ? findNothing
      : value =>
          typeof value === 'object' && value !== null && Array.isArray(value) === isArray
            ? Object.values(value)
                .map(find)
                .find(found => found !== undefined)
            : undefined;
  }
  const finders = new Map((path === '' ? NEED_NO_COLUMN : []).map(name => [name, findNothing]));
  for (const field of type.fields) {
    const property = propertyName(field);
    finders.set(property, finderOf(field.type, childPath(path, property)));
  }
  return value => {
    if (isJsonObject(value)) {
      for (const name in value) {
        const find = finders.get(name);
        const found = find ? find(value[name]) : childPath(path, name);
        if (found !== undefined) {
          return found;
        }
      }
    }
    return undefined;
  };
}
