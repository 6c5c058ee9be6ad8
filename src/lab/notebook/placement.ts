// Where a gesture's cells go, and which of them becomes active.
import type { ISetupCell } from '../../core/gestures/generator';

/** What placement needs to know of a notebook's cell. */
export interface IPlacedCell {
  /** Empty unless it is a code cell. */
  readonly code: string;
  /** The key of the set-up cell that we inserted it as. */
  readonly setupKey?: string;
  /** Whether a gesture inserted it. */
  readonly isGenerated: boolean;
  /** Whether it holds nothing that would be lost if new cells took its place. */
  readonly isBlank: boolean;
  /** The number of its last run, which may have been in an earlier kernel. */
  readonly prompt?: number | 'running';
}

interface IPlacement {
  /** Where the new cells go. */
  readonly index: number;
  /** The set-up cells that the notebook lacks. They go directly above the gesture's cell. */
  readonly missing: readonly ISetupCell[];
  /**
   * The cells to run, in order and counted once the new ones are in: set-up cells that this kernel
   * has not run, the cells that wait under them, and last the gesture's. The first becomes active.
   */
  readonly toRun: readonly number[];
}

/**
 * In place of the active cell if that is blank. Otherwise below it, but never between a set-up cell
 * and the cells that came with it.
 */
export function insertionIndex(cells: readonly IPlacedCell[], activeIndex: number): number {
  const active = cells[activeIndex];
  if (active?.isBlank) {
    return activeIndex;
  }
  let index = Math.min(activeIndex + 1, cells.length);
  if (active?.setupKey !== undefined) {
    while (isWaiting(cells[index])) {
      index++;
    }
  }
  return index;
}

/** @param lastPrompt The highest prompt that a set-up cell can have from this kernel. */
export function placeCells(
  existing: readonly IPlacedCell[],
  activeIndex: number,
  setup: ISetupCell | undefined,
  lastPrompt = Infinity
): IPlacement {
  const index = insertionIndex(existing, activeIndex);
  const cells = existing.filter((cell, place) => !(cell.isBlank && place === activeIndex));
  const hasRun = ({ prompt }: IPlacedCell): boolean =>
    prompt === 'running' || (prompt !== undefined && prompt <= lastPrompt);
  const copiesOf = (wanted: ISetupCell) => cells.filter(cell => isSetup(cell, wanted));
  const needed = [setup?.before, setup].filter(cell => cell !== undefined);
  // What must precede a set-up cell is not added below it.
  const missing =
    setup && copiesOf(setup).length === 0 ? needed.filter(cell => copiesOf(cell).length === 0) : [];

  const setups = needed.flatMap(cell => {
    const copies = copiesOf(cell);
    if (!copies[0]) {
      return missing.includes(cell) ? index + missing.indexOf(cell) : [];
    }
    const place = cells.indexOf(copies[0]);
    return copies.some(hasRun) ? [] : place + (place < index ? 0 : missing.length + 1);
  });
  const start = (setups.at(-1) ?? index) + 1;
  const between = cells.slice(start, index);
  const waiting = between.every(isWaiting) ? between.map((_, offset) => start + offset) : [];
  return { index, missing, toRun: [...new Set([...setups, ...waiting, index + missing.length])] };
}

function isWaiting(cell: IPlacedCell | undefined): boolean {
  return cell !== undefined && cell.isGenerated && cell.prompt === undefined;
}

/** Ours even after an edit, or one that the user wrote or pasted. */
function isSetup({ code, setupKey }: IPlacedCell, setup: ISetupCell): boolean {
  const lines = (text: string): string => `\n${text.replace(/[ \t\r]+$/gm, '')}\n`;
  // A key may hold Maven coordinates. A cell for another version is mended by its finding's fix.
  const unversioned = (key = ''): string => key.replace(/(_[\d._-]+)?:\d+(\.\d+)+/g, '');
  const isSameKey = unversioned(setupKey) === unversioned(setup.key);
  const typed = lines(code).replace('\n%reload_ext ', '\n%load_ext ');
  return (isSameKey && code.trim() !== '') || typed.includes(lines(setup.source));
}
