// The table's measures in pixels, and how keys move over it.
import type { IGridColumn } from './columns';
import { glimpseOf } from './value';

export const ROW_HEIGHT = 26;
export const HEADER_HEIGHT = 30;

const CHARACTER = 7.4;
const CELL_PADDING = 22;
const HEADER_PADDING = 50;
const LEAST_WIDTH = 48;
const MOST_FITTED_WIDTH = 280;

/** A cell's place among those that show. */
export interface ICellPlace {
  readonly row: number;
  readonly column: number;
}

export const HEADER_ROW = -1;

export function rowNumberWidth(count: number): number {
  return Math.ceil(Math.max(2, String(count).length) * CHARACTER) + 18;
}

/** A width for the label and the first values. It is an estimate, because measuring is slow. */
export function fittedWidth({ label, kind, sample }: IGridColumn): number {
  const longest = Math.max(4, ...sample.slice(0, 100).map(value => lengthOf(glimpseOf(value))));
  const forLabel = lengthOf(label) * CHARACTER + HEADER_PADDING + (kind === 'object' ? 16 : 0);
  const most = kind === 'object' || kind === 'array' ? 200 : MOST_FITTED_WIDTH;
  const forValues = Math.min(longest * CHARACTER + CELL_PADDING, most);
  return Math.ceil(Math.max(Math.min(forLabel, MOST_FITTED_WIDTH), forValues));
}

/** In characters of average width. Capitals are wider. */
function lengthOf(text: string): number {
  return text.length + (text.match(/[A-Z]/g)?.length ?? 0) / 4;
}

export function allowedWidth(width: number): number {
  return Math.max(LEAST_WIDTH, Math.round(width));
}

export function clampPlace({ row, column }: ICellPlace, last: ICellPlace): ICellPlace {
  return {
    row: Math.max(HEADER_ROW, Math.min(row, last.row)),
    column: Math.max(0, Math.min(column, last.column))
  };
}

/** Where a key leads, as ARIA's grid pattern has it. The place may lie beyond the edge. */
export function placeAfterKey(
  { key, ctrlKey, metaKey }: Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey'>,
  { row, column }: ICellPlace,
  pageRows: number
): ICellPlace | undefined {
  const jumps = ctrlKey || metaKey;
  const step = jumps ? Infinity : 1;
  const places: Partial<Record<string, ICellPlace>> = {
    ArrowUp: { row: row - step, column },
    ArrowDown: { row: row + step, column },
    ArrowLeft: { row, column: column - step },
    ArrowRight: { row, column: column + step },
    PageUp: { row: row - pageRows, column },
    PageDown: { row: row + pageRows, column },
    Home: { row: jumps ? 0 : row, column: 0 },
    End: { row: jumps ? Infinity : row, column: Infinity }
  };
  return places[key];
}
