import { toCsv } from '../../core/common/csv';
import { stringifyJson, type JsonValue } from '../../core/common/json';

/** Let the browser save some items as a file. */
export function downloadItems(
  items: readonly JsonValue[],
  name: string,
  format: 'json' | 'csv'
): void {
  const blob =
    format === 'csv'
      ? new Blob([toCsv(items)], { type: 'text/csv' })
      : new Blob([stringifyJson(items, 2), '\n'], { type: 'application/json' });
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(blob);
  anchor.download = `${name}.${format}`;
  anchor.click();
  // Some browsers read the address only after this task has ended.
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
