import type { IJsonObject } from '../../core/common/json';

/** RU/s: fixed, or the most that autoscale may reach. */
export interface IProvision {
  readonly kind: 'manual' | 'autoscale';
  readonly requestUnits: number;
}

export interface IOffer extends IProvision {
  /** Where autoscale stands now. */
  readonly current: number;
  /** In seconds since 1970. */
  readonly modified: number;
}

/** Makes, changes and deletes a database and its containers. With no container, the database is meant. */
export interface IDatabaseAdmin {
  listDatabases(): Promise<string[]>;
  /** The account's own definition, or nothing if there is no such resource. */
  read(container?: string): Promise<IJsonObject | undefined>;
  createDatabase(provision?: IProvision): Promise<void>;
  /** `settings` are the rest of the account's definition. The database must exist. */
  createContainer(container: string, settings: IJsonObject, provision?: IProvision): Promise<void>;
  /** Nothing, if the resource has no throughput of its own. */
  readOffer(container?: string): Promise<IOffer | undefined>;
  /** Returns whether the account is still applying the change. */
  replaceOffer(container: string | undefined, provision: IProvision): Promise<boolean>;
  delete(container?: string): Promise<void>;
  /** Throws if the linked service is read-only. */
  checkWritable(): void;
}
