// What the readers of every format take and give.
import type { IJsonObject, JsonValue } from '../common/json';

export const DECIMAL_MARKS = ['.', ','] as const;
export const QUOTE_STYLES = ['double', 'single', 'backslash', 'none'] as const;

export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type QuoteStyle = (typeof QUOTE_STYLES)[number];

/** What the user may say of a file whose content leaves it open. */
export interface IFileSettings {
  readonly encoding?: string;
  /** As the user types it: the characters themselves, or `tab`. */
  readonly separator?: string;
  readonly quote?: QuoteStyle;
  readonly decimal?: DecimalMark;
  /** 0 if there is no header. */
  readonly headerLine?: number;
}

/** How an API takes the values that JSON has no type for. */
export interface IValueForms {
  /** `fitsDouble` is about the whole column, so that all its values get one type. */
  readonly decimal: (digits: string, fitsDouble: boolean) => JsonValue;
  readonly bytes: (bytes: Uint8Array) => JsonValue;
  readonly notFinite: (text: string) => JsonValue;
  /** Given if it has a type for instants, which holds whole milliseconds. It takes UTC text. */
  readonly instant?: (text: string) => JsonValue;
}

export interface IReadOptions extends IFileSettings {
  /** What a message calls a setting: a flag, or a field of the dialog. */
  readonly nameOfSetting: (setting: keyof IFileSettings) => string;
  readonly onNote: (text: string) => void;
  /** The top-level properties that identify an item, and so tell it from a wrapper or a title. */
  readonly idNames: readonly string[];
  /** Whether a CSV column stays text, whatever it holds. */
  readonly isText: (column: string) => boolean;
  readonly forms: IValueForms;
  /** For a preview: the types of a CSV file are told from so many rows. */
  readonly maxRows?: number;
}

export interface IFileItem {
  readonly item: IJsonObject;
  readonly line: number;
  /** Given where the file has no lines, so that `line` counts something else. */
  readonly unit?: 'row';
  /** About how many characters it takes. */
  readonly length: number;
  /** Why it is refused, where that is known before it is checked. */
  readonly problem?: string;
}

export interface IItemSource {
  /** Such as `CSV, separated by ";"`. */
  readonly format: string;
  /** The items, from the start each time. */
  read(): AsyncIterable<IFileItem>;
}
