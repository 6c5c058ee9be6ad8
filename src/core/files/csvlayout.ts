// Tells a CSV file's separator and header from its first rows, or says which setting would.
import { GesturesError } from '../common/errors';
import { listOf, quoted } from '../common/text';
import { badQuote, RowSplitter, type IDialect, type IRow } from './csvrows';
import type { IReadOptions } from './reading';

const SEPARATORS = [',', ';', '\t', '|'];
const SEPARATOR_NAMES: Record<string, string> = { tab: '\t', '\\t': '\t', space: ' ' };
/** Excel's way to name the separator. Saving the file again may pad the line. */
const SEPARATOR_LINE = /^"?sep=([^\r\n])"?[,;\t]*(?:[\r\n]|$)/i;
/** A number, a date or a time, which few columns are named. */
const DATA = /^\s*[-+]?\d[\d.,:/ TZ+-]*$/;

const SAMPLE_ROWS = 200;
const MAX_TITLE_ROWS = 20;

export interface ISample {
  readonly text: string;
  readonly isWhole: boolean;
}

export interface ILayout {
  readonly dialect: IDialect;
  /** With no header this has no fields, and the line above the data. */
  readonly header: Pick<IRow, 'fields' | 'line'>;
}

export function findLayout(file: string, sample: ISample, options: IReadOptions): ILayout {
  const { quote = 'double' } = options;
  const declared = SEPARATOR_LINE.exec(sample.text)?.[1];
  const top = declared === undefined ? 0 : 1;
  const isCrOnly = /^[^\r\n]*\r+[^\r\n]|^[^\n]*\r$/.test(sample.text.replace(/"[^"]*"/g, '_'));
  const dialectOf = (separator: string): IDialect => ({
    separator,
    quote,
    lineEnd: isCrOnly ? '\r' : '\n'
  });
  const rowsBy = (separator: string): IRow[] =>
    new RowSplitter(dialectOf(separator))
      .push(sample.text, sample.isWhole)
      .filter(({ line }) => line > top && line >= (options.headerLine ?? 0))
      .slice(0, SAMPLE_ROWS);

  const separator = givenSeparator(options) ?? declared ?? findSeparator(file, rowsBy, options);
  const rows = rowsBy(separator);
  if (options.quote === undefined && rows[0]?.fields.every(name => /^'.*'$/.test(name))) {
    throw new GesturesError(
      'invalid',
      `${file}, line ${rows[0].line}: the fields are in single quotes. Set ${options.nameOfSetting('quote')} to single, or to double to keep them.`
    );
  }
  if (options.headerLine === 0 || (rows.length === 0 && sample.isWhole && !options.headerLine)) {
    return { dialect: dialectOf(separator), header: { fields: [], line: top } };
  }
  const header = options.headerLine === undefined ? findHeader(file, rows, options) : rows[0];
  if (!header || header.line !== (options.headerLine ?? header.line)) {
    throw new GesturesError(
      'invalid',
      `${file} has no header on line ${options.headerLine ?? 1}. Give its line with ${options.nameOfSetting('headerLine')}.`
    );
  }
  if (header.hasBadQuote) {
    throw badQuote(file, header.line, options);
  }
  // In `1, "a, b"` the quote opens a field only if the space belongs to the separator.
  if (isSpaced(header.fields) && sample.text.includes(`${separator} "`)) {
    const spaced = `${separator} `;
    const same = rowsBy(spaced).find(({ line }) => line === header.line);
    return { dialect: dialectOf(spaced), header: same ?? header };
  }
  return { dialect: dialectOf(separator), header };
}

/** Whether a space follows each separator, as people type them. */
export function isSpaced(names: readonly string[]): boolean {
  return names.length > 1 && names.slice(1).every(name => name.startsWith(' '));
}

function givenSeparator({ separator, nameOfSetting }: IReadOptions): string | undefined {
  if (separator !== undefined && !/^[^"\r\n\uFEFF]+$/.test(separator)) {
    throw new GesturesError(
      'invalid',
      `Give ${nameOfSetting('separator')} a character other than a quote or a line end, or the word tab.`
    );
  }
  return separator && Object.hasOwn(SEPARATOR_NAMES, separator)
    ? SEPARATOR_NAMES[separator]
    : separator;
}

function findSeparator(
  file: string,
  rowsBy: (separator: string) => IRow[],
  options: IReadOptions
): string {
  const scores = SEPARATORS.map(separator => {
    const rows = rowsBy(separator).filter(row => row.fields.length > 1);
    const sound = rows.filter(row => !row.hasBadQuote);
    const hasId = rows.slice(0, MAX_TITLE_ROWS).some(row => namesId(row, options));
    // A column named id tells more than any count, since values may all hold a comma.
    return sound.length + commonestWidth(sound).count + (hasId ? 2 * SAMPLE_ROWS : 0);
  });
  const best = Math.max(...scores);
  let candidates = SEPARATORS.filter((_, index) => scores[index] === best);
  if (best === 0) {
    candidates = rarerSeparators(rowsBy(','));
    if (candidates.length === 0) {
      return ',';
    }
  } else if (candidates.length === 1 || candidates.includes('\t')) {
    return candidates.includes('\t') ? '\t' : (candidates[0] ?? ',');
  }
  throw new GesturesError(
    'invalid',
    `${file}: the fields may be separated by ${listOf(candidates.map(quoted), 'or')}. Name the separator with ${options.nameOfSetting('separator')}.${best === 0 ? ' If there is only one column, name ",".' : ''}`
  );
}

/** The signs that the first line and every other hold, in a file that seems to have one column. */
function rarerSeparators(rows: readonly IRow[]): string[] {
  const lines = rows.map(({ fields }) => fields.join());
  const signs = new Set(lines[0]?.trim().match(/[^\p{L}\p{M}\p{N}_.()"-]/gu));
  return [...signs].filter(sign => lines.length > 1 && lines.every(line => line.includes(sign)));
}

function findHeader(file: string, rows: readonly IRow[], options: IReadOptions): IRow | undefined {
  const { width } = commonestWidth(rows);
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const [first] = top;
  if (!first || namesId(first, options)) {
    return first;
  }
  // A title is one cell, which a spreadsheet pads to the table's width.
  const isTitle = (row: IRow) =>
    width > 1 && (row.fields[0]?.startsWith('#') === true || filledWidth(row) === 1);
  const isAllNames = (row: IRow) => !row.fields.some(field => DATA.test(field));
  const header = top.find(row => !isTitle(row) || namesId(row, options)) ?? first;
  const below = top.filter(({ line }) => line > header.line);
  const doubt = (likely: IRow, cause: string): GesturesError =>
    new GesturesError(
      'invalid',
      `${file}, line ${likely.line}: ${cause}. Give the header's line with ${options.nameOfSetting('headerLine')}, such as ${likely.line}, or 0 if there is none.${filledWidth(first) === 1 ? ` If the fields are split wrongly, set ${options.nameOfSetting('separator')}.` : ''}`
    );
  if (!namesId(header, options)) {
    const better = below.find(
      row => isAllNames(row) && (namesId(row, options) || filledWidth(row) > filledWidth(header))
    );
    if (better) {
      throw doubt(better, `this may be the header, and line ${header.line} a title`);
    }
    if (!isAllNames(header)) {
      throw doubt(header, 'this should be the header, but it holds a number or a date');
    }
    const isSetApart = header.line > (top[top.indexOf(header) - 1]?.line ?? 0) + 1;
    if (header !== first && !isSetApart && below.every(isAllNames)) {
      throw doubt(header, `this may be the header, and line ${first.line} a title`);
    }
  }
  if (header !== first) {
    options.onNote(`The header is on line ${header.line}, and what lies above it is left out.`);
  }
  return header;
}

function namesId({ fields }: IRow, { idNames }: IReadOptions): boolean {
  return fields.some(field => idNames.some(id => id.toLowerCase() === field.trim().toLowerCase()));
}

/** How many fields a row has, without the blank ones at its end. */
export function filledWidth({ fields }: Pick<IRow, 'fields'>): number {
  return fields.findLastIndex(field => field.trim() !== '') + 1;
}

function commonestWidth(rows: readonly IRow[]): { width: number; count: number } {
  const counts = new Map<number, number>();
  for (const { fields } of rows) {
    counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
  }
  const [[width, count] = [0, 0]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return { width, count };
}
