// Reads the stored items that a write's rows may stand for.
import {
  isJsonObject,
  stringifyJson,
  type IJsonObject,
  type JsonValue
} from '../../core/common/json';
import { access } from '../../core/spark/pushdown';
import type { IQuery } from '../clients/client';
import type { ISparkCall } from './call';

/** These keep a query well below the account's limit of 512 KB. */
const MOST_ITEMS = 250;
const MOST_CHARACTERS = 50_000;
const PAGE_SIZE = 1000;

export interface IWanted {
  readonly id: string;
  /** For each level of the key, the values that it may have, or `any`. Undefined is absent. */
  readonly key: readonly (readonly (JsonValue | undefined)[] | 'any')[];
}

/** The wanted items by id, among which may be others of the same id. */
export async function lookUp(
  call: ISparkCall,
  keyPaths: readonly (readonly string[])[],
  wanted: readonly IWanted[],
  signal: AbortSignal
): Promise<Map<string, IJsonObject[]>> {
  const found = new Map<string, IJsonObject[]>();
  const seen = new Set<JsonValue | undefined>();
  for (const chunk of chunksOf(wanted)) {
    for (const item of await queryAll(call, queryFor(keyPaths, chunk), signal)) {
      // Two chunks can find one item.
      if (typeof item.id === 'string' && !seen.has(item._rid)) {
        seen.add(item._rid);
        found.set(item.id, found.get(item.id) ?? []);
        found.get(item.id)?.push(item);
      }
    }
  }
  return found;
}

export async function hasItem(
  { client, container }: ISparkCall,
  condition: string,
  signal: AbortSignal
): Promise<boolean> {
  const query = { text: `SELECT c.id FROM c WHERE ${condition}` };
  const pager = client.query(container, query, { pageSize: 1 });
  while (pager.hasMore) {
    if ((await pager.next(signal)).items.length > 0) {
      return true;
    }
  }
  return false;
}

/** The account's gateway sends it to the ranges of its keys alone. */
async function queryAll(
  { client, container }: ISparkCall,
  query: IQuery,
  signal: AbortSignal
): Promise<IJsonObject[]> {
  const pager = client.query(container, query, { pageSize: PAGE_SIZE });
  const items: JsonValue[] = [];
  while (pager.hasMore) {
    items.push(...(await pager.next(signal)).items);
  }
  return items.filter(isJsonObject);
}

/** Equal for equal keys. The account hashes every number as a double. */
export function keyText(key: readonly (JsonValue | undefined)[]): string {
  return stringifyJson(
    key.map(value => (value === undefined ? {} : typeof value === 'bigint' ? Number(value) : value))
  );
}

function* chunksOf(wanted: readonly IWanted[]): Generator<IWanted[]> {
  let chunk: IWanted[] = [];
  let characters = 0;
  for (const one of wanted) {
    chunk.push(one);
    characters += stringifyJson(one).length;
    if (chunk.length === MOST_ITEMS || characters > MOST_CHARACTERS) {
      yield chunk;
      [chunk, characters] = [[], 0];
    }
  }
  if (chunk.length > 0) {
    yield chunk;
  }
}

function queryFor(keyPaths: readonly (readonly string[])[], wanted: readonly IWanted[]): IQuery {
  const parameters: { name: string; value: JsonValue }[] = [];
  const parameter = (value: JsonValue): string => {
    const name = `@p${parameters.length}`;
    parameters.push({ name, value });
    return name;
  };
  const oneOf = (path: readonly string[], values: readonly (JsonValue | undefined)[]): string => {
    const property = access(path);
    const listed = [...new Set(values)].filter(value => value !== undefined && value !== null);
    const tests = [
      listed.length > 0 && `${property} IN (${listed.map(parameter).join(', ')})`,
      values.includes(null) && `IS_NULL(${property})`,
      values.includes(undefined) && `NOT IS_DEFINED(${property})`
    ];
    return `(${tests.filter(test => test !== false).join(' OR ')})`;
  };
  const ids = wanted.map(({ id }) => id);
  const levels = keyPaths.flatMap((path, level) => {
    const choices = wanted.map(({ key }) => key[level] ?? 'any');
    return choices.includes('any') ? [] : oneOf(path, choices.flat());
  });
  const where = [oneOf(['id'], ids), ...levels].join(' AND ');
  return { text: `SELECT * FROM c WHERE ${where}`, parameters };
}
