import type { ParsedRequestOf, ReplyOf, RouteName } from '../core/api';
import { Clients } from './clients/clients';
import { LinkStore } from './links/store';
import { Stores } from './store/stores';

/** What the routes share. */
export interface IServiceContext {
  readonly home: string;
  readonly links: LinkStore;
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
  const links = new LinkStore(home);
  const clients = new Clients(links);
  return { home, links, clients, stores: new Stores(home, python, clients) };
}
