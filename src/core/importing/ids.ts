import { v5 as uuidFromName } from 'uuid';

import { keyPathSegments, valueAt } from '../common/itemrules';
import { stringifyJson, type JsonValue } from '../common/json';
import type { IFileItem } from '../files/reading';
import { tagOf } from '../schema/extendedjson';

/** Fixed for good: with another, importing a file again would add its items a second time. */
const ID_NAMESPACE = '6f1d2c0e-5b7a-4c39-9e84-a3d0c7f5b216';

/** The types of MongoDB's Extended JSON whose text can serve as an id. */
const TAGGED_IDS = ['objectId', 'uuid', 'int32', 'int64'];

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
  const source = idPath({ idFrom });
  let place = 0;
  for await (const entry of items) {
    const { item } = entry;
    const value = valueAt(item, source);
    const chosen = asText(idFrom === undefined ? value : untagged(value));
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

export function idPath({ idFrom }: IIdChoice): string[] {
  return idFrom?.startsWith('/') ? keyPathSegments(idFrom) : [idFrom ?? 'id'];
}

function untagged(value: JsonValue | undefined): JsonValue | undefined {
  const tag = tagOf(value ?? null);
  return tag && TAGGED_IDS.includes(tag.type) ? tag.content : value;
}

function asText(value: JsonValue | undefined): JsonValue | undefined {
  return typeof value === 'number' || typeof value === 'bigint' ? value.toString() : value;
}
