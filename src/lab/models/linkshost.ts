import type { TranslationBundle } from '@jupyterlab/translation';

import type { IServiceClient } from '../common/tokens';
import type { LinksModel } from './links';

/** What the dialogs for linked services work with. */
export interface ILinksHost {
  readonly client: IServiceClient;
  readonly model: LinksModel;
  readonly trans: TranslationBundle;
}
