// String literals of Python, Scala, SQL and JSON, in both directions.
import { sliceText, type ISpan, type IText } from './text';

export interface ILiteralStyle {
  readonly quote: string;
  /** Whether a backslash stands for itself. */
  readonly isRaw?: boolean;
  /** The characters that an interpolated string holds by doubling them. */
  readonly doubled?: string;
}

const ESCAPE = /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|\r\n|[^])/.source;
const SHORT_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

function unescaped(sequence: string): string {
  const rest = sequence.slice(1);
  if (!sequence.startsWith('\\') || /^["'\\/]$/.test(rest)) {
    return rest;
  }
  if (/^[\r\n]/.test(rest)) {
    return '';
  }
  return rest.length > 1
    ? String.fromCharCode(parseInt(rest.slice(1), 16))
    : (SHORT_ESCAPES[rest] ?? sequence);
}

export function escapeLiteral(text: string, { quote, isRaw, doubled = '' }: ILiteralStyle): string {
  let result = text;
  if (!isRaw) {
    const mark = quote.charAt(0);
    result = result.replaceAll('\\', '\\\\');
    result =
      quote.length === 1
        ? result.replaceAll(mark, `\\${mark}`).replace(/\r?\n/g, '\\n')
        : // Within three quotes, one needs no escape unless it could join others.
          result.replace(new RegExp(`${mark}(?=${mark}|$)`, 'g'), `\\${mark}`);
  }
  for (const character of doubled) {
    result = result.split(character).join(character + character);
  }
  return result;
}

/** What the part of a literal between its quotes stands for. */
export function decodeLiteral(code: IText, body: ISpan, style: ILiteralStyle): IText {
  const written = sliceText(code, body.start, body.end);
  const sequences = [
    ...(style.isRaw ? [] : [ESCAPE]),
    ...Array.from(style.doubled ?? '', character => `[${character}]{2}`)
  ];
  /** From each of these offsets in the value on, the source is `shift` further. */
  const shifts: { from: number; shift: number }[] = [];
  let shift = 0;
  const value = written.value.replace(
    new RegExp(sequences.join('|') || '(?!)', 'g'),
    (sequence, index: number) => {
      const meaning = unescaped(sequence);
      const from = index - shift + meaning.length;
      shift += sequence.length - meaning.length;
      shifts.push({ from, shift });
      return meaning;
    }
  );
  const inSource = (offset: number): number =>
    offset + (shifts.findLast(({ from }) => from <= offset)?.shift ?? 0);
  return {
    value,
    locate(start, end) {
      const spot = written.locate(inSource(start), inSource(end));
      return spot && { ...spot, escape: text => spot.escape(escapeLiteral(text, style)) };
    }
  };
}
