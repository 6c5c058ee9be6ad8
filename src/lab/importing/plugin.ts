import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import { ITranslator } from '@jupyterlab/translation';
import { fileUploadIcon } from '@jupyterlab/ui-components';
import type { ReadonlyPartialJSONObject } from '@lumino/coreutils';

import { CommandIDs } from '../commandids';
import { CONTAINER_ARGUMENTS, containerOf, linkOf } from '../panel/subject';
import { ILinksModel } from '../panel/tokens';
import { ICosmosGestures } from '../tokens';
import { loadTranslations } from '../translation';

export const importingPlugin: JupyterFrontEndPlugin<void> = {
  id: 'jupyterlab-cosmos-gestures:importing',
  description: 'Adds the commands that import items and linked services from files.',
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
    const host = { client, model, trans };
    const icon = fileUploadIcon.bindprops({ stylesheet: 'menuItem' });

    app.commands.addCommand(CommandIDs.importLinks, {
      label: trans.__('Import linked services…'),
      caption: trans.__('Import linked services…'),
      icon,
      describedBy: { args: { type: 'object', properties: {} } },
      execute: async () => {
        const { showImportLinksDialog } = await import('./linksform');
        await showImportLinksDialog(host);
      }
    });
    palette?.addItem({ command: CommandIDs.importLinks, category: trans.__('Cosmos DB') });

    const isReadOnly = (args: ReadonlyPartialJSONObject): boolean =>
      model.findLink(linkOf(app, args) ?? '')?.readOnly ?? false;
    app.commands.addCommand(CommandIDs.importItems, {
      label: args =>
        isReadOnly(args)
          ? trans.__('Import items… (the linked service is read-only)')
          : trans.__('Import items…'),
      icon,
      isEnabled: args => !isReadOnly(args),
      describedBy: { args: { type: 'object', properties: CONTAINER_ARGUMENTS } },
      execute: async args => {
        const link = linkOf(app, args);
        const container = containerOf(app, args)?.container;
        if (link !== undefined) {
          const { showImportItemsDialog } = await import('./itemsform');
          await showImportItemsDialog({ link, container }, host);
        }
      }
    });
  }
};
