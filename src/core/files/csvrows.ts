// Cuts CSV text into rows of fields, and tells each row's line.
import Papa from 'papaparse';

import { GesturesError } from '../common/errors';
import type { IReadOptions, QuoteStyle } from './reading';
import { countLineEnds, type TextSource } from './text';

/** Far above any item. A quote that is never closed would otherwise take in the whole file. */
const MAX_ROW_LENGTH = 16 * 1024 * 1024;

const QUOTING: Record<QuoteStyle, Papa.ParseConfig> = {
  double: {},
  single: { quoteChar: "'" },
  backslash: { escapeChar: '\\' },
  none: { fastMode: true }
};

export interface IDialect {
  readonly separator: string;
  readonly quote: QuoteStyle;
  /** `\n` stands for `\r\n` too. */
  readonly lineEnd: '\n' | '\r';
}

export interface IRow {
  readonly fields: string[];
  readonly line: number;
  readonly hasBadQuote: boolean;
}

export class RowSplitter {
  constructor(private readonly _dialect: IDialect) {}

  /** The rows that this piece completes, without the blank ones. */
  push(piece: string, isLast: boolean): IRow[] {
    const { separator, quote, lineEnd } = this._dialect;
    const text = this.rest + piece + (isLast ? lineEnd : '');
    const rows: IRow[] = [];
    let start = 0;
    const step = ({ data, errors, meta }: Papa.ParseStepResult<string[][]>): void => {
      const raw = text.slice(start, meta.cursor);
      const fields = mended(data[0] ?? [], raw, quote);
      if (errors.length > 0 || fields.some(field => field.trim() !== '')) {
        rows.push({ fields, line: this.line, hasBadQuote: errors.length > 0 });
      }
      this.line += countLineEnds(`${raw} `);
      start = meta.cursor;
    };
    // Papa.parse streams only from a DOM file or a Node stream, so its parser is fed directly.
    const config = { ...QUOTING[quote], delimiter: separator, newline: lineEnd, step };
    new Papa.Parser(config).parse(text, 0, !isLast);
    this.rest = text.slice(start);
    return rows;
  }

  /** The text of the row that is not yet complete, and its line. */
  rest = '';
  line = 1;
}

/** The parser knows one line end at a time, and no escape but that of the quote. */
function mended(fields: string[], raw: string, quote: QuoteStyle): string[] {
  const last = fields.at(-1);
  if (last?.endsWith('\r') && raw.endsWith('\r\n')) {
    fields[fields.length - 1] = last.replace(/\r{1,2}$/, '');
  }
  return quote === 'backslash'
    ? fields.map(field =>
        field.includes('\\\\') && raw.includes(`"${field.replaceAll('"', '\\"')}"`)
          ? field.replaceAll('\\\\', '\\')
          : field
      )
    : fields;
}

/** The rows below a line, a batch for each piece of the file. */
export async function* rowsBelow(
  line: number,
  file: TextSource,
  dialect: IDialect,
  options: IReadOptions
): AsyncGenerator<IRow[]> {
  const splitter = new RowSplitter(dialect);
  const checked = (all: IRow[]): IRow[] => {
    const rows = all.filter(row => row.line > line);
    const bad = rows.find(row => row.hasBadQuote);
    if (bad || splitter.rest.length > MAX_ROW_LENGTH) {
      throw badQuote(file.name, (bad ?? splitter).line, options);
    }
    return rows;
  };
  for await (const piece of file.read()) {
    yield checked(splitter.push(piece, false));
  }
  yield checked(splitter.push('', true));
}

export function badQuote(file: string, line: number, options: IReadOptions): GesturesError {
  return new GesturesError(
    'invalid',
    `${file}, line ${line}: a quote opens a field here, and none closes it at the field's end. Set ${options.nameOfSetting('quote')} to backslash if the file writes \\" inside quotes, as Spark does, or to none if its quotes are plain text.`
  );
}
