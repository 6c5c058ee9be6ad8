import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette, showErrorMessage } from '@jupyterlab/apputils';
import { ITranslator } from '@jupyterlab/translation';
import {
  addIcon,
  checkIcon,
  deleteIcon,
  editIcon,
  fileUploadIcon
} from '@jupyterlab/ui-components';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';

// A menu cannot wait to learn which of its items show.
// eslint-disable-next-line jupyter/prefer-lazy-imports
import { APIS } from '../../core/apis';
import { messageOf } from '../../core/common/errors';
import type { LinkSummary } from '../../core/contract/routes';
import { CommandIDs } from '../common/commandids';
import { IN_MENU, containerIcon } from '../common/icons';
import { CONTAINER_ARGUMENTS, LINK_ARGUMENT, containerOf, linkOf } from '../common/subject';
import { ICosmosGestures } from '../common/tokens';
import { loadTranslations } from '../common/translation';
import type { ILinksHost } from '../models/linkshost';
import { ILinksModel } from '../models/tokens';

export const linksPlugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-cosmos-gestures:links',
  description: 'Adds the commands that manage linked services, make containers and import files.',
  autoStart: true,
  requires: [ICosmosGestures, ILinksModel],
  optional: [ICommandPalette, ITranslator],
  activate: (
    app: JupyterFrontEnd,
    { client }: ICosmosGestures,
    model: ILinksModel,
    palette: ICommandPalette | null,
    translator: ITranslator | null
  ): void => {
    const trans = loadTranslations(translator);
    addCommands(app, { client, model, trans });
    for (const command of [CommandIDs.addLink, CommandIDs.importLinks]) {
      palette?.addItem({ command, category: trans.__('Cosmos DB') });
    }
  }
};

function addCommands(app: JupyterFrontEnd, host: ILinksHost): void {
  const { commands } = app;
  const { client, model, trans } = host;
  const describedBy = { args: { type: 'object', properties: LINK_ARGUMENT } };

  /** Run an action on the command's linked service, and show why if it fails. */
  const onLink =
    (action: (link: LinkSummary) => Promise<void>) =>
    async (args: ReadonlyPartialJSONObject): Promise<void> => {
      const name = linkOf(app, args);
      if (name !== undefined) {
        await client
          .request('links/describe', { name })
          .then(action)
          .catch((error: unknown) => showErrorMessage(name, messageOf(error)));
      }
    };

  commands.addCommand(CommandIDs.addLink, {
    label: trans.__('Add linked service…'),
    caption: trans.__('Add linked service…'),
    icon: addIcon.bindprops(IN_MENU),
    describedBy: { args: { type: 'object', properties: {} } },
    execute: async () => {
      const { showAddLinkDialog } = await import('./addform');
      await showAddLinkDialog(host);
    }
  });

  commands.addCommand(CommandIDs.importLinks, {
    label: trans.__('Import linked services…'),
    caption: trans.__('Import linked services…'),
    icon: fileUploadIcon.bindprops(IN_MENU),
    describedBy: { args: { type: 'object', properties: {} } },
    execute: async () => {
      const { showImportLinksDialog } = await import('../importing/linksform');
      await showImportLinksDialog(host);
    }
  });

  commands.addCommand(CommandIDs.editLink, {
    label: trans.__('Edit…'),
    icon: editIcon.bindprops(IN_MENU),
    describedBy,
    execute: onLink(async link => {
      const { showEditLinkDialog } = await import('./editform');
      await showEditLinkDialog(link, host);
    })
  });

  commands.addCommand(CommandIDs.testLink, {
    label: trans.__('Test connection'),
    icon: checkIcon.bindprops(IN_MENU),
    describedBy,
    execute: onLink(async link => {
      const { testLink } = await import('./actions');
      await testLink(link, host);
    })
  });

  commands.addCommand(CommandIDs.removeLink, {
    label: trans.__('Remove…'),
    icon: deleteIcon.bindprops(IN_MENU),
    describedBy,
    execute: onLink(async link => {
      const { removeLink } = await import('./actions');
      await removeLink(link, host);
    })
  });

  commands.addCommand(CommandIDs.copyCqlsh, {
    label: trans.__('Copy cqlsh command…'),
    describedBy,
    execute: onLink(async link => {
      const { showCqlshDialog } = await import('../cassandra/cqlshform');
      await showCqlshDialog(link, trans);
    })
  });

  const isReadOnly = (args: ReadonlyPartialJSONObject): boolean =>
    model.findLink(linkOf(app, args) ?? '')?.readOnly ?? false;
  commands.addCommand(CommandIDs.createContainer, {
    label: args =>
      isReadOnly(args)
        ? trans.__('New container… (the linked service is read-only)')
        : trans.__('New container…'),
    icon: containerIcon.bindprops(IN_MENU),
    isEnabled: args => !isReadOnly(args),
    isVisible: args => {
      const link = model.findLink(linkOf(app, args) ?? '');
      return !link || !APIS[link.api].createGesture;
    },
    describedBy,
    execute: onLink(async link => {
      const { showContainerDialog } = await import('./containerform');
      await showContainerDialog(link, host);
    })
  });

  commands.addCommand(CommandIDs.importItems, {
    label: args =>
      isReadOnly(args)
        ? trans.__('Import items… (the linked service is read-only)')
        : trans.__('Import items…'),
    icon: fileUploadIcon.bindprops(IN_MENU),
    isEnabled: args => !isReadOnly(args),
    describedBy: { args: { type: 'object', properties: CONTAINER_ARGUMENTS } },
    execute: async args => {
      const link = linkOf(app, args);
      const container = containerOf(app, args)?.container;
      if (link !== undefined) {
        const { showImportItemsDialog } = await import('../importing/itemsform');
        await showImportItemsDialog({ link, container }, host);
      }
    }
  });
}
