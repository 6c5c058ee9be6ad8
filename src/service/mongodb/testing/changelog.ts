import { isDeepStrictEqual } from 'node:util';

import { Long, type Document } from 'mongodb';

import type { Interceptor } from './cosmosproxy';

const CURSOR_ID = 777_000_777;
/** The RU of each request that is served. */
const CHARGE = 2;

/** A change stream as Cosmos DB documents it: one form only, no deletes, one token to a page. */
export class ChangeLog {
  readonly documents: (Document | null)[] = [];
  /** The oldest place from which a stream can resume. */
  keptFrom = 0;
  /** While set, every page is empty and free. */
  isThrottled = false;

  readonly intercept: Interceptor = command => {
    if (command.getLastRequestStatistics) {
      return { ok: 1, RequestCharge: this._lastCharge };
    }
    this._lastCharge = CHARGE;
    const [first, ...stages] = (command.pipeline ?? []) as Document[];
    const start = first?.$changeStream as Document | undefined;
    if (!start) {
      return command.getMore === CURSOR_ID ? this._page('nextBatch') : undefined;
    }
    const required = [
      { $match: { operationType: { $in: ['insert', 'update', 'replace'] } } },
      { $project: { _id: 1, fullDocument: 1, ns: 1, documentKey: 1 } }
    ];
    if (start.fullDocument !== 'updateLookup' || !isDeepStrictEqual(stages, required)) {
      return { ok: 0, code: 2, errmsg: 'Change stream must be followed by a match and a project' };
    }
    this._place =
      (start.resumeAfter as { _data: number } | undefined)?._data ?? this.documents.length;
    return this._place < this.keptFrom
      ? { ok: 0, code: 286, errmsg: 'The resume point is no longer kept' }
      : this._page('firstBatch');
  };

  private _page(name: string): Document {
    const page = this.isThrottled ? [] : this.documents.slice(this._place, this._place + 2);
    this._lastCharge = this.isThrottled ? 0 : CHARGE;
    this._place += page.length;
    const events = page.map(fullDocument => ({ _id: { _data: this._place }, fullDocument }));
    return { ok: 1, cursor: { id: Long.fromNumber(CURSOR_ID), [name]: events } };
  }

  private _place = 0;
  private _lastCharge = 0;
}
