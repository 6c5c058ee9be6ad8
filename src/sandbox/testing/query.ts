import fs from 'node:fs';

import { parseJson, stringifyJson, type Json } from '../common/json';
import type { QuerySpec } from '../query/compilation';
import { compileQuery } from '../query/compiler';
import { QueryEngine } from '../query/engine';
import { listSource } from '../storage/source';
import { identityOf } from '../values/values';

const CASES = '../shared/data/query-cases.json';

/** The examples of Microsoft's reference; none if ../shared is absent. */
export const DOCUMENTED: { name: string; query: string; items: Json[]; expected: Json[] }[] =
  fs.existsSync(CASES) ? (JSON.parse(fs.readFileSync(CASES, 'utf8')) as typeof DOCUMENTED) : [];

/** Results as text to compare. Their order counts only if the query asks for one. */
export function comparable(results: unknown[], query: string): string[] {
  const texts = results.map(result => identityOf(parseJson(stringifyJson(result))));
  return /ORDER\s+BY/.test(query) ? texts : texts.sort();
}

/** Every result of a query over a list of items, with no server between. */
export async function runQuery(
  query: string,
  items: Json[] = [],
  { parameters, size = Infinity }: Pick<QuerySpec, 'parameters'> & { size?: number } = {}
): Promise<Json[]> {
  const source = listSource(items.map((item, serial) => ({ serial, body: stringifyJson(item) })));
  const engine = new QueryEngine();
  const results: Json[] = [];
  let continuation: string | undefined;
  do {
    const page = await engine.page(compileQuery({ query, parameters }), source, {
      size,
      continuation
    });
    results.push(...page.results.map(parseJson));
    ({ continuation } = page);
  } while (continuation);
  return results;
}
