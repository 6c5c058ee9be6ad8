import type { TranslationBundle } from '@jupyterlab/translation';

import type { IServiceClient } from '../common/tokens';
import type { StoresModel } from '../models/stores';

/** What the dialogs for analytical stores work with. */
export interface IStoresHost {
  readonly client: IServiceClient;
  readonly stores: StoresModel;
  readonly trans: TranslationBundle;
}
