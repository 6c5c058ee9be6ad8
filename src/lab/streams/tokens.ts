import { Token } from '@lumino/coreutils';

import type { StreamsModel } from './model';

export type IStreamsModel = StreamsModel;

export const IStreamsModel = new Token<IStreamsModel>(
  'jupyterlab-cosmos-gestures:IStreamsModel',
  'The Spark streams that are running in any kernel.'
);
