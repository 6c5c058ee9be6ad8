import type { ISourceCell } from './model';
import type { IRange, ISpan } from './text';

export interface IEdit extends IRange {
  readonly text: string;
}

/** Apply edits that do not overlap. Insertions at one offset keep their order. */
export function editText(source: string, edits: readonly (ISpan & { text: string })[]): string {
  const parts: string[] = [];
  let done = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    parts.push(source.slice(done, start), text);
    done = end;
  }
  return parts.join('') + source.slice(done);
}

export function editCells<Cell extends ISourceCell>(
  cells: readonly Cell[],
  edits: readonly IEdit[]
): Cell[] {
  return cells.map((cell, index) => {
    const own = edits.filter(edit => edit.cell === index);
    return own.length > 0 ? { ...cell, source: editText(cell.source, own) } : cell;
  });
}

function isSame(a: IEdit, b: IEdit): boolean {
  return a.cell === b.cell && a.start === b.start && a.end === b.end && a.text === b.text;
}

function overlap(a: IEdit, b: IEdit): boolean {
  return a.cell === b.cell && a.start < b.end && b.start < a.end;
}

/** The edits of as many changes as go together. Each change is taken whole or left out. */
export function compatibleEdits(changes: Iterable<readonly IEdit[]>): IEdit[] {
  const taken: IEdit[] = [];
  for (const change of changes) {
    const fresh = change.filter(edit => !taken.some(other => isSame(edit, other)));
    if (!fresh.some(edit => taken.some(other => overlap(edit, other)))) {
      taken.push(...fresh);
    }
  }
  return taken;
}

/** Where an offset in an edited cell was before the edits. */
export function offsetBefore(edits: readonly IEdit[], cell: number, offset: number): number {
  let shift = 0;
  for (const edit of edits
    .filter(edit => edit.cell === cell)
    .toSorted((a, b) => a.start - b.start)) {
    if (offset < edit.start + shift + edit.text.length) {
      return Math.min(offset - shift, edit.start);
    }
    shift += edit.text.length - (edit.end - edit.start);
  }
  return offset - shift;
}
