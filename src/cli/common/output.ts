import { stringifyJson } from '../../core/common/json';

/** Print a command's result: as JSON if that was asked for, else as text for people. */
export function printResult(
  options: { json?: boolean },
  result: unknown,
  text: () => string
): void {
  const output = options.json ? stringifyJson(result, 2) : text();
  if (output !== '') {
    process.stdout.write(`${output}\n`);
  }
}

/** Progress and warnings, which stay out of the result. */
export function printNote(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** Text with nothing in it that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');
}

/** Rows in aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const cells = rows.map(row => row.map(cell => printable(cell).replaceAll('\n', ' ')));
  const widths = cells.reduce<number[]>(
    (widest, row) => row.map((cell, column) => Math.max(cell.length, widest[column] ?? 0)),
    []
  );
  return cells
    .map(row =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd()
    )
    .join('\n');
}
