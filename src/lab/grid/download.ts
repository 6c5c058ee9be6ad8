import { toCsv } from '../../core/common/csv';
import { stringifyJson, type JsonValue } from '../../core/common/json';
import type { GridModel } from './model';
import { valueAt } from './values';

export type ExportFormat = 'json' | 'csv';

/** The rows and columns that show, in their order. Items that are not reshaped stay whole. */
export function exportText(grid: GridModel, format: ExportFormat): string {
  const columns = grid.visibleColumns;
  const items = grid.rows.map(row => grid.items[row] ?? null);
  if (format === 'csv') {
    const rows = items.map(item => columns.map(({ path }) => valueAt(item, path)));
    return toCsv([columns.map(({ label }) => label), ...rows]);
  }
  const reshape = (item: JsonValue): object =>
    Object.fromEntries(columns.map(({ label, path }) => [label, valueAt(item, path)]));
  return `${stringifyJson(grid.isReshaped ? items.map(reshape) : items, 2)}\n`;
}

/** Let the browser save what the grid shows as a file. */
export function download(grid: GridModel, name: string, format: ExportFormat): void {
  const type = format === 'csv' ? 'text/csv' : 'application/json';
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(new Blob([exportText(grid, format)], { type }));
  anchor.download = `${name}.${format}`;
  anchor.click();
  // Some browsers read the address only after this task has ended.
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
