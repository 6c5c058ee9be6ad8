import { v5 as uuidFromName } from 'uuid';

import { keyPathSegments, valueAt } from '../common/itemrules';
import { stringifyJson, type JsonValue } from '../common/json';
import type { IFileItem } from '../files/readitems';

/** Fixed for good: with another, importing a file again would add its items a second time. */
const ID_NAMESPACE = '6f1d2c0e-5b7a-4c39-9e84-a3d0c7f5b216';

export interface IIdChoice {
  /** The property, or the path such as `/order/number`, whose value becomes the id. */
  readonly idFrom?: string;
  /** Whether an item that has no id gets one, from its content and its place in the file. */
  readonly makeIds?: boolean;
}

/** The items with the ids that the user chose. Without a choice they are as they came. */
export async function* withIds(
  items: AsyncIterable<IFileItem>,
  { idFrom, makeIds }: IIdChoice
): AsyncGenerator<IFileItem> {
  if (idFrom === undefined && !makeIds) {
    yield* items;
    return;
  }
  const source = idFrom?.startsWith('/') ? keyPathSegments(idFrom) : [idFrom ?? 'id'];
  let place = 0;
  for await (const entry of items) {
    const { item } = entry;
    const chosen = asText(valueAt(item, source));
    const id =
      makeIds && (chosen ?? '') === ''
        ? uuidFromName(`${place}:${stringifyJson(item)}`, ID_NAMESPACE)
        : chosen;
    place++;
    yield id === undefined
      ? { ...entry, problem: `it has no ${idFrom ?? 'id'}` }
      : { ...entry, item: { ...item, id } };
  }
}

function asText(value: JsonValue | undefined): JsonValue | undefined {
  return typeof value === 'number' || typeof value === 'bigint' ? value.toString() : value;
}
