import { Token } from '@lumino/coreutils';

import type { StoresModel } from './model';

export type IStoresModel = StoresModel;

export const IStoresModel = new Token<IStoresModel>(
  'jupyterlab-cosmos-gestures:IStoresModel',
  'The analytical stores on the Jupyter server, and how far each has synced.'
);
