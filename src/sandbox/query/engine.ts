import { MAX_PAGE_BYTES } from '../common/limits';
import { listSource, type IPosition, type ISource } from '../storage/source';
import type { Value } from '../values/values';
import { MAX_STEPS, allow, spendOn, stepsLeft } from '../values/work';
import { tooDeep } from './compilation';
import type { ICompiledQuery } from './compiler';
import { Continuations, type Cursor } from './continuations';
import type { Row } from './expressions';
import { comparator, firstAfter } from './ranks';
import { resultText, rowOf } from './scan';
import { Sorter, type IOrder } from './sorter';

export interface IPageRequest {
  readonly size: number;
  readonly continuation?: string;
}

export interface IPage {
  /** JSON texts. */
  readonly results: string[];
  readonly matchedBytes: number;
  readonly continuation?: string;
}

/** A place after which a page can end, with the result there if there is one. */
interface ICandidate {
  readonly place: IPosition & { readonly keys?: readonly Value[]; readonly rows?: number };
  readonly result?: string;
  /** The size of its item, unless an earlier result has counted that. */
  readonly bytes: number;
  /** The work since the last candidate. */
  readonly steps: number;
}

/** Bound the work for one page. As in Azure, a page can thus be empty while more remain. */
const MAX_SKIPPED_PER_PAGE = 10_000;
const MAX_STEPS_PER_PAGE = 2_000_000;

const MANY_ROWS = 1000;

/** What a query with no FROM runs over, once. */
const NO_ITEM = listSource([{ serial: 0, body: 'null' }]);

/** Runs compiled queries, a page at a time. */
export class QueryEngine {
  async page(query: ICompiledQuery, items: ISource, request: IPageRequest): Promise<IPage> {
    try {
      return await this._page(query, items, request);
    } catch (error) {
      // A parameter or a value that the query builds can be too deep for the stack.
      throw error instanceof RangeError ? tooDeep() : error;
    }
  }

  private async _page(
    query: ICompiledQuery,
    items: ISource,
    request: IPageRequest
  ): Promise<IPage> {
    const { size, continuation } = request;
    const cursor = continuation ? this._continuations.decode(continuation) : undefined;
    if (Math.max(cursor?.taken ?? 0, query.start) >= query.end) {
      return { results: [], matchedBytes: 0 };
    }
    if (query.onlyCounts && items.count && !cursor) {
      return { results: [String(items.count())], matchedBytes: 0 };
    }
    const source = await this._sourceOf(query, items, !!cursor);
    const order = query.collects ? await this._sorter.order(query, source, !!cursor) : undefined;
    const candidates = order
      ? inOrder(query, source, order, cursor)
      : (query.isFlat ? scanItems : scanRows)(query, source, cursor);
    const { results, matchedBytes, next } = fillPage(query, candidates, size, cursor?.taken ?? 0);
    return {
      results,
      matchedBytes: matchedBytes + (order && !cursor ? order.matchedBytes : 0),
      continuation: next && this._continuations.encode(next)
    };
  }

  private async _sourceOf(
    { inner, syntax }: ICompiledQuery,
    items: ISource,
    resumes: boolean
  ): Promise<ISource> {
    if (inner) {
      return this._sorter.results(inner, await this._sourceOf(inner, items, resumes), resumes);
    }
    return syntax.from.length > 0 ? items : NO_ITEM;
  }

  private readonly _continuations = new Continuations();
  private readonly _sorter = new Sorter();
}

