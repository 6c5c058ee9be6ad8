import { SYSTEM_PROPERTIES } from '../../core/common/itemrules';
import { isJsonObject, type JsonValue } from '../../core/common/json';

/**
 * Items without what the account adds. What a query selects by name is no whole item, and stays.
 *
 * @param areWhole Whether they are known to be whole, as a store's rows are, which have no `_self`.
 */
export function withoutSystemProperties(
  items: readonly JsonValue[],
  areWhole = false
): JsonValue[] {
  return items.map(item =>
    isJsonObject(item) && (areWhole || ('_rid' in item && '_self' in item))
      ? Object.fromEntries(
          Object.entries(item).filter(([name]) => !SYSTEM_PROPERTIES.includes(name))
        )
      : item
  );
}
