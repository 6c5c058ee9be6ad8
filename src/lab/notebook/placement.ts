// Where a gesture's cells go, and which of them becomes active.
import type { ISetupCell } from '../../core/gestures/setup';

/** What placement needs to know of a notebook's cell. */
export interface IPlacedCell {
  /** Empty unless it is a code cell. */
  readonly code: string;
  /** The key of the set-up cell that we inserted it as. */
  readonly setupKey?: string;
  /** Whether a gesture inserted it. */
  readonly isGenerated: boolean;
  readonly hasRun: boolean;
}

export interface IPlacement {
  /** Where the new cells go. */
  readonly index: number;
  /** Whether the set-up cell is one of them. */
  readonly addsSetup: boolean;
  /** The cell to activate, counted once the new ones are in. */
  readonly activeIndex: number;
  /** Whether the set-up cell stands elsewhere and has yet to run. */
  readonly isSetupPending: boolean;
}

/** Below the active cell, but never between a set-up cell and the cells that came with it. */
export function insertionIndex(cells: readonly IPlacedCell[], activeIndex: number): number {
  let index = Math.min(activeIndex + 1, cells.length);
  const active = cells[activeIndex];
  if (active?.setupKey !== undefined) {
    while (cells[index]?.isGenerated && !cells[index]?.hasRun) {
      index++;
    }
  }
  return index;
}

export function placeCells(
  cells: readonly IPlacedCell[],
  activeIndex: number,
  setup: ISetupCell | undefined
): IPlacement {
  const index = insertionIndex(cells, activeIndex);
  const setupIndex = setup ? cells.findIndex(cell => isSetup(cell, setup)) : -1;
  const isUnrun = cells[setupIndex]?.hasRun === false;
  // Shift+Enter then runs from the set-up cell down to the new one.
  const staysOnSetup = isUnrun && setupIndex === activeIndex;
  return {
    index,
    addsSetup: setup !== undefined && setupIndex < 0,
    activeIndex: staysOnSetup ? activeIndex : index,
    isSetupPending: isUnrun && !staysOnSetup
  };
}

/** Ours even after an edit, or one that the user wrote or pasted. */
export function isSetup({ code, setupKey }: IPlacedCell, setup: ISetupCell): boolean {
  const lines = (text: string): string => `\n${text.replace(/[ \t\r]+$/gm, '')}\n`;
  const typed = lines(code).replace('\n%reload_ext ', '\n%load_ext ');
  return (setupKey === setup.key && code.trim() !== '') || typed.includes(lines(setup.source));
}
