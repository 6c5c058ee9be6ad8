// Reading a notebook's cells, and adding ours.
import type { NotebookPanel } from '@jupyterlab/notebook';

import type { ISetupCell } from '../../core/gestures/setup';
import { METADATA_KEY, readStored, versioned } from '../stored';
import { magicLanguage, notebookLanguage } from './language';
import {
  insertionIndex,
  isSetup,
  placeCells,
  type IPlacedCell,
  type IPlacement
} from './placement';
import type { ICodeCell } from './scan';

/** A notebook's code, on either side of where a new cell would go. */
export function codeAround(panel: NotebookPanel): { above: ICodeCell[]; below: ICodeCell[] } {
  const cells = placedCells(panel);
  const fallback = notebookLanguage(panel);
  const all = cells.map(({ code }) => ({
    source: code,
    language: magicLanguage(code) ?? fallback
  }));
  const index = insertionIndex(cells, panel.content.activeCellIndex);
  return { above: all.slice(0, index), below: all.slice(index) };
}

interface INewCells {
  readonly source: string;
  readonly setup?: ISetupCell;
  /** Whether the notebook was made for these cells, so that its one blank cell can go. */
  readonly isNewNotebook: boolean;
  /** Whether the set-up has not run in this kernel, whatever the prompts of an earlier one say. */
  readonly isFreshKernel: boolean;
}

/** Add a gesture's cell, under the set-up cell if the notebook lacks that, as one undo step. */
export function insertCells(panel: NotebookPanel, cells: INewCells): IPlacement {
  const { source, setup, isNewNotebook, isFreshKernel } = cells;
  const { content: notebook, context } = panel;
  const { sharedModel } = context.model;
  const existing = placedCells(panel).map(cell => ({
    ...cell,
    hasRun: cell.hasRun && !isFreshKernel
  }));
  const isBlank = isNewNotebook && sharedModel.cells.every(cell => cell.getSource() === '');
  const placement = isBlank
    ? placeCells([], -1, setup)
    : placeCells(existing, notebook.activeCellIndex, setup);
  const codeCell = (code: string, entries: object) => ({
    cell_type: 'code',
    source: code,
    metadata: { trusted: true, [METADATA_KEY]: versioned(entries) }
  });
  const missing = (placement.addsSetup ? [setup?.before, setup] : [])
    .filter(cell => cell !== undefined)
    .filter(cell => !existing.some(placed => isSetup(placed, cell)));
  const added = [
    ...missing.map(cell => codeCell(cell.source, { setup: cell.key })),
    codeCell(source, {})
  ];

  sharedModel.transact(() => {
    sharedModel.insertCells(placement.index, added);
    if (isBlank) {
      sharedModel.deleteCellRange(added.length, added.length + existing.length);
    }
  });

  notebook.deselectAll();
  notebook.activeCellIndex = placement.activeIndex;
  notebook.mode = 'command';
  void notebook.scrollToItem(placement.activeIndex).catch(() => undefined);
  return placement;
}

export function placedCells({ context }: NotebookPanel): IPlacedCell[] {
  return context.model.sharedModel.cells.map(cell => {
    const { version, setup } = readStored(cell.getMetadata(METADATA_KEY));
    const isCode = cell.cell_type === 'code';
    return {
      code: isCode ? cell.getSource() : '',
      setupKey: typeof setup === 'string' ? setup : undefined,
      isGenerated: version !== undefined,
      hasRun:
        'execution_count' in cell &&
        (cell.execution_count !== null || cell.executionState === 'running')
    };
  });
}
