// Gives a CSV column a type only if every value in it has that type.
import { GesturesError } from '../common/errors';
import type { JsonValue } from '../common/json';
import { quoted } from '../common/text';
import { parseNumber } from './csvnumbers';
import { DECIMAL_MARKS, type DecimalMark, type IReadOptions } from './reading';

const BOOLEAN = /^(?:true|false)$/i;
/** What a person takes for a number, with a currency, a percent sign or an accountant's minus. */
const AMOUNT = /^[-(]?\p{Sc}? ?\p{Nd}[\p{Nd}.,．]*(?: ?[\p{Sc}%])?[-)]?$/u;

interface IExample {
  readonly text: string;
  readonly line: number;
}

/** What the values of a column, so far, could all be. */
export class ColumnType {
  constructor(isText: boolean) {
    this._isBoolean = !isText;
    this.marks = isText ? [] : DECIMAL_MARKS;
  }

  /** Take a value that is trimmed and not empty. */
  add(text: string, line: number): void {
    this.count++;
    this._amounts += AMOUNT.test(text) ? 1 : 0;
    this._isBoolean &&= BOOLEAN.test(text);
    if (this.marks.length > 0) {
      this.marks = this.marks.filter(mark => parseNumber(text, mark) !== undefined);
      if (this.marks.length === 0) {
        this._firstText = { text, line };
        return;
      }
      for (const mark of DECIMAL_MARKS) {
        if (text.includes(mark)) {
          this.examples[mark] ??= { text, line };
        }
      }
    }
  }

  valueOf(field: string, mark: DecimalMark): JsonValue {
    if (this._isBoolean) {
      return field.trim().toLowerCase() === 'true';
    }
    return (this.marks.includes(mark) ? parseNumber(field.trim(), mark) : undefined) ?? field;
  }

  /** The value that keeps a column of mostly numbers as text, unless it is plainly a code or a date. */
  get oddValue(): IExample | undefined {
    const isCode = /^\d+$|^\d+(?:\.\d+){2,}$/.test(this._firstText?.text ?? '');
    return !isCode && this._amounts * 2 > this.count ? this._firstText : undefined;
  }

  count = 0;
  /** The decimal marks with which every value is a number. */
  marks: readonly DecimalMark[];
  /** The first value that holds each character. */
  readonly examples: Partial<Record<DecimalMark, IExample>> = {};
  private _isBoolean: boolean;
  private _amounts = 0;
  private _firstText?: IExample;
}

/** The one decimal mark of a file. `1,234` alone could be read both ways, and is not guessed at. */
export function findDecimalMark(
  file: string,
  columns: readonly ColumnType[],
  separator: string,
  options: IReadOptions
): DecimalMark {
  const example = (mark: DecimalMark, fits: (marks: readonly DecimalMark[]) => boolean) =>
    columns.find(column => fits(column.marks) && column.examples[mark])?.examples[mark];
  const proof = (mark: DecimalMark) => example(mark, marks => marks.join('') === mark);
  const open = (mark: DecimalMark) => example(mark, marks => marks.length > 1);
  const doubt = ({ text, line }: IExample, cause: string) =>
    new GesturesError(
      'invalid',
      `${file}, line ${line}: ${quoted(text)} ${cause}. Set ${options.nameOfSetting('decimal')} to "." or ",", whichever comes before the fraction.`
    );
  const [point, comma] = [proof('.'), proof(',')];
  if (point && comma) {
    throw doubt(
      comma,
      `has a decimal comma, but ${quoted(point.text)} on line ${point.line} a point`
    );
  }
  // Spreadsheets separate by semicolons where the comma is the decimal mark.
  const expectsComma = separator.startsWith(';');
  const unsettled = comma
    ? !expectsComma && open('.')
    : !point && (open(',') ?? (expectsComma && open('.')));
  if (unsettled) {
    throw doubt(unsettled, 'may have a fraction, or grouped thousands');
  }
  return comma ? ',' : '.';
}
