import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IEditorServices } from '@jupyterlab/codeeditor';
import { IDefaultFileBrowser } from '@jupyterlab/filebrowser';
import { INotebookTracker } from '@jupyterlab/notebook';
import { ITranslator } from '@jupyterlab/translation';

import { ICosmosGestures } from '../common/tokens';
import { loadTranslations } from '../common/translation';
import { ILinksModel, IStoresModel } from '../models/tokens';

export const gesturesPlugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-cosmos-gestures:gestures',
  description: "Adds the commands that write a container's Spark cells into a notebook.",
  autoStart: true,
  requires: [ICosmosGestures, ILinksModel, IStoresModel, INotebookTracker, IEditorServices],
  optional: [IDefaultFileBrowser, ITranslator],
  activate: (
    app: JupyterFrontEnd,
    shared: ICosmosGestures,
    links: ILinksModel,
    stores: IStoresModel,
    notebooks: INotebookTracker,
    editorServices: IEditorServices,
    browser: IDefaultFileBrowser | null,
    translator: ITranslator | null
  ): void => {
    const trans = loadTranslations(translator);
    const editors = editorServices.factoryService;
    const host = { ...shared, links, stores, commands: app.commands, editors, trans };
    // JupyterLab's start need not wait: a menu looks its commands up when it opens.
    import('./commands')
      .then(({ addGestureCommands }) => addGestureCommands(app, notebooks, browser, host))
      .catch(console.error);
  }
};
