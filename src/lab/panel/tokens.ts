import { Token } from '@lumino/coreutils';

import type { LinksModel } from './model';

export type ILinksModel = LinksModel;

export const ILinksModel = new Token<ILinksModel>(
  'jupyterlab-cosmos-gestures:ILinksModel',
  'The linked services and containers that the Cosmos DB panel shows.'
);
