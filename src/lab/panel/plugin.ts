import {
  ILayoutRestorer,
  type JupyterFrontEnd,
  type JupyterFrontEndPlugin
} from '@jupyterlab/application';
import { ICommandPalette, showErrorMessage } from '@jupyterlab/apputils';
import { IStateDB } from '@jupyterlab/statedb';
import { ITranslator, type TranslationBundle } from '@jupyterlab/translation';
import { refreshIcon, runIcon, stopIcon } from '@jupyterlab/ui-components';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';

import { messageOf } from '../../core/common/errors';
import { CommandIDs } from '../common/commandids';
import { IN_MENU, cosmosIcon } from '../common/icons';
import { reveal } from '../common/shell';
import { CONTAINER_ARGUMENTS, containerOf, rightClickedRow } from '../common/subject';
import { ICosmosGestures, type IServiceClient } from '../common/tokens';
import { loadTranslations } from '../common/translation';
// The plugin provides the model and adds the panel, so its activation needs both at once.
// eslint-disable-next-line jupyter/prefer-lazy-imports
import { LinksModel } from '../models/links';
import { ILinksModel, IStoresModel } from '../models/tokens';
import { IStreamsModel } from '../streams/tokens';
// eslint-disable-next-line jupyter/prefer-lazy-imports
import { CosmosPanel } from './panel';
import { keepState } from './state';
import { checkVersion } from './version';

export const panelPlugin: JupyterFrontEndPlugin<ILinksModel> = {
  id: 'jupyterlab-cosmos-gestures:panel',
  description: 'Adds the Cosmos DB side panel, with linked services and running streams.',
  autoStart: true,
  provides: ILinksModel,
  requires: [ICosmosGestures, IStoresModel, IStreamsModel],
  optional: [ILayoutRestorer, IStateDB, ICommandPalette, ITranslator],
  activate: (
    app: JupyterFrontEnd,
    { client }: ICosmosGestures,
    stores: IStoresModel,
    streams: IStreamsModel,
    restorer: ILayoutRestorer | null,
    state: IStateDB | null,
    palette: ICommandPalette | null,
    translator: ITranslator | null
  ): ILinksModel => {
    const { commands, shell } = app;
    const trans = loadTranslations(translator);
    const links = new LinksModel(client);
    const restored = keepState(links, state);

    Private.addTreeCommands(app, client, links, trans);

    const panel = new CosmosPanel({
      links,
      restored,
      stores,
      streams,
      commands,
      trans,
      translator: translator ?? undefined
    });
    panel.id = 'cosmos-gestures-panel';
    panel.title.icon = cosmosIcon;
    panel.title.caption = trans.__('Cosmos DB');
    shell.add(panel, 'left', { rank: 250, type: 'Cosmos DB' });
    restorer?.add(panel, panel.id);

    commands.addCommand(CommandIDs.showPanel, {
      label: trans.__('Cosmos DB Panel'),
      describedBy: { args: { type: 'object', properties: {} } },
      execute: () => reveal(shell, panel)
    });
    palette?.addItem({ command: CommandIDs.showPanel, category: trans.__('Cosmos DB') });

    // Lumino leaves the focus nowhere when a menu closes, which would strand a keyboard user.
    app.contextMenu.menu.aboutToClose.connect(() => rightClickedRow(app)?.parentElement?.focus());

    links.changed.connect(function onFirstListing() {
      if (links.links?.status === 'ready') {
        links.changed.disconnect(onFirstListing);
        checkVersion(client, trans).catch(console.warn);
      }
    });

    // Jupyter Notebook can be restored before its shell is on the page.
    void Promise.all([restored, app.started, app.restored]).then(([hasBeenHere]) => {
      if (!hasBeenHere) {
        shell.activateById(panel.id);
      }
    });
    return links;
  }
};

namespace Private {
  export function addTreeCommands(
    app: JupyterFrontEnd,
    client: IServiceClient,
    model: LinksModel,
    trans: TranslationBundle
  ): void {
    app.commands.addCommand(CommandIDs.refresh, {
      label: trans.__('Refresh'),
      caption: trans.__('Refresh linked services and containers'),
      icon: refreshIcon.bindprops(IN_MENU),
      describedBy: { args: { type: 'object', properties: {} } },
      execute: () => model.refresh()
    });

    const feedOf = (args: ReadonlyPartialJSONObject) => {
      const address = containerOf(app, args);
      return address && model.findContainer(address)?.feed;
    };
    app.commands.addCommand(CommandIDs.toggleFeed, {
      label: args =>
        feedOf(args) === 'playing' ? trans.__('Stop live feed') : trans.__('Play live feed'),
      caption: trans.__('The sandbox keeps adding items, so that a stream has something to read'),
      icon: args => (feedOf(args) === 'playing' ? stopIcon : runIcon).bindprops(IN_MENU),
      isVisible: args => feedOf(args) !== undefined,
      describedBy: { args: { type: 'object', properties: CONTAINER_ARGUMENTS } },
      execute: async args => {
        const address = containerOf(app, args);
        if (address) {
          await client
            .request('sandbox/play', { ...address, playing: feedOf(args) !== 'playing' })
            .catch((error: unknown) => showErrorMessage(trans.__('Live feed'), messageOf(error)));
          await model.list(address.link);
        }
      }
    });
  }
}
