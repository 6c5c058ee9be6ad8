// Makes a notebook from elsewhere ready to run on this machine.
import type { NotebookPanel } from '@jupyterlab/notebook';

import { missingMagic } from '../../core/cells/magics';
import { namedIn } from '../../core/checks/named';
import { KERNEL_NAMES } from '../../core/contract/kernelnames';
import { DEFAULT_TARGET, TARGETS } from '../../core/targets';
import { cellsOfPanel, editPanel, isEditable, languageOfPanel } from '../checks/cells';
import type { IOpeningHost } from './host';
import { showNeedsDialog } from './needsform';

export async function adopt(panel: NotebookPanel, host: IOpeningHost): Promise<void> {
  const { targets, trans } = host;
  const { context, sessionContext } = panel;
  const own = languageOfPanel(panel);
  if (!own) {
    throw new Error(trans.__('Only notebooks in Python, Scala or SQL can run on this machine.'));
  }
  const language = own === 'scala' ? 'scala' : 'python';
  const cells = cellsOfPanel(panel);

  // No kernel reads SQL by default, nor a language that only a cell's metadata tells.
  const edits = cells.flatMap((cell, index) => {
    const magic = missingMagic(cell, language);
    return magic ? { cell: index, start: 0, end: 0, text: `${magic}\n` } : [];
  });
  editPanel(
    panel,
    edits.filter(edit => isEditable(panel, [edit]))
  );
  if (!TARGETS[targets.get(context.model)].isLocal) {
    targets.set(context.model, DEFAULT_TARGET);
  }

  const name = KERNEL_NAMES[language];
  sessionContext.kernelPreference = { ...sessionContext.kernelPreference, name, shouldStart: true };
  await Promise.all([
    sessionContext.session?.kernel?.name === name || sessionContext.changeKernel({ name }),
    showNeedsDialog(namedIn(cells), host)
  ]);
}
