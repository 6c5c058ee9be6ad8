// Reading a notebook's cells, and adding ours.
import type { ICellModel, ICodeCellModel } from '@jupyterlab/cells';
import type { NotebookPanel } from '@jupyterlab/notebook';
import type { CommandRegistry } from '@lumino/commands';

import type { ISetupCell } from '../../core/gestures/generator';
import { METADATA_KEY, readStored, versioned } from '../common/stored';
import { activateCell, anchorIndex, guideThrough } from './guide';
import { magicLanguage, notebookLanguage } from './language';
import { insertionIndex, placeCells, type IPlacedCell } from './placement';
import type { ICodeCell } from './scan';

/** A notebook's code, on either side of where a new cell would go. */
export function codeAround(panel: NotebookPanel): { above: ICodeCell[]; below: ICodeCell[] } {
  const cells = placedCells(panel);
  const fallback = notebookLanguage(panel);
  const all = cells.map(({ code }) => ({
    source: code,
    language: magicLanguage(code) ?? fallback
  }));
  const index = insertionIndex(cells, anchorIndex(panel.content));
  return { above: all.slice(0, index), below: all.slice(index) };
}

interface INewCells {
  readonly source: string;
  readonly setup?: ISetupCell;
  /** The highest prompt that a set-up cell can have from this kernel, if that is known. */
  readonly lastPrompt?: number;
}

/**
 * Add a gesture's cell, under the set-up cell if the notebook lacks that, as one undo step, and
 * activate the cell to run first. Tells whether that took the user to a set-up cell elsewhere.
 */
export function insertCells(
  panel: NotebookPanel,
  { source, setup, lastPrompt }: INewCells,
  commands: CommandRegistry
): boolean {
  const { content: notebook, context } = panel;
  const { sharedModel } = context.model;
  const existing = placedCells(panel);
  const anchor = anchorIndex(notebook);
  const { index, missing, toRun } = placeCells(existing, anchor, setup, lastPrompt);
  const codeCell = (code: string, entries: object) => ({
    cell_type: 'code',
    source: code,
    metadata: { trusted: true, [METADATA_KEY]: versioned(entries) }
  });
  const added = [
    ...missing.map(cell => codeCell(cell.source, { setup: cell.key })),
    codeCell(source, {})
  ];
  const wasActive = notebook.activeCell;

  sharedModel.transact(() => {
    sharedModel.insertCells(index, added);
    if (existing[anchor]?.isBlank) {
      sharedModel.deleteCell(index + added.length);
    }
  });

  const [first = index] = toRun;
  activateCell(notebook, first);
  guideThrough(notebook, toRun, commands);
  return first !== index && notebook.activeCell !== wasActive;
}

function promptOf(cell: ICodeCellModel['sharedModel']): IPlacedCell['prompt'] {
  return cell.executionState === 'running' ? 'running' : (cell.execution_count ?? undefined);
}

function isBlank(cell: ICellModel['sharedModel']): boolean {
  const tags = cell.getMetadata('tags');
  const hasOutputs = 'outputs' in cell && cell.outputs.length > 0;
  const hasTags = Array.isArray(tags) && tags.length > 0;
  const isLocked = ['deletable', 'editable'].some(key => cell.getMetadata(key) === false);
  return cell.getSource().trim() === '' && !hasOutputs && !hasTags && !isLocked;
}

export function placedCells({ context }: NotebookPanel): IPlacedCell[] {
  return context.model.sharedModel.cells.map(cell => {
    const { version, setup } = readStored(cell.getMetadata(METADATA_KEY));
    const isCode = cell.cell_type === 'code';
    return {
      code: isCode ? cell.getSource() : '',
      setupKey: typeof setup === 'string' ? setup : undefined,
      isGenerated: version !== undefined,
      isBlank: isBlank(cell),
      prompt: 'execution_count' in cell ? promptOf(cell) : undefined
    };
  });
}
