// Leads every request of a sandbox run to the sandbox, and makes there what the request needs.
import * as z from 'zod';

import { findOption } from '../../core/catalogue';
import {
  ACCOUNT_OPTIONS,
  CONTAINER,
  DATABASE,
  ENDPOINT,
  KEY,
  LINK
} from '../../core/catalogue/account';
import type { Options } from '../../core/catalogue/spec';
import { GesturesError } from '../../core/common/errors';
import type { ContainerAddress } from '../../core/contract/routes';
import type { StoreSettings } from '../../core/contract/stores';
import { OptionSet } from '../../core/options/optionset';
import type { Link } from '../../service/links/savedlinks';
import type { IServiceContext } from '../../service/routes/context';
import { ensureContainer, ensureDatabase, sandboxLink, type ISandboxAccount } from './sandboxlinks';

/** The options that say which account is meant, where it is, and how to sign in to it. */
const OF_THE_ACCOUNT = new Set([
  ...ACCOUNT_OPTIONS.map(({ name }) => name).filter(
    name => ![LINK, DATABASE, CONTAINER].includes(name)
  ),
  'spark.cosmos.preferredRegions',
  'spark.cosmos.preferredRegionsList'
]);

/** The first request of each read and write. */
const NEEDS_CONTAINER = /^(spark\/(describe|prepare)|items\/(preview|schema|columns))$/;
const NEEDS_STORE = /^(spark\/snapshot|stores\/files)$/;
const REACHES_ELSEWHERE = /^(links\/(add|edit|import)|databases\/list|spark\/(connect|provide))$/;

const options = z.record(z.string(), z.string()).optional();
const addressed = z.looseObject({
  link: z.string().optional(),
  database: z.string().optional(),
  container: z.string().optional(),
  isNeeded: z.boolean().optional(),
  options,
  sparkConf: options
});

/** What the user has that already leads to the sandbox. */
export interface ISandboxSetup {
  readonly account: ISandboxAccount;
  readonly links: readonly Link[];
  readonly storeSettings: (address: ContainerAddress) => StoreSettings | undefined;
}

export class Redirect {
  /** @param _context Of a home that holds nothing of the user's, so no other account is known. */
  constructor(
    private readonly _context: IServiceContext,
    private readonly _setup: ISandboxSetup
  ) {
    _setup.links.forEach(link =>
      _context.links.add({ ...link, endpoint: _setup.account.endpoint })
    );
  }

  readonly apply = async (route: string, content: unknown): Promise<unknown> => {
    if (REACHES_ELSEWHERE.test(route)) {
      throw new GesturesError(
        'forbidden',
        'With --sandbox no other account can be reached, and the sandbox has neither Cassandra nor MongoDB.'
      );
    }
    const request = addressed.parse(content);
    const given = new OptionSet({ ...request.sparkConf, ...request.options });
    const named = request.link ?? given.get(LINK);
    if (named !== undefined) {
      this._linkNamed(named);
    }
    const container = request.container ?? given.get(CONTAINER);
    // A catalog's statement names its own database, even through a linked service.
    const database = request.database ?? (named === undefined ? given.get(DATABASE) : undefined);
    const mayMake = named === undefined || !this._context.links.get(named).readOnly;
    const link = container && (database && mayMake ? this._linkTo(database) : named);
    if (container && link) {
      await this._provide(route, { link, container }, request.isNeeded);
    }
    if (!request.options) {
      return request;
    }
    const { endpoint, key } = this._setup.account;
    const account = named === undefined ? { [ENDPOINT]: endpoint, [KEY]: key } : {};
    return {
      ...request,
      options: { ...withoutAccount(request.options), ...account },
      sparkConf: withoutAccount(request.sparkConf ?? {})
    };
  };

  private _linkNamed(name: string): void {
    const { links } = this._context;
    if (!links.list().some(link => link.name === name)) {
      links.add(sandboxLink(this._setup.account, name));
    }
  }

  /** Stores belong to linked services, so a cell that gives an endpoint needs one too. */
  private _linkTo(database: string): string {
    const { links } = this._context;
    const known = links.list().find(link => link.database === database);
    const link = known ?? { ...sandboxLink(this._setup.account, `${database}/`), database };
    if (!known) {
      links.add(link);
    }
    return link.name;
  }

  private async _provide(
    route: string,
    address: ContainerAddress,
    isNeeded = false
  ): Promise<void> {
    const { links, stores } = this._context;
    if (route === 'spark/catalog/create') {
      await ensureDatabase(this._context, links.get(address.link));
    } else if (isNeeded || NEEDS_CONTAINER.test(route) || NEEDS_STORE.test(route)) {
      await ensureContainer(this._context, links.get(address.link), address.container);
    }
    if (NEEDS_STORE.test(route)) {
      const store =
        stores.find(address) ??
        (await stores.enable(address, this._setup.storeSettings(address) ?? {}));
      await store.sync();
    }
  }
}

function withoutAccount(given: Options): Options {
  return Object.fromEntries(
    Object.entries(given).filter(([name]) => !OF_THE_ACCOUNT.has(findOption(name)?.name ?? ''))
  );
}
