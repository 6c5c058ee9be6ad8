import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import { ITranslator } from '@jupyterlab/translation';

import { STREAM_MIME_TYPE } from '../../core/contract/kernelnames';
import { ICosmosGestures } from '../common/tokens';
import { loadTranslations } from '../common/translation';
import { StreamsModel } from './model';
import { StreamOutput } from './output';
import { IStreamsModel } from './tokens';

export const streamsPlugin: JupyterFrontEndPlugin<IStreamsModel> = {
  id: 'jupyterlab-cosmos-gestures:streams',
  description: 'Follows running Spark streams, and shows each under the cell that started it.',
  autoStart: true,
  provides: IStreamsModel,
  requires: [ICosmosGestures],
  optional: [IRenderMimeRegistry, ITranslator],
  activate: (
    _: JupyterFrontEnd,
    { client }: ICosmosGestures,
    renderers: IRenderMimeRegistry | null,
    translator: ITranslator | null
  ): IStreamsModel => {
    const trans = loadTranslations(translator);
    const model = new StreamsModel(client);
    renderers?.addFactory({
      // It shows its data only as text, so notebooks that are not trusted may use it.
      safe: true,
      mimeTypes: [STREAM_MIME_TYPE],
      defaultRank: 10,
      createRenderer: () => new StreamOutput(model, trans)
    });
    return model;
  }
};
