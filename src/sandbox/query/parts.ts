// Azure ends a page after five seconds, and then answers for the items that it has read so far. So
// one range can give an aggregate, a group or a distinct value in several parts.
import type { ISource } from '../storage/source';
import type { ICompiledQuery } from './compiler';
import type { IPage, IPageRequest, QueryEngine } from './engine';
import { sdksCanMerge } from './plan';

/** Which half of the items is being read, and the token within it. */
const PART_TOKEN = /^([01])~(.*)$/;

export function canComeInParts(query: ICompiledQuery): boolean {
  const { grouping, syntax, sortKeys, end } = query;
  const merges = grouping !== undefined || syntax.distinct;
  return merges && sortKeys.length === 0 && end === Infinity && sdksCanMerge(query);
}

export function isPartToken(continuation = ''): boolean {
  return PART_TOKEN.test(continuation);
}

/** A page of the query, run over one half of the items and then over the other. */
export async function pageInParts(
  engine: QueryEngine,
  query: ICompiledQuery,
  source: ISource,
  { size, continuation = '' }: IPageRequest
): Promise<IPage> {
  const [, part = '0', inner = ''] = PART_TOKEN.exec(continuation) ?? [];
  const half: ISource = {
    ...source,
    scan: after => Iterator.from(source.scan(after)).filter(one => one.serial % 2 === Number(part)),
    count: undefined,
    version: () => `part ${part} of ${source.version()}`
  };
  const page = await engine.page(query, half, { size, continuation: inner || undefined });
  const nextPart = part === '0' ? '1~' : undefined;
  return { ...page, continuation: page.continuation ? `${part}~${page.continuation}` : nextPart };
}
