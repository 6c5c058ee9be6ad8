import fs from 'node:fs';

import pLimit from 'p-limit';

import { GesturesError, messageOf } from '../../core/common/errors';
import { countOf } from '../../core/common/text';
import type { StoreStatus } from '../../core/contract/stores';
import { Meter } from '../clients/meter';
import { ContainerReplaced, type IStoreSource } from '../clients/storesource';
import { Copier } from './copier';
import { readableStatus } from './reading';
import { recordFile, writeRecord, type StoreRecord } from './record';
import { SyncSchedule } from './schedule';
import { StoreTable } from './table';
import { explain, type DeltaWriter } from './writer';

const CLEAN_INTERVAL_MS = 3_600_000;
const MOST_PARTITIONS = 1000;

export interface IStoreOptions {
  readonly folder: string;
  readonly writer: DeltaWriter;
  readonly connect: (record: StoreRecord) => Promise<IStoreSource>;
  readonly onChange: () => void;
}

/** One container's analytical store. It keeps itself current until it is stopped. */
export class Store {
  constructor(
    private _record: StoreRecord,
    private readonly _options: IStoreOptions
  ) {
    this.table = new StoreTable(_options.folder, _options.writer, written => {
      this._schedule.wrote(written);
      this._uncommitted = 0;
      _options.onChange();
    });
    this._meter = new Meter({
      budget: () => this._record.settings.requestUnitBudget,
      signal: this._closing.signal,
      // While the account throttles, it is unknown what has changed.
      onThrottle: () => this._setBehind(true),
      checkAccount: () => _options.connect(this._record)
    });
    this.firstRound = this._round(false).catch(() => undefined);
    this._running = this._keepCurrent();
  }

  readonly table: StoreTable;
  /** Resolves once it has tried to fetch what changed while the service was down. */
  readonly firstRound: Promise<void>;

  get record(): StoreRecord {
    return this._record;
  }

  get status(): StoreStatus {
    const { link, container, settings, expectedRows, comparedAt } = this._record;
    const snapshot = this.table.known;
    const isCopied = snapshot?.state.copied ?? false;
    const working = !isCopied ? 'copying' : this._isBehind ? 'syncing' : 'current';
    return {
      link,
      container,
      path: this.table.folder,
      version: snapshot?.version ?? -1,
      rows: snapshot?.rows ?? 0,
      state: this._problem?.state ?? working,
      problem: this._problem?.message,
      expectedRows: isCopied ? undefined : expectedRows,
      caughtUpAt: this._caughtUpAt ?? (isCopied ? snapshot?.committedAt : undefined),
      deletes: snapshot && (snapshot.state.seesDeletes ? 'feed' : 'comparison'),
      comparedAt,
      ...readableStatus(snapshot),
      settings
    };
  }

  update(changes: Partial<StoreRecord>): void {
    const record = { ...this._record, ...changes };
    try {
      writeRecord(this._options.folder, record);
    } catch (error) {
      throw explain(messageOf(error), this._options.folder);
    }
    this._record = record;
    this._options.onChange();
  }

  /** Resolves once the store holds every change made before this call. */
  async sync(): Promise<void> {
    // A fault that is over, such as a writer that was killed, fails only the first try.
    await this._round(true).catch(() => this._round(true));
  }

  /** Look for changes soon, because there is reason to expect some. */
  wake(): void {
    this._schedule.wake();
  }

  /** Reach the account anew, because its linked service has changed. */
  reconnect(): void {
    this._copier = undefined;
    this.wake();
  }

  /** Lay the files out by some columns, from now on. */
  partition(keys: readonly string[]): Promise<void> {
    return this._exclusively(async () => {
      const snapshot = await this.table.newest();
      if (!snapshot || JSON.stringify(snapshot.partitionKeys) === JSON.stringify(keys)) {
        return;
      }
      const groups = await this.table.countGroups(snapshot, keys);
      if (groups > MOST_PARTITIONS) {
        throw new GesturesError(
          'invalid',
          `These keys would make ${countOf(groups, 'partition')}, and above ${MOST_PARTITIONS} queries get slower. Choose columns with fewer values.`
        );
      }
      await this.table.commit({ state: snapshot.state, partitionKeys: keys });
    });
  }

  stop(): void {
    this._closing.abort(new GesturesError('not-found', 'The store was disabled.'));
  }

  /** The record goes first, so that what a crash leaves is no store any more. */
  async delete(): Promise<void> {
    this.stop();
    await this._running;
    await this._exclusively(() => undefined);
    fs.rmSync(recordFile(this._options.folder), { force: true });
    await fs.promises.rm(this._options.folder, { recursive: true, force: true });
  }

  private async _keepCurrent(): Promise<void> {
    await this.firstRound;
    const { signal } = this._closing;
    while (await this._schedule.pause(signal)) {
      await this._round(false).catch(() => undefined);
    }
  }

  private _round(isRequested: boolean): Promise<void> {
    return this._exclusively(async () => {
      const before = JSON.stringify(this._problem);
      try {
        this._closing.signal.throwIfAborted();
        await this._catchUp(isRequested);
        this._problem = undefined;
      } catch (error) {
        this._copier = undefined;
        this._closing.signal.throwIfAborted();
        const isGone =
          error instanceof ContainerReplaced ||
          (error instanceof GesturesError && error.code === 'not-found');
        this._problem = { state: isGone ? 'detached' : 'failed', message: messageOf(error) };
        this._schedule.failed();
        throw error;
      } finally {
        if (isRequested || before !== JSON.stringify(this._problem)) {
          this._options.onChange();
        }
      }
    });
  }

  private async _catchUp(isRequested: boolean): Promise<void> {
    const started = Date.now();
    const { settings, comparedAt, cleanedAt = 0 } = this._record;
    const isFirstCopy = !(await this.table.newest())?.state.copied;
    const isDue =
      settings.compareMinutes > 0 &&
      started - (comparedAt ?? 0) >= settings.compareMinutes * 60_000;
    const copier = (this._copier ??= await this._openCopier());
    const { changed, compared } = await copier.catchUp(isRequested || (isDue && !isFirstCopy));
    this._caughtUpAt = started;
    this._setBehind(false);
    this._schedule.succeeded({ changed, isFirstCopy });
    if (compared || isFirstCopy) {
      this.update({ comparedAt: started });
    }
    if (isRequested || started - cleanedAt >= CLEAN_INTERVAL_MS) {
      await this.table.clean(settings.retentionDays);
      this.update({ cleanedAt: started });
    }
  }

  private _setBehind(isBehind: boolean): void {
    if (isBehind !== this._isBehind) {
      this._isBehind = isBehind;
      this._options.onChange();
    }
  }

  private async _openCopier(): Promise<Copier> {
    return Copier.open({
      source: await this._options.connect(this._record),
      table: this.table,
      meter: this._meter,
      representation: this._record.settings.representation,
      onChanges: count => {
        this._uncommitted += count;
        this._setBehind(this._isBehind || this._uncommitted >= this._meter.pageSize(1));
      }
    });
  }

  private _copier?: Copier;
  private _problem?: { state: 'failed' | 'detached'; message: string };
  private _caughtUpAt?: number;
  private _isBehind = true;
  private _uncommitted = 0;
  private readonly _closing = new AbortController();
  private readonly _exclusively = pLimit(1);
  private readonly _schedule = new SyncSchedule();
  private readonly _meter: Meter;
  private readonly _running: Promise<void>;
}
