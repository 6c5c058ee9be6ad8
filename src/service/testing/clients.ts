import type { IJsonObject, JsonValue } from '../../core/common/json';
import type { IPager, WriteOperation } from '../clients/client';

export function upserts(items: IJsonObject[]): WriteOperation[] {
  return items.map(item => ({ kind: 'upsert', item }));
}

export async function drain(pager: IPager): Promise<JsonValue[]> {
  const items: JsonValue[] = [];
  while (pager.hasMore) {
    items.push(...(await pager.next()).items);
  }
  return items;
}

/** How to sign in to a server that a test has started. */
export function accountOf({ endpoint, key }: { endpoint: string; key: string }) {
  return { endpoint, signIn: { kind: 'key', key } as const };
}
