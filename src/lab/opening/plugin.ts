import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette, showErrorMessage } from '@jupyterlab/apputils';
import { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import { INotebookTracker, type NotebookPanel } from '@jupyterlab/notebook';
import { ITranslator } from '@jupyterlab/translation';
import { notebookIcon } from '@jupyterlab/ui-components';

import { messageOf } from '../../core/common/errors';
import { CommandIDs } from '../common/commandids';
import { IN_MENU } from '../common/icons';
import { ICosmosGestures } from '../common/tokens';
import { loadTranslations } from '../common/translation';
import { ILinksModel } from '../models/tokens';
import type { IOpeningHost } from './host';
// It must act before JupyterLab asks for a kernel, so it cannot wait to be loaded.
// eslint-disable-next-line jupyter/prefer-lazy-imports
import { offerIfForeign } from './offer';

const NO_ARGUMENTS = { args: { type: 'object', properties: {} } };

export const openingPlugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-cosmos-gestures:opening',
  description: "Opens other platforms' notebooks, and offers to run them on this machine.",
  autoStart: true,
  requires: [ICosmosGestures, INotebookTracker, ILinksModel],
  optional: [IDefaultFileBrowser, ICommandPalette, ITranslator],
  activate: (
    app: JupyterFrontEnd,
    { client, targets }: ICosmosGestures,
    notebooks: INotebookTracker,
    model: ILinksModel,
    browser: IDefaultFileBrowser | null,
    palette: ICommandPalette | null,
    translator: ITranslator | null
  ): void => {
    const { commands, serviceManager } = app;
    const trans = loadTranslations(translator);
    const host: IOpeningHost = { client, model, trans, targets, commands, serviceManager };

    const runHere = async (panel: NotebookPanel): Promise<void> => {
      const { adopt } = await import('./adopt');
      await adopt(panel, host).catch((error: unknown) =>
        showErrorMessage(trans.__('Run on this machine'), messageOf(error))
      );
    };
    const watch = (panel: NotebookPanel): void =>
      void panel.context.ready.then(() => offerIfForeign(panel, host, () => void runHere(panel)));
    notebooks.forEach(watch);
    notebooks.widgetAdded.connect((_, panel) => watch(panel));

    commands.addCommand(CommandIDs.runHere, {
      label: trans.__('Prepare Notebook to Run on This Machine…'),
      isEnabled: () => notebooks.currentWidget !== null,
      describedBy: NO_ARGUMENTS,
      execute: () => notebooks.currentWidget && runHere(notebooks.currentWidget)
    });
    palette?.addItem({ command: CommandIDs.runHere, category: trans.__('Cosmos DB') });

    commands.addCommand(CommandIDs.openSynapseJson, {
      label: trans.__('Open as Synapse Notebook'),
      icon: notebookIcon.bindprops(IN_MENU),
      describedBy: NO_ARGUMENTS,
      execute: async () => {
        const { openSynapseJson } = await import('./synapsejson');
        for (const { path, name } of [...(browser?.selectedItems() ?? [])]) {
          await openSynapseJson(path, host).catch((error: unknown) =>
            showErrorMessage(name, messageOf(error))
          );
        }
      }
    });
  }
};
