// An open notebook as the cells that checks and conversion work on.
import type { NotebookPanel } from '@jupyterlab/notebook';

import type { IEdit } from '../../core/cells/edits';
import type { ISourceCell } from '../../core/cells/model';
import { isJsonObject } from '../../core/common/json';
import {
  notebookLanguage as storedLanguage,
  sourceCell,
  type Lookup
} from '../../core/notebooks/metadata';
import type { Language } from '../../core/targets';
import { isOurKernel, kernelNameOf, notebookLanguage } from '../notebook/language';

export function lookupIn(owner: { getMetadata(key: string): unknown }): Lookup {
  return (key = '', ...path) =>
    path.reduce(
      (value, name) => (isJsonObject(value) ? value[name] : undefined),
      owner.getMetadata(key)
    );
}

/** The language of the cells that have no magic, or nothing if it is one that is not read. */
export function languageOfPanel(panel: NotebookPanel): Language | undefined {
  // The metadata lags behind a change of kernel.
  return isOurKernel(kernelNameOf(panel))
    ? notebookLanguage(panel)
    : storedLanguage(lookupIn(panel.context.model.sharedModel));
}

type SharedCell = NotebookPanel['context']['model']['sharedModel']['cells'][number];

interface IReadCell {
  cell: ISourceCell;
  language?: Language;
  isStale: boolean;
}

/** Each cell as it was last read. Reading one copies its text and metadata. */
const readCells = new WeakMap<SharedCell, IReadCell>();

function readCell(shared: SharedCell, language: Language | undefined): ISourceCell {
  const earlier = readCells.get(shared);
  if (earlier && !earlier.isStale && earlier.language === language) {
    return earlier.cell;
  }
  const cell = sourceCell(shared.cell_type, shared.getSource(), lookupIn(shared), language);
  if (!earlier) {
    const read = { cell, language, isStale: false };
    readCells.set(shared, read);
    shared.changed.connect(() => (read.isStale = true));
    return cell;
  }
  if (JSON.stringify(cell) !== JSON.stringify(earlier.cell)) {
    earlier.cell = cell;
  }
  earlier.language = language;
  earlier.isStale = false;
  return earlier.cell;
}

/** A cell stays the same object for as long as it reads the same, whatever its outputs do. */
export function cellsOfPanel(panel: NotebookPanel): ISourceCell[] {
  const language = languageOfPanel(panel);
  return panel.context.model.sharedModel.cells.map(cell => readCell(cell, language));
}

export function isEditable({ context }: NotebookPanel, edits: readonly IEdit[]): boolean {
  const { readOnly, sharedModel } = context.model;
  return (
    !readOnly &&
    edits.every(({ cell }) => sharedModel.cells[cell]?.getMetadata('editable') !== false)
  );
}

/** Apply edits that do not overlap, as one undo step in each cell. */
export function editPanel({ context }: NotebookPanel, edits: readonly IEdit[]): void {
  const lastFirst = edits.toSorted((a, b) => a.start - b.start || a.end - b.end).reverse();
  context.model.sharedModel.cells.forEach((cell, index) => {
    const own = lastFirst.filter(edit => edit.cell === index);
    if (own.length > 0) {
      cell.transact(() =>
        own.forEach(({ start, end, text }) => cell.updateSource(start, end, text))
      );
    }
  });
}
