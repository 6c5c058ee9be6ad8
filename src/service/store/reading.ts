// What every reader of a store needs: a whole version, and what to tell the user about it.
import { setTimeout as sleep } from 'node:timers/promises';

import { GesturesError } from '../../core/common/errors';
import type { JsonValue } from '../../core/common/json';
import { countOf, quoted } from '../../core/common/text';
import type { StoreStatus } from '../../core/contract/stores';
import { optionsToReadAll } from '../../core/store/readable';
import { columnsOf } from '../../core/store/shaper';
import type { IPage, IPager } from '../clients/client';
import type { Store } from './store';
import type { ISnapshot } from './table';

const LOSSES_LISTED = 100;
const LOSSES_WARNED = 5;
/** How long a reader waits for what changed while the service was down. */
const CATCH_UP_PATIENCE_MS = 5000;

export function readableStatus(
  snapshot: ISnapshot | undefined
): Pick<StoreStatus, 'losses' | 'lostValues' | 'readOptions'> {
  const losses = snapshot?.losses ?? [];
  return {
    losses: losses.slice(0, LOSSES_LISTED),
    lostValues: losses.reduce((total, { count }) => total + count, 0),
    readOptions: snapshot ? optionsToReadAll(columnsOf(snapshot.state.schema)) : {}
  };
}

/** The newest version, or nothing if the first copy is still under way after a short wait. */
export async function wholeSnapshot(store: Store): Promise<ISnapshot | undefined> {
  const patience = store.table.known?.state.copied ? CATCH_UP_PATIENCE_MS : 500;
  await Promise.race([store.firstRound, sleep(patience, undefined, { ref: false })]);
  const snapshot = store.table.known;
  if (snapshot?.state.copied) {
    return snapshot;
  }
  const { container, problem } = store.status;
  if (problem) {
    throw new GesturesError(
      'conflict',
      `The first copy of ${quoted(container)} is not whole. ${problem}`
    );
  }
  await sleep(200);
  return undefined;
}

export async function waitForSnapshot(store: Store, signal: AbortSignal): Promise<ISnapshot> {
  for (;;) {
    signal.throwIfAborted();
    const snapshot = await wholeSnapshot(store);
    if (snapshot) {
      return snapshot;
    }
  }
}

export function warningsAbout(store: Store, { losses }: ISnapshot): string[] {
  const { container, state, problem } = store.status;
  const subject = `The analytical store of ${quoted(container)}`;
  const warnings = [];
  if (problem !== undefined || state === 'syncing') {
    warnings.push(`${subject} may be behind. ${problem ?? 'It is still catching up.'}`);
  }
  if (losses.length > 0) {
    const more = losses.length - LOSSES_WARNED;
    const lines = [
      `${subject} does not hold every value as it is. cosmos.oltp has them all.`,
      ...losses.slice(0, LOSSES_WARNED).map(({ message }) => message),
      ...(more > 0 ? [`${countOf(more, 'more path')} too: see the store's status.`] : [])
    ];
    warnings.push(lines.join('\n  '));
  }
  return warnings;
}

/** A version's rows, for a preview. */
export class StorePager implements IPager {
  constructor(
    private readonly _store: Store,
    snapshot: ISnapshot,
    private readonly _pageSize: number
  ) {
    this._files = snapshot.files.filter(file => file.rows > 0);
  }

  get hasMore(): boolean {
    return this._files.length > 0;
  }

  async next(): Promise<IPage> {
    const [file] = this._files;
    const items: JsonValue[] = file
      ? await this._store.table.rows(file.path, this._offset, this._pageSize)
      : [];
    this._offset += items.length;
    if (this._offset >= (file?.rows ?? 0)) {
      this._files.shift();
      this._offset = 0;
    }
    return { items, requestCharge: 0 };
  }

  private _offset = 0;
  private readonly _files: ISnapshot['files'];
}
