import type { NotebookPanel } from '@jupyterlab/notebook';

import type { IConversion } from '../../core/convert/conversion';

import { CELL_LANGUAGE_PATHS } from '../../core/notebooks/metadata';
import type { Language } from '../../core/targets';
import { editPanel } from './cells';

/** Change an open notebook's cells in place, so that they keep their outputs and ids. */
export function applyToPanel(
  panel: NotebookPanel,
  conversion: IConversion,
  language: Language
): void {
  const { rounds, added, removed, retyped } = conversion;
  const { sharedModel } = panel.context.model;
  rounds.forEach(edits => editPanel(panel, edits));
  for (const cell of sharedModel.cells.filter((_, index) => retyped.includes(index))) {
    for (const [key, name] of CELL_LANGUAGE_PATHS) {
      const value = cell.getMetadata(key);
      if (typeof value === 'object' && value !== null && !Array.isArray(value) && name in value) {
        cell.setMetadata(key, { ...value, [name]: language });
      }
    }
  }
  sharedModel.transact(() => {
    // From the end, so that the numbers of the original hold throughout.
    for (let index = sharedModel.cells.length; index >= 0; index--) {
      const cells = added.filter(({ before }) => before === index);
      if (removed.includes(index)) {
        sharedModel.deleteCell(index);
      }
      sharedModel.insertCells(
        index,
        cells.map(({ source }) => ({ cell_type: 'code', source, metadata: { trusted: true } }))
      );
    }
  });
}
