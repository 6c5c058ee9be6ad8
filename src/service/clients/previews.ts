import { randomUUID } from 'node:crypto';

import { LRUCache } from 'lru-cache';

import { GesturesError } from '../../core/common/errors';
import type { JsonValue } from '../../core/common/json';
import type { PreviewPage } from '../../core/contract/routes';
import type { IPager } from './client';

const MAX_OPEN_PREVIEWS = 50;

export interface IPageBounds {
  readonly limit: number;
  readonly maxRequestCharge?: number;
}

interface IOpenPreview {
  readonly pager: IPager;
  /** Fetched and paid for, but beyond the last limit. */
  readonly waiting: JsonValue[];
}

/** Previews that can be continued. They stay here, since some queries have no continuation token. */
export class Previews {
  start(pager: IPager, bounds: IPageBounds, signal?: AbortSignal): Promise<PreviewPage> {
    return this._advance({ pager, waiting: [] }, bounds, signal);
  }

  /** A cursor works once, so a query that failed or was cancelled half-way never goes on with a gap. */
  async resume(cursor: string, bounds: IPageBounds, signal?: AbortSignal): Promise<PreviewPage> {
    const preview = this._open.get(cursor);
    if (!preview) {
      throw new GesturesError('not-found', 'This preview cannot go on. Run the query again.');
    }
    this._open.delete(cursor);
    return this._advance(preview, bounds, signal);
  }

  private async _advance(
    preview: IOpenPreview,
    { limit, maxRequestCharge = Infinity }: IPageBounds,
    signal?: AbortSignal
  ): Promise<PreviewPage> {
    const { pager, waiting } = preview;
    let charge = 0;
    while (waiting.length < limit && pager.hasMore && charge < maxRequestCharge) {
      const page = await pager.next(signal);
      charge += page.requestCharge;
      page.items.forEach(item => waiting.push(item));
    }
    const items = waiting.splice(0, limit);
    const more = waiting.length > 0 || pager.hasMore;
    return {
      items,
      requestCharge: Math.round(charge * 100) / 100,
      more,
      capped: more && items.length < limit,
      cursor: more ? this._keep(preview) : undefined
    };
  }

  private _keep(preview: IOpenPreview): string {
    const cursor = randomUUID();
    this._open.set(cursor, preview);
    return cursor;
  }

  private readonly _open = new LRUCache<string, IOpenPreview>({ max: MAX_OPEN_PREVIEWS });
}
