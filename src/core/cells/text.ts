// Strings that keep each character's position in the cell, through quotes, escapes and variables.

export interface ISpan {
  readonly start: number;
  readonly end: number;
}

/** A span of one cell's source. Cells count from 0. */
export interface IRange extends ISpan {
  readonly cell: number;
}

/** A range, and how text must be spelt to stand there. */
interface ISpot extends IRange {
  escape(text: string): string;
}

export interface IText {
  readonly value: string;
  /** Where a part of the value is written, unless it is put together from several places. */
  locate(start: number, end: number): ISpot | undefined;
}

/** Stands for a part of a text that is known only when the cell runs. */
export const HOLE = '\uFFFC';

/** A message with each unknown part as an ellipsis. */
export function withEllipses(message: string): string {
  return message.replace(/\uFFFC+/g, '…');
}

export const UNKNOWN_TEXT: IText = { value: HOLE, locate: () => undefined };

/** A few lines that double a string can make more of it than memory holds. */
const MAX_JOINED_LENGTH = 100_000;

export function cellText(cell: number, source: string): IText {
  const lineEnd = /\r\n?|\n/.exec(source)?.[0] ?? '\n';
  const escape = (text: string): string => text.replace(/\r?\n/g, lineEnd);
  return { value: source, locate: (start, end) => ({ cell, start, end, escape }) };
}

export function sliceText(text: IText, start: number, end = text.value.length): IText {
  return {
    value: text.value.slice(start, end),
    locate: (from, to) => text.locate(start + from, start + to)
  };
}

export function joinTexts(parts: readonly IText[]): IText {
  if (parts.reduce((length, part) => length + part.value.length, 0) > MAX_JOINED_LENGTH) {
    return UNKNOWN_TEXT;
  }
  return {
    value: parts.map(part => part.value).join(''),
    locate(start, end) {
      let offset = 0;
      for (const part of parts) {
        if (start >= offset && end <= offset + part.value.length) {
          const spot = part.locate(start - offset, end - offset);
          if (spot) {
            return spot;
          }
        }
        offset += part.value.length;
      }
      return undefined;
    }
  };
}

/** The text with every match of a global pattern taken as unknown. */
export function withHoles(text: IText, pattern: RegExp): IText {
  return { ...text, value: text.value.replace(pattern, match => HOLE.repeat(match.length)) };
}

/** The line and the column of an offset, both from 1. */
export function positionOf(source: string, offset: number): { line: number; column: number } {
  const lines = source.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** The line that holds an offset, without its line end. */
export function lineAt(source: string, offset: number): ISpan {
  let [start, end] = [offset, offset];
  while (start > 0 && !'\r\n'.includes(source.charAt(start - 1))) {
    start--;
  }
  while (end < source.length && !'\r\n'.includes(source.charAt(end))) {
    end++;
  }
  return { start, end };
}
