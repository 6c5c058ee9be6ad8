import { childPath, isDeeperThan } from '../common/itemrules';
import { isJsonObject, stringifyJson, type IJsonObject, type JsonValue } from '../common/json';

/** The item itself is level 1, and each object or array in it one more. */
export const MAX_LEVELS = 127;

type Container = IJsonObject | JsonValue[];

function isContainer(value: JsonValue): value is Container {
  return typeof value === 'object' && value !== null;
}

/**
 * Leave out what lies below the last level, and turn what lies below `typedLevels` into JSON text,
 * because Delta's readers cannot open a schema that is much deeper.
 */
export function limitDepth(
  item: IJsonObject,
  typedLevels: number,
  onLoss: (path: string) => void
): IJsonObject {
  const limit = (value: JsonValue, level: number, path: string): JsonValue => {
    if (!isContainer(value)) {
      return value;
    }
    if (level > MAX_LEVELS) {
      onLoss(path);
      return null;
    }
    const limited = isJsonObject(value)
      ? Object.fromEntries(
          Object.entries(value).map(([name, member]) => [
            name,
            limit(member, level + 1, childPath(path, name))
          ])
        )
      : value.map(element => limit(element, level + 1, `${path}[]`));
    return level === typedLevels + 1 ? stringifyJson(limited) : limited;
  };
  return isDeeperThan(item, typedLevels) ? (limit(item, 1, '') as IJsonObject) : item;
}
