import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import * as z from 'zod';

import { GesturesError, messageOf } from '../../core/common/errors';
import { parseJson, stringifyJson, type JsonValue } from '../../core/common/json';
import { lossCount, type LossCount, type LossReport } from '../../core/contract/stores';
import { reportLosses } from '../../core/store/losses';
import { columnsOf } from '../../core/store/shaper';
import { readIfPresent, writePrivateFile } from '../common/files';
import { syncState, type SyncState } from './state';
import { explain, type DeltaWriter } from './writer';

const HANDOVER = '.handover';

const writerSnapshot = z.object({
  version: z.int(),
  committedAt: z.number(),
  state: z.string(),
  /** The columns that the files are partitioned by. */
  partitionKeys: z.array(z.string()),
  files: z.array(
    z.object({
      path: z.string(),
      size: z.int(),
      rows: z.int(),
      values: z.array(z.custom<JsonValue>())
    })
  ),
  losses: z.array(z.tuple([z.string(), z.int(), z.string()]))
});

/** One version of a store's table. */
export interface ISnapshot extends Omit<z.infer<typeof writerSnapshot>, 'state' | 'losses'> {
  readonly state: SyncState;
  readonly rows: number;
  readonly losses: readonly LossReport[];
}

export interface ICommit {
  readonly state: SyncState;
  /** JSON Lines of rows to upsert. */
  readonly lines?: Buffer;
  readonly deleted?: readonly string[];
  /** New columns to partition by. */
  readonly partitionKeys?: readonly string[];
  /** Whether a column's type has changed. */
  readonly widened?: boolean;
}

/** A store's Delta table, through the writer. */
export class StoreTable {
  constructor(
    private readonly _storeFolder: string,
    private readonly _writer: DeltaWriter,
    private readonly _onCommit: (bytesWritten: number) => void
  ) {
    this.folder = path.join(_storeFolder, 'table');
    this._newest = this._readCache();
    for (const left of fs.globSync(`*${HANDOVER}`, { cwd: _storeFolder })) {
      fs.rmSync(path.join(_storeFolder, left), { force: true });
    }
  }

  readonly folder: string;

  /** The newest version as last seen, without asking the writer. */
  get known(): ISnapshot | undefined {
    return this._newest;
  }

  /** The newest version, or nothing before the first commit. */
  async newest(): Promise<ISnapshot | undefined> {
    const next = String((this._newest?.version ?? -1) + 1).padStart(20, '0');
    const log = path.join(this.folder, '_delta_log');
    // After a kill, the last commit may have landed without us hearing of it.
    const isStale = fs.existsSync(this._newest ? path.join(log, `${next}.json`) : log);
    return isStale ? this._update('snapshot', {}) : this._newest;
  }

  /** The version that was newest at a time, or the oldest that is left. */
  async asOf(time: number): Promise<ISnapshot | undefined> {
    const result = await this._writer.call(this.folder, 'snapshot', { as_of: time });
    return result === null ? undefined : toSnapshot(result);
  }

  /** On top of the newest version as last seen. It fails if there has been another since. */
  async commit(commit: ICommit): Promise<void> {
    const base = this._newest;
    const { state, lines = '', deleted = [], partitionKeys, widened = false } = commit;
    const args = {
      after: base?.version ?? -1,
      columns: columnsOf(state.schema),
      state: JSON.stringify(state),
      deleted,
      partition_keys: partitionKeys ?? base?.partitionKeys ?? [],
      rewrite_all: widened || partitionKeys !== undefined
    };
    const snapshot = await this._handOver(
      file => fs.writeFileSync(file, lines),
      rows => this._update('commit', { ...args, rows })
    );
    const files = snapshot?.files ?? [];
    const earlier = new Set(base?.files.map(file => file.path));
    this._onCommit(files.reduce((sum, file) => sum + (earlier.has(file.path) ? 0 : file.size), 0));
  }

  /** The stored keys that are not among the live ones. */
  async absentKeys(live: AsyncIterable<readonly string[]>): Promise<string[]> {
    async function* lines(): AsyncGenerator<string> {
      for await (const keys of live) {
        yield keys.map(key => `${JSON.stringify({ key })}\n`).join('');
      }
    }
    const absent = await this._handOver(
      file => fs.promises.writeFile(file, lines()),
      listing => this._writer.call(this.folder, 'absent_keys', { listing })
    );
    return z.array(z.string()).parse(absent);
  }

  async countGroups({ state }: ISnapshot, keys: readonly string[]): Promise<number> {
    const args = { columns: columnsOf(state.schema), keys };
    return z.int().parse(await this._writer.call(this.folder, 'count_groups', args));
  }

  async rows(file: string, offset: number, limit: number): Promise<JsonValue[]> {
    const rows = await this._writer.call(this.folder, 'rows', { path: file, offset, limit });
    return z.array(z.custom<JsonValue>()).parse(rows);
  }

  async clean(retentionDays: number): Promise<void> {
    await this._update('clean', { retention_hours: retentionDays * 24 });
  }

  /**
   * Give the writer much data in a file. A pipe is fed only while this thread is idle, so the writer
   * would wait for the next batch. The name is new each time, since a killed service's writer may run on.
   */
  private async _handOver<T>(
    write: (file: string) => Promise<void> | void,
    use: (file: string) => Promise<T>
  ): Promise<T> {
    const file = path.join(this._storeFolder, `${randomUUID()}${HANDOVER}`);
    try {
      await write(file);
      return await use(file);
    } catch (error) {
      const isOfDisk = error instanceof Error && 'syscall' in error;
      throw isOfDisk ? explain(messageOf(error), this.folder) : error;
    } finally {
      fs.rmSync(file, { force: true });
    }
  }

  private async _update(method: string, args: object): Promise<ISnapshot | undefined> {
    const result = await this._writer.call(this.folder, method, args);
    this._newest = result === null ? undefined : toSnapshot(result);
    try {
      writePrivateFile(this._cacheFile, stringifyJson(result));
    } catch {
      // The cache only spares the next service from starting the writer.
    }
    return this._newest;
  }

  private _readCache(): ISnapshot | undefined {
    try {
      const snapshot = toSnapshot(parseJson(readIfPresent(this._cacheFile) ?? ''));
      const commit = `${String(snapshot.version).padStart(20, '0')}.json`;
      return fs.existsSync(path.join(this.folder, '_delta_log', commit)) ? snapshot : undefined;
    } catch {
      return undefined;
    }
  }

  private get _cacheFile(): string {
    return path.join(this._storeFolder, 'snapshot.cache');
  }

  private _newest?: ISnapshot;
}

function toSnapshot(result: unknown): ISnapshot {
  const snapshot = writerSnapshot.parse(result);
  const state = syncState.safeParse(JSON.parse(snapshot.state)).data;
  if (!state) {
    throw new GesturesError(
      'internal',
      'This store was written by a newer Cosmos Gestures. Upgrade this one.'
    );
  }
  const counts = new Map<string, LossCount>();
  for (const [loss, count, key] of snapshot.losses) {
    const [rule, path] = JSON.parse(loss) as unknown[];
    const [exampleId] = JSON.parse(key) as unknown[];
    const counted = counts.get(loss) ?? lossCount.parse({ rule, path, exampleId, count: 0 });
    counts.set(loss, { ...counted, count: counted.count + count });
  }
  return {
    ...snapshot,
    state,
    rows: snapshot.files.reduce((total, file) => total + file.rows, 0),
    losses: reportLosses([...counts.values()], columnsOf(state.schema))
  };
}
