// What an import would write first, for the user to look at.
import { jsonTypeOf, type IJsonObject } from '../common/json';
import { tagOf } from '../schema/extendedjson';
import { openSource, type ISourceRequest, type SourceHost } from './source';

const ROWS_SHOWN = 5;
/** Types are told from so many rows, so that a large file shows at once. */
export const ROWS_TYPED = 10_000;

export interface IFirstRows {
  readonly format: string;
  readonly items: readonly IJsonObject[];
  readonly columns: readonly { name: string; types: string[] }[];
  /** How many rows the file has, unless that is more than `ROWS_TYPED`. */
  readonly count?: number;
  readonly notes: readonly string[];
}

export async function readFirstRows(
  request: ISourceRequest,
  { nameOfSetting }: Pick<SourceHost, 'nameOfSetting'>
): Promise<IFirstRows> {
  const notes: string[] = [];
  const source = await openSource(
    { ...request, maxRows: ROWS_TYPED + 1 },
    { nameOfSetting, onNote: text => notes.push(text) }
  );
  const items: IJsonObject[] = [];
  const types = new Map<string, Set<string>>();
  let count: number | undefined = 0;
  for await (const { item } of source.read()) {
    if (count === ROWS_TYPED) {
      count = undefined;
      break;
    }
    if (count++ < ROWS_SHOWN) {
      items.push(item);
    }
    for (const [name, value] of Object.entries(item)) {
      types.set(name, (types.get(name) ?? new Set()).add(tagOf(value)?.type ?? jsonTypeOf(value)));
    }
  }
  const columns = [...types].map(([name, found]) => ({ name, types: [...found] }));
  return { format: source.format, items, columns, count, notes };
}
