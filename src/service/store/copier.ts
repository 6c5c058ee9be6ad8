import type { Representation } from '../../core/schema/storecolumns';
import type { Meter } from '../clients/meter';
import { ContainerReplaced, type IChangeReader, type IStoreSource } from '../clients/storesource';
import { Batch } from './batch';
import type { SyncState } from './state';
import type { StoreTable } from './table';

export interface ICopierOptions {
  readonly source: IStoreSource;
  readonly table: StoreTable;
  readonly meter: Meter;
  readonly representation: Representation;
  readonly onChanges: (count: number) => void;
}

/** Moves changes from a container into its table. After a failure it is dropped for a new one. */
export class Copier {
  static async open(options: ICopierOptions): Promise<Copier> {
    const { source, table, meter } = options;
    const state = (await table.newest())?.state;
    if (state && state.containerId !== source.containerId) {
      throw new ContainerReplaced();
    }
    return new Copier(options, await source.open(state?.position, meter), state);
  }

  private constructor(
    private readonly _options: ICopierOptions,
    private readonly _reader: IChangeReader,
    private _state: SyncState | undefined
  ) {
    this._mustCompare = _state?.mustCompare ?? false;
  }

  /** Commit every change up to now, and tell whether there was one. */
  async catchUp(compare: boolean): Promise<{ changed: boolean; compared: boolean }> {
    try {
      if (compare) {
        this._reader.rescan?.();
      }
      let changed = await this._copyChanges();
      const compared = this._mustCompare || (compare && !this._reader.seesDeletes);
      if (compared) {
        changed = (await this._compareKeys()) || changed;
      }
      await this._committing;
      return { changed, compared };
    } finally {
      await Promise.allSettled([this._committing]);
    }
  }

  private async _copyChanges(): Promise<boolean> {
    let changed = false;
    let batch = this._newBatch();
    for (let step = await this._reader.next(); step; step = await this._reader.next()) {
      const { changes, missedDeletes = false } = step;
      this._mustCompare ||= missedDeletes;
      changed ||= changes.length > 0;
      changes.forEach(change => batch.add(change));
      this._options.onChanges(changes.length);
      if (batch.isFull) {
        await this._commit(batch, this._state?.copied ?? false);
        batch = this._newBatch();
      }
    }
    if (!batch.isEmpty || !this._state?.copied) {
      await this._commit(batch, true);
    }
    return changed;
  }

  private async _compareKeys(): Promise<boolean> {
    const { source, table, meter } = this._options;
    await this._committing;
    const batch = this._newBatch();
    for (const key of await table.absentKeys(source.liveKeys(meter))) {
      batch.add({ key });
    }
    const wasDue = this._mustCompare;
    this._mustCompare = false;
    if (!batch.isEmpty || wasDue) {
      await this._commit(batch, true);
    }
    return !batch.isEmpty;
  }

  private _newBatch(): Batch {
    const { source, representation } = this._options;
    return new Batch(source.isBson ? 'bson' : representation, this._state?.schema);
  }

  /** Starts a commit once the last has landed, so that the next batch is read while it is written. */
  private async _commit(batch: Batch, copied: boolean): Promise<void> {
    const mustCompare = this._mustCompare;
    const { schema, ...rows } = batch.content;
    const { position, seesDeletes } = this._reader;
    const { containerId } = this._options.source;
    this._state = { version: 1, containerId, schema, position, copied, seesDeletes, mustCompare };
    await this._committing;
    this._committing = this._options.table.commit({ state: this._state, ...rows });
    // Its failure is met where it is next awaited.
    this._committing.catch(() => undefined);
  }

  private _committing: Promise<void> = Promise.resolve();
  private _mustCompare: boolean;
}
