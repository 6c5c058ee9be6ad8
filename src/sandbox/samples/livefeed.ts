import { randomUUID } from 'node:crypto';

import { Random } from '../common/random';
import { upsertAll } from '../operations/operations';
import { Catalog, type IContainer } from '../storage/catalog';
import type { Storage } from '../storage/storage';
import { SAMPLE_DATABASE, TELEMETRY } from './samples';
import { DEVICE_COUNT, makeReading } from './telemetry';

const INTERVAL_MS = 250;
/** A feed that was forgotten must not fill the disk. */
const DURATION_MS = 10 * 60 * 1000;

/** Plays new readings into the telemetry sample, so that a stream has something to show. */
export class LiveFeed {
  constructor(private readonly _storage: Storage) {}

  /** The containers that can play a feed. */
  list(): { database: string; container: string; playing: boolean }[] {
    const playing = this._timer !== undefined;
    return this._container() ? [{ database: SAMPLE_DATABASE, container: TELEMETRY, playing }] : [];
  }

  /** Play for ten minutes from now. */
  start(database: string, container: string): void {
    if (!isTelemetry(database, container) || !this._container()) {
      throw new Error(
        `${database}/${container} cannot play a live feed; only the sample ${TELEMETRY} can.`
      );
    }
    this.dispose();
    const end = Date.now() + DURATION_MS;
    this._timer = setInterval(() => {
      if (Date.now() > end || !this._write()) {
        this.dispose();
      }
    }, INTERVAL_MS).unref();
  }

  stop(database: string, container: string): void {
    if (isTelemetry(database, container)) {
      this.dispose();
    }
  }

  dispose(): void {
    clearInterval(this._timer);
    this._timer = undefined;
  }

  /** Add a reading. Returns false if the container is gone or cannot be written. */
  private _write(): boolean {
    const device = this._random.integer(0, DEVICE_COUNT - 1);
    const id = `reading-${randomUUID()}`;
    const reading = makeReading(this._random, id, device, new Date().toISOString());
    try {
      const container = new Catalog(this._storage).container(SAMPLE_DATABASE, TELEMETRY);
      upsertAll(this._storage, container, [reading]);
      return true;
    } catch {
      return false;
    }
  }

  private _container(): IContainer | undefined {
    const catalog = new Catalog(this._storage);
    const database = catalog.findDatabase(SAMPLE_DATABASE);
    return database && catalog.findContainer(database, TELEMETRY);
  }

  private readonly _random = new Random(Date.now());
  private _timer: NodeJS.Timeout | undefined;
}

function isTelemetry(database: string, container: string): boolean {
  return database === SAMPLE_DATABASE && container === TELEMETRY;
}
