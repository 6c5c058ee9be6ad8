// The statements of CosmosCatalog. Each is about a database, or about one of its containers.
import * as z from 'zod';

import { findOption } from '../../core/catalogue';
import { CONTAINER, DATABASE } from '../../core/catalogue/account';
import { GesturesError } from '../../core/common/errors';
import { countOf, listOf, quoted } from '../../core/common/text';
import { hasCosmosPrefix } from '../../core/options/names';
import { OptionSet } from '../../core/options/optionset';
import type { Clients } from '../apis/clients';
import type { INoSqlClient } from '../clients/client';
import { checkOptions, openCall, sparkRequest, warning, type IWarning } from './call';
import {
  CONTAINER_PROPERTIES,
  DATABASE_PROPERTIES,
  THROUGHPUT_NAMES,
  containerSettings,
  ignoredProperties,
  provisionOf,
  shownProperties,
  type Properties
} from './tableproperties';

const VIEW_FOLDER = 'spark.cosmos.views.repositoryPath';
/** The options are checked as a read's, which must name both. */
const UNUSED_NAME = 'unused';

export const catalogRequest = sparkRequest.extend({ container: z.string().optional() });

type CatalogRequest = z.infer<typeof catalogRequest>;

/** What our jar keeps of a view, beside its columns. It holds no secret. */
interface IView {
  readonly database: string;
  readonly options: Properties;
}

export class CatalogStatement {
  constructor(
    clients: Clients,
    private readonly _request: CatalogRequest
  ) {
    const { database = UNUSED_NAME, container, options } = _request;
    const named = { ..._request, database, options: { ...options, [CONTAINER]: UNUSED_NAME } };
    const call = openCall(clients, named, 'read');
    this._client = call.client;
    this._hasViewFolder = call.options.has(VIEW_FOLDER);
    this._database = database;
    this._container = container;
    this._subject =
      container === undefined ? `database ${quoted(database)}` : `container ${quoted(container)}`;
  }

  /** The account's databases, or the containers of one. */
  async list(): Promise<string[]> {
    return this._request.database === undefined
      ? this._client.admin.listDatabases()
      : (await this._client.listContainers()).map(({ name }) => name);
  }

  async exists(): Promise<boolean> {
    return (await this._client.admin.read(this._container)) !== undefined;
  }

  async describe(): Promise<Properties> {
    const { admin } = this._client;
    const own = await admin.readOffer(this._container);
    if (this._container === undefined) {
      return own ? { [THROUGHPUT_NAMES[own.kind]]: String(own.requestUnits) } : {};
    }
    const [definition, ranges, shared] = await Promise.all([
      admin.read(this._container),
      this._client.feedRanges(this._container),
      own ? undefined : admin.readOffer()
    ]);
    return definition ? shownProperties(definition, ranges.length, own, shared) : {};
  }

  /** A view is only checked, and returned for our jar to keep. */
  async create(properties: Properties): Promise<{ view?: IView; warnings: IWarning[] }> {
    const { admin } = this._client;
    if (this._container === undefined) {
      await admin.createDatabase(provisionOf(properties));
      return { warnings: ignoredProperties(properties, DATABASE_PROPERTIES).map(warning) };
    }
    if (properties.isCosmosView?.toLowerCase() === 'true') {
      return this._view(properties);
    }
    const settings = containerSettings(properties);
    await admin.createContainer(this._container, settings, provisionOf(properties));
    const warnings = ignoredProperties(properties, CONTAINER_PROPERTIES);
    if (properties.partitionKeyPath === undefined) {
      warnings.push(`The ${this._subject} has the key /id, since no partitionKeyPath was given.`);
    }
    return { warnings: warnings.map(warning) };
  }

  /** `changes` has the properties that are set, or is null if the statement does anything else. */
  async alter(changes: Properties | null): Promise<IWarning[]> {
    const { admin } = this._client;
    admin.checkWritable();
    const entries = Object.entries(changes ?? {}).map(([name, value]): [string, string] => [
      DATABASE_PROPERTIES.find(known => known.toLowerCase() === name.toLowerCase()) ?? name,
      value
    ]);
    const wanted = provisionOf(Object.fromEntries(entries));
    const refuse = (reason: string): GesturesError =>
      new GesturesError('invalid', `The ${this._subject} was not changed: ${reason}`);
    if (!wanted || entries.length > 1) {
      throw refuse(`ALTER can only set ${listOf(DATABASE_PROPERTIES, 'or')}.`);
    }
    const offer = await admin.readOffer(this._container);
    if (!offer) {
      throw refuse('it has no throughput of its own, which it can get only when it is created.');
    }
    if (offer.kind !== wanted.kind) {
      throw refuse(
        `its throughput is ${offer.kind}, so set ${THROUGHPUT_NAMES[offer.kind]}. The Azure portal and the Azure CLI can switch between the two.`
      );
    }
    const isPending = await admin.replaceOffer(this._container, wanted);
    return isPending ? [warning(`The account is still scaling the ${this._subject}.`)] : [];
  }

  /** `views` counts those of a database, which the account does not know of. */
  async drop(cascade: boolean, views: number): Promise<void> {
    const { admin } = this._client;
    admin.checkWritable();
    if (this._container === undefined && !cascade) {
      const tables = (await this.list()).length + views;
      if (tables > 0) {
        throw new GesturesError(
          'conflict',
          `The ${this._subject} has ${countOf(tables, 'table')}. Add CASCADE to delete it with all its containers and their items.`
        );
      }
    }
    await admin.delete(this._container);
  }

  private _view(properties: Properties): { view: IView; warnings: IWarning[] } {
    if (!this._hasViewFolder) {
      throw new GesturesError(
        'invalid',
        `A view needs a folder to be kept in. Set the catalog's option ${VIEW_FOLDER}.`
      );
    }
    const given = Object.entries(properties).filter(([name]) => hasCosmosPrefix(name));
    const { [DATABASE]: database = this._database, ...rest } = new OptionSet(
      Object.fromEntries(given)
    ).toRecord();
    const dropped = Object.keys(rest).filter(
      name => findOption(name)?.secret ?? name === 'spark.cosmos.accountEndpoint'
    );
    const options = Object.fromEntries(
      Object.entries(rest).filter(([name]) => !dropped.includes(name))
    );
    const request = { ...this._request, options: { ...this._request.options, ...options } };
    checkOptions({ ...request, database }, 'read');
    const warnings = [
      ...dropped.map(name => `A view uses its catalog's account, so ${name} is not kept.`),
      ...ignoredProperties(properties, ['isCosmosView', ...given.map(([name]) => name)])
    ];
    return { view: { database, options }, warnings: warnings.map(warning) };
  }

  private readonly _client: INoSqlClient;
  private readonly _hasViewFolder: boolean;
  private readonly _database: string;
  private readonly _container?: string;
  private readonly _subject: string;
}
