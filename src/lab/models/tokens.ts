import { Token } from '@lumino/coreutils';

import type { LinksModel } from './links';
import type { StoresModel } from './stores';

export type ILinksModel = LinksModel;

export const ILinksModel = new Token<ILinksModel>(
  'jupyterlab-cosmos-gestures:ILinksModel',
  'The linked services and containers that the Cosmos DB panel shows.'
);

export type IStoresModel = StoresModel;

export const IStoresModel = new Token<IStoresModel>(
  'jupyterlab-cosmos-gestures:IStoresModel',
  'The analytical stores on the Jupyter server, and how far each has synced.'
);
