import type { TranslationBundle } from '@jupyterlab/translation';
import { CommandRegistry } from '@lumino/commands';
import { Menu } from '@lumino/widgets';

import type { RecentQueries } from './recentqueries';

/** Open a menu of a container's recent queries below the editor that holds `anchor`. */
export async function openRecentMenu(options: {
  readonly recent: RecentQueries;
  readonly anchor: Element;
  readonly onChoose: (query: string) => void;
  readonly trans: TranslationBundle;
}): Promise<void> {
  const { recent, anchor, onChoose, trans } = options;
  const queries = await recent.list();
  const menu = new Menu({ commands: new CommandRegistry() });
  const add = (command: CommandRegistry.ICommandOptions): void => {
    const id = String(menu.items.length);
    menu.commands.addCommand(id, command);
    menu.addItem({ command: id });
  };
  for (const query of queries) {
    add({ label: query.replace(/\s+/g, ' '), execute: () => onChoose(query) });
  }
  menu.addItem({ type: 'separator' });
  add({
    label: queries.length > 0 ? trans.__('Clear recent queries') : trans.__('No recent queries'),
    isEnabled: () => queries.length > 0,
    execute: () => recent.clear()
  });
  menu.addClass('jp-CosmosQuery-recent');
  menu.addClass('jp-ThemedContainer');
  // A menu closes before it runs the chosen command.
  menu.aboutToClose.connect(() => setTimeout(() => menu.dispose()));
  const { left, bottom } = (anchor.closest('.cm-editor') ?? anchor).getBoundingClientRect();
  menu.open(left, bottom + 2);
}