function fillPage(
  { start, end }: ICompiledQuery,
  candidates: Iterable<ICandidate>,
  size: number,
  taken: number
): IPage & { next?: Cursor } {
  const results: string[] = [];
  let [matchedBytes, pageBytes, skipped, spent] = [0, 0, 0, 0];
  let last: ICandidate['place'] | undefined;
  for (const { place, result, bytes, steps } of candidates) {
    const isWanted = result !== undefined && taken >= start;
    pageBytes += isWanted ? Buffer.byteLength(result) + 1 : 0;
    const isFull = results.length >= size || (results.length > 0 && pageBytes > MAX_PAGE_BYTES);
    if (last && (isFull || skipped >= MAX_SKIPPED_PER_PAGE || spent > MAX_STEPS_PER_PAGE)) {
      const { serial, epk, id, rows } = last;
      const keys = last.keys?.map(item => ({ item }));
      return { results, matchedBytes, next: { serial, epk, id, keys, rows, taken } };
    }
    last = place;
    spent += steps;
    if (isWanted) {
      results.push(result);
      matchedBytes += bytes;
    } else {
      skipped += 1;
    }
    if (result !== undefined && ++taken >= end) {
      break;
    }
  }
  return { results, matchedBytes };
}

function* scanItems(query: ICompiledQuery, source: ISource, after?: Cursor): Iterable<ICandidate> {
  for (const entry of source.scan(after)) {
    yield itemCandidate(query, entry, entry.body);
  }
}

/** For a query that can make several rows of an item. A page can end between them. */
function* scanRows(query: ICompiledQuery, source: ISource, after?: Cursor): Iterable<ICandidate> {
  // After a split, only one half may go on with an unfinished item: the one whose scan finds it.
  const [first] = after?.rows ? source.scan({ ...after, serial: after.serial - 1 }) : [];
  if (first && first.serial === after?.serial) {
    yield* rowCandidates(query, first, first.body, after.rows);
  }
  for (const entry of source.scan(after)) {
    yield* rowCandidates(query, entry, entry.body);
  }
}

function* rowCandidates(
  query: ICompiledQuery,
  { serial, epk, id }: IPosition,
  body: string,
  done = 0
): Iterable<ICandidate> {
  allow(MAX_STEPS);
  let [rows, bytes] = [0, body.length];
  for (const row of query.combinations(rowOf(query, body))) {
    const result = ++rows > done ? resultOf(query, row) : undefined;
    if (rows === MANY_ROWS && rows > done) {
      checkJoinSize(query, body);
    }
    if (result !== undefined) {
      yield { place: { serial, epk, id, rows }, result, bytes, steps: 0 };
      bytes = 0;
    }
  }
  const steps = MAX_STEPS - stepsLeft() + query.stepsPerRow;
  yield { place: { serial, epk, id }, bytes: 0, steps };
}

/** Refuse a huge JOIN now, rather than after a client has paged through a million of its rows. */
function checkJoinSize(query: ICompiledQuery, body: string): void {
  const left = stepsLeft();
  allow(MAX_STEPS);
  Iterator.from(query.combinations(rowOf(query, body))).forEach(query.passes);
  allow(left);
}

function* inOrder(
  query: ICompiledQuery,
  source: ISource,
  { ranks }: IOrder,
  after?: Cursor
): Iterable<ICandidate> {
  const last = after && { ...after, keys: after.keys?.map(key => key.item) ?? [] };
  const start = last ? firstAfter(ranks, last, comparator(query.syntax)) : 0;
  for (let at = start, place = ranks[at]; place; place = ranks[++at]) {
    const body = place.result === undefined ? source.read(place.serial) : undefined;
    yield body === undefined
      ? { place, result: place.result, bytes: 0, steps: 0 }
      : itemCandidate(query, place, body);
  }
}

function itemCandidate(
  query: ICompiledQuery,
  place: ICandidate['place'],
  body: string
): ICandidate {
  allow(MAX_STEPS);
  const row = rowOf(query, body);
  const result = query.returnsItems ? (query.passes(row) ? body : undefined) : resultOf(query, row);
  return { place, result, bytes: body.length, steps: MAX_STEPS - stepsLeft() + query.stepsPerRow };
}

function resultOf({ passes, project }: ICompiledQuery, row: Row): string | undefined {
  const value = passes(row) ? spendOn(project(row)) : undefined;
  return value === undefined ? undefined : resultText(value);
}
