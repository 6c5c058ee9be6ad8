import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IRenderMimeRegistry } from '@jupyterlab/rendermime';
import { ITranslator } from '@jupyterlab/translation';

import { TABLE_MIME_TYPE } from '../../core/contract/kernelnames';
import { loadTranslations } from '../common/translation';
import { TableRenderer } from './renderer';

export const displayPlugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-cosmos-gestures:display',
  description: 'Shows the output of display() and of SQL cells as a grid, with charts.',
  autoStart: true,
  requires: [IRenderMimeRegistry],
  optional: [ITranslator],
  activate: (
    _: JupyterFrontEnd,
    renderers: IRenderMimeRegistry,
    translator: ITranslator | null
  ): void => {
    const trans = loadTranslations(translator);
    renderers.addFactory({
      // It shows its data only as text, so notebooks that are not trusted may use it.
      safe: true,
      mimeTypes: [TABLE_MIME_TYPE],
      defaultRank: 10,
      createRenderer: () => new TableRenderer(trans)
    });
  }
};
