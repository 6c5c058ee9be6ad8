// What a store needs of an account, whatever its API.
import { GesturesError } from '../../core/common/errors';
import type { IJsonObject, JsonValue } from '../../core/common/json';
import type { Upkeep } from '../../core/contract/stores';
import type { Meter } from './meter';

/** An item's new content, or with no `item` its deletion. */
export interface IStoreChange {
  /** A JSON array that starts with the id, and tells the item from all others. */
  readonly key: string;
  readonly item?: IJsonObject;
}

export interface IChangeStep {
  readonly changes: readonly IStoreChange[];
  /** Whether the reader had to pass over some deletes, so that keys must be compared once. */
  readonly missedDeletes?: boolean;
}

/** Follows a container's changes. After a failure it is dropped, and opened again from a position. */
export interface IChangeReader {
  /** The next changes, oldest first, or nothing once it has caught up. It can then be asked again. */
  next(): Promise<IChangeStep | undefined>;
  /** Just after the changes given so far. */
  readonly position: JsonValue;
  /** Whether deletes are among the changes. Otherwise keys must be compared. */
  readonly seesDeletes: boolean;
  /** At the next call, do what is done only now and then: probe for a better feed, or scan. */
  rescan?(): void;
}

export interface IMeasurement {
  readonly items: number;
  /** Of the first copy. */
  readonly requestUnits: number;
  readonly bytes: number;
  readonly upkeep: Upkeep;
}

/** One container. Every request is paid for through the meter, which can also cancel it. */
export interface IStoreSource {
  /** Differs once the container has been deleted and made again. */
  readonly containerId: string;
  /** Whether its items are MongoDB's documents, in Extended JSON. */
  readonly isBson?: boolean;
  open(position: JsonValue | undefined, meter: Meter): Promise<IChangeReader>;
  liveKeys(meter: Meter): AsyncIterable<readonly string[]>;
  /** What a store will take, from a sample. */
  measure(): Promise<IMeasurement>;
}

export class ContainerReplaced extends GesturesError {
  constructor() {
    super(
      'conflict',
      'The container was deleted and made again, and the store still holds the old one. To copy the new one, disable the store and enable it again.'
    );
  }
}
