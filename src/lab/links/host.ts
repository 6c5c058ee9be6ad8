import type { TranslationBundle } from '@jupyterlab/translation';

import type { LinksModel } from '../panel/model';
import type { IServiceClient } from '../tokens';

/** What the dialogs for linked services work with. */
export interface ILinksHost {
  readonly client: IServiceClient;
  readonly model: LinksModel;
  readonly trans: TranslationBundle;
}
