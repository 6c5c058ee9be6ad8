import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { showErrorMessage } from '@jupyterlab/apputils';
import { ITranslator } from '@jupyterlab/translation';
import { addIcon, deleteIcon, refreshIcon, settingsIcon } from '@jupyterlab/ui-components';
import type { CommandRegistry } from '@lumino/commands';

import { messageOf } from '../../core/common/errors';
import type { ContainerAddress } from '../../core/contract/routes';
import { CommandIDs } from '../common/commandids';
import { IN_MENU } from '../common/icons';
import { CONTAINER_ARGUMENTS, containerOf } from '../common/subject';
import { ICosmosGestures } from '../common/tokens';
import { loadTranslations } from '../common/translation';
import { StoresModel } from '../models/stores';
import { IStoresModel } from '../models/tokens';
import type { IStoresHost } from './host';

export const storesPlugin: JupyterFrontEndPlugin<IStoresModel> = {
  id: 'jupyterlab-cosmos-gestures:stores',
  description: 'Follows the analytical stores, and adds the commands that manage them.',
  autoStart: true,
  provides: IStoresModel,
  requires: [ICosmosGestures],
  optional: [ITranslator],
  activate: (
    app: JupyterFrontEnd,
    { client }: ICosmosGestures,
    translator: ITranslator | null
  ): IStoresModel => {
    const stores = new StoresModel(client);
    addCommands(app, { client, stores, trans: loadTranslations(translator) });
    return stores;
  }
};

function addCommands(app: JupyterFrontEnd, host: IStoresHost): void {
  const { commands } = app;
  const { stores, trans } = host;

  /** What makes a command show on containers with or without a store, and act on one. */
  const on = (
    subject: 'store' | 'no store',
    action: (address: ContainerAddress) => Promise<void>
  ): CommandRegistry.ICommandOptions => ({
    describedBy: { args: { type: 'object', properties: CONTAINER_ARGUMENTS } },
    isVisible: args => {
      const address = containerOf(app, args);
      return address !== undefined && subject === (stores.find(address) ? 'store' : 'no store');
    },
    execute: async args => {
      const address = containerOf(app, args);
      if (address) {
        await action(address).catch((error: unknown) =>
          showErrorMessage(trans.__('Analytical store of %1', address.container), messageOf(error))
        );
      }
    }
  });

  commands.addCommand(CommandIDs.enableStore, {
    label: trans.__('Enable…'),
    icon: addIcon.bindprops(IN_MENU),
    ...on('no store', async address => {
      const { showEnableDialog } = await import('./enableform');
      await showEnableDialog(address, host);
    })
  });

  commands.addCommand(CommandIDs.showStore, {
    label: trans.__('Status and settings…'),
    icon: settingsIcon.bindprops(IN_MENU),
    ...on('store', async address => {
      const { showStatusDialog } = await import('./statusform');
      await showStatusDialog(address, host);
    })
  });

  commands.addCommand(CommandIDs.syncStore, {
    label: trans.__('Sync now'),
    icon: refreshIcon.bindprops(IN_MENU),
    ...on('store', async address => {
      const { syncStore } = await import('./actions');
      await syncStore(address, host);
    })
  });

  commands.addCommand(CommandIDs.disableStore, {
    label: trans.__('Disable…'),
    icon: deleteIcon.bindprops(IN_MENU),
    ...on('store', async address => {
      const { disableStore } = await import('./actions');
      await disableStore(address, host);
    })
  });
}
