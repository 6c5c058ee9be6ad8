import type { DocumentSample, ReplyOf } from '../../core/contract/routes';
import type { Account } from '../links/account';
import type { IDatabaseClient } from './client';
import type { ISampleOptions } from './sample';
import type { IStoreSource } from './storesource';

export interface IDatabaseOptions extends Account {
  readonly database: string;
  /** The name of the linked service. */
  readonly link?: string;
  /** Why writes are refused, if they are. */
  readonly writeRefusal?: string;
}

/** The way to one API's accounts. Its methods are given only the clients that it has made. */
export interface IDriver<Client extends IDatabaseClient = IDatabaseClient> {
  /** It contacts the account only when the client is first used. */
  connect(options: IDatabaseOptions): Client;
  listDatabases(account: Account): Promise<string[]>;
  /** What the Schema tab shows. */
  reportSchema(
    client: Client,
    container: string,
    options: ISampleOptions
  ): Promise<ReplyOf<'items/schema'>>;
  /** Where a cell needs to know what the first documents hold. */
  sampleForCell?(
    client: Client,
    container: string,
    options: ISampleOptions
  ): Promise<DocumentSample>;
  /** Where an account may have the change feed of all versions and deletes. */
  hasAllVersions?(client: Client, container: string): Promise<boolean>;
  /** Where the API's containers can have an analytical store. */
  openStoreSource?(client: Client, container: string): Promise<IStoreSource>;
}
