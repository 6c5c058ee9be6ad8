import {
  ILayoutRestorer,
  type JupyterFrontEnd,
  type JupyterFrontEndPlugin
} from '@jupyterlab/application';
import { MainAreaWidget, WidgetTracker } from '@jupyterlab/apputils';
import { IEditorServices } from '@jupyterlab/codeeditor';
import { IStateDB } from '@jupyterlab/statedb';
import { ITranslator } from '@jupyterlab/translation';
import { tableRowsIcon } from '@jupyterlab/ui-components';

import type { ContainerAddress } from '../../core/contract/routes';
import { CommandIDs } from '../common/commandids';
import { IN_MENU } from '../common/icons';
import { showTab } from '../common/shell';
import { CONTAINER_ARGUMENTS, containerOf, isStoreOnly } from '../common/subject';
import { ICosmosGestures } from '../common/tokens';
import { loadTranslations } from '../common/translation';
import { IStoresModel } from '../models/tokens';
import type { PreviewWidget } from './widget';

export const previewPlugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-cosmos-gestures:preview',
  description: "Shows a container's items and schema in a tab.",
  autoStart: true,
  requires: [ICosmosGestures, IStoresModel, IEditorServices],
  optional: [ILayoutRestorer, IStateDB, ITranslator],
  activate: (
    app: JupyterFrontEnd,
    { client, settings }: ICosmosGestures,
    stores: IStoresModel,
    editorServices: IEditorServices,
    restorer: ILayoutRestorer | null,
    state: IStateDB | null,
    translator: ITranslator | null
  ): void => {
    const { commands, shell, restored } = app;
    const trans = loadTranslations(translator);
    const editors = editorServices.factoryService;
    const host = { client, settings, stores, commands, editors, restored, state, trans };
    const tracker = new WidgetTracker<MainAreaWidget<PreviewWidget>>({
      namespace: 'cosmos-gestures-preview'
    });

    commands.addCommand(CommandIDs.openPreview, {
      label: trans.__('Preview'),
      icon: tableRowsIcon.bindprops(IN_MENU),
      describedBy: {
        args: {
          type: 'object',
          properties: {
            ...CONTAINER_ARGUMENTS,
            query: { type: 'string', description: 'The query that a new tab starts with.' },
            fromStore: { type: 'boolean', description: 'Whether to read the analytical store.' }
          }
        }
      },
      execute: async args => {
        const address = containerOf(app, args);
        if (!address) {
          return;
        }
        const asked = typeof args.fromStore === 'boolean' ? args.fromStore : undefined;
        const fromStore = asked ?? (isStoreOnly(app, args) || undefined);
        const { PreviewWidget } = await import('./widget');
        // A tab whose link is gone says so when it runs its query.
        const api = await client.request('links/describe', { name: address.link }).then(
          link => link.api,
          () => undefined
        );
        const name = Private.nameOf(address);
        const open = tracker.find(({ content }) => Private.nameOf(content.model.address) === name);
        if (open) {
          showTab(shell, open, trans);
          if (fromStore !== undefined && fromStore !== open.content.model.fromStore) {
            void open.content.model.setFromStore(fromStore);
          }
          return;
        }
        const query = typeof args.query === 'string' ? args.query : undefined;
        const tab = new MainAreaWidget({
          content: new PreviewWidget({ ...host, address, api, query, fromStore })
        });
        tab.toolbar.hide();
        tab.content.node.ariaLabel = tab.title.caption;
        tab.content.model.changed.connect(() => void tracker.save(tab));
        showTab(shell, tab, trans, { type: 'Cosmos DB Preview' });
        await tracker.add(tab);
      }
    });

    void restorer?.restore(tracker, {
      command: CommandIDs.openPreview,
      args: ({ content: { model } }) => ({
        ...model.address,
        query: model.query,
        fromStore: model.fromStore
      }),
      name: ({ content }) => Private.nameOf(content.model.address)
    });
  }
};

namespace Private {
  export function nameOf({ link, container }: ContainerAddress): string {
    return [link, container].map(encodeURIComponent).join('/');
  }
}
