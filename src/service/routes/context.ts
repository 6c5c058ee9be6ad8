import type { ParsedRequestOf, ReplyOf, RouteName } from '../../core/contract/routes';
import { Clients } from '../apis/clients';
import { SavedLinks } from '../links/savedlinks';
import { Stores } from '../store/stores';

/** What the routes share. */
export interface IServiceContext {
  readonly home: string;
  readonly links: SavedLinks;
  readonly clients: Clients;
  readonly stores: Stores;
}

/** Answers a route. The signal aborts when the caller goes away. */
export type Handler<Name extends RouteName> = (
  request: ParsedRequestOf<Name>,
  signal: AbortSignal
) => ReplyOf<Name> | Promise<ReplyOf<Name>>;

/** The handlers of the routes whose names start with a prefix. */
export type Handlers<Prefix extends string = ''> = {
  [Name in RouteName & `${Prefix}${string}`]: Handler<Name>;
};

/** @param python The interpreter that runs the Delta writer. */
export function createContext(home: string, python: string): IServiceContext {
  const links = new SavedLinks(home);
  const clients = new Clients(links);
  return { home, links, clients, stores: new Stores(home, python, clients) };
}
