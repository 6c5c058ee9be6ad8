import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import { slug } from '../../core/code/names';
import { GesturesError } from '../../core/common/errors';
import { commandLine, quoted } from '../../core/common/text';
import type { ContainerAddress } from '../../core/contract/routes';
import type { StoreEstimate, StoreSettings } from '../../core/contract/stores';
import { DEFAULT_SETTINGS } from '../../core/store/settings';
import { costPerDay } from '../../core/store/upkeep';
import type { Clients } from '../apis/clients';
import { Revisions } from '../common/revisions';
import { defaultBudget } from './defaultbudget';
import { savedStores, writeRecord, type StoreRecord } from './record';
import { Store } from './store';
import { DeltaWriter } from './writer';

/** About what Parquet takes of the items' size as JSON. */
const DISK_SHARE = 0.35;

/** The home's analytical stores, each in a folder of its own under `stores`. */
export class Stores {
  constructor(
    home: string,
    python: string,
    private readonly _clients: Clients
  ) {
    this._root = path.join(home, 'stores');
    this.writer = new DeltaWriter(python);
  }

  readonly writer: DeltaWriter;
  readonly revisions = new Revisions();

  /** Start syncing the stores that the home has. */
  resume(): void {
    for (const { folder, record, damage } of savedStores(path.dirname(this._root))) {
      if (record && !this.find(record)) {
        this._open(folder, record);
      }
      this._damage.push(...(damage === undefined ? [] : [damage]));
    }
  }

  list(link?: string): Store[] {
    return [...this._stores].filter(({ record }) => link === undefined || record.link === link);
  }

  find({ link, container }: ContainerAddress): Store | undefined {
    return this.list(link).find(({ record }) => record.container === container);
  }

  get(address: ContainerAddress): Store {
    const store = this.find(address);
    if (!store) {
      throw this.absence(address);
    }
    return store;
  }

  absence({ link, container }: ContainerAddress): GesturesError {
    const command = commandLine('store', 'enable', link, container);
    const advice = `${quoted(container)} has no analytical store. Enable one from the container's menu, or with: ${command}. Or read the live container with cosmos.oltp, which costs RU.`;
    return new GesturesError('not-found', [advice, ...this._damage].join('\n'));
  }

  async estimate({ link, container }: ContainerAddress): Promise<StoreEstimate> {
    this.writer.checkAvailable();
    const source = await this._clients.openStoreSource(link, container);
    const [{ items, requestUnits, bytes, upkeep }, containers] = await Promise.all([
      source.measure(),
      this._clients.forLink(link).then(client => client.listContainers())
    ]);
    const settings: StoreSettings = {
      ...DEFAULT_SETTINGS,
      ...(source.isBson && { representation: 'full-fidelity' }),
      requestUnitBudget: defaultBudget(container, containers)
    };
    return {
      items,
      requestUnits: Math.ceil(requestUnits),
      diskBytes: Math.ceil(bytes * DISK_SHARE),
      requestUnitsPerDay: costPerDay(upkeep, settings),
      upkeep,
      settings
    };
  }

  async enable(address: ContainerAddress, chosen: Partial<StoreSettings>): Promise<Store> {
    const estimate = this.find(address) ? undefined : await this.estimate(address);
    // Asked again, since another request may have made it meanwhile.
    const store = this.find(address);
    if (!store) {
      const { settings, items } = estimate ?? (await this.estimate(address));
      if (settings.representation === 'full-fidelity' && chosen.representation === 'well-defined') {
        throw new GesturesError(
          'invalid',
          'The store of a MongoDB collection is always full-fidelity.'
        );
      }
      return this.create(address, { ...settings, ...chosen }, items);
    }
    const { settings } = store.record;
    if ((chosen.representation ?? settings.representation) !== settings.representation) {
      throw new GesturesError(
        'conflict',
        `The store of ${quoted(address.container)} is ${settings.representation}, and that cannot change. Disable it first.`
      );
    }
    store.update({ settings: { ...settings, ...chosen } });
    store.wake();
    return store;
  }

  create(address: ContainerAddress, settings: StoreSettings, expectedRows?: number): Store {
    // Never a folder of an earlier store, whose DataFrames would find other rows in it.
    const name = `${slug(address.container).slice(0, 60)}-${randomBytes(4).toString('hex')}`;
    const folder = path.join(this._root, name);
    const { link, container } = address;
    const record: StoreRecord = { version: 1, link, container, settings, expectedRows };
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeRecord(folder, record);
    return this._open(folder, record);
  }

  async disable(store: Store): Promise<void> {
    this._stores.delete(store);
    this.revisions.advance();
    await store.delete();
  }

  /** Something has written to a container of this name. */
  wake(container: string): void {
    this.list()
      .filter(({ record }) => record.container === container)
      .forEach(store => store.wake());
  }

  /** A linked service was added, edited, renamed or removed. Its stores stay. */
  followLink(name: string, newName = name): void {
    for (const store of this.list(name)) {
      if (newName !== name) {
        store.update({ link: newName });
      }
      store.reconnect();
    }
  }

  /** There is no need to wait: a commit under way lands whole or not at all. */
  close(): void {
    this.list().forEach(store => store.stop());
    this.writer.kill();
  }

  private _open(folder: string, record: StoreRecord): Store {
    const store = new Store(record, {
      folder,
      writer: this.writer,
      connect: ({ link, container }) => this._clients.openStoreSource(link, container),
      onChange: () => this.revisions.advance()
    });
    this._stores.add(store);
    this.revisions.advance();
    return store;
  }

  private readonly _root: string;
  private readonly _stores = new Set<Store>();
  private readonly _damage: string[] = [];
}
