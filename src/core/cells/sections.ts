// Splits a script that Databricks exported into its cells, which it marks with comments.
import type { ISourceCell } from './model';
import { cellText, sliceText, type IText } from './text';

const EXPORT_HEADER = /^(#|\/\/|--) Databricks notebook source$/;
const BORDER = /^(?:#|\/\/|--) (?:Databricks notebook source|COMMAND -{10}|DBTITLE \d,.*)$\s*/gm;
const MAGIC_PREFIX = /^(?:#|\/\/|--) MAGIC(?: |$)/gm;

/** Code that runs as one cell. */
export interface ISection extends ISourceCell {
  /** Its source, and where that stands in the cell. */
  readonly text: IText;
}

/** The cells of an exported notebook, or else the cell itself. */
export function sectionsOf(cell: ISourceCell, index: number): ISection[] {
  const { source } = cell;
  const whole = cellText(index, source);
  if (!EXPORT_HEADER.test(/.*/.exec(source)?.[0] ?? '')) {
    return [{ ...cell, text: whole }];
  }
  const borders = [...source.matchAll(BORDER)];
  return borders.map((border, place) => {
    const start = border.index + border[0].length;
    const length = source.slice(start, borders[place + 1]?.index).trimEnd().length;
    const text = uncommented(sliceText(whole, start, start + length));
    return { ...cell, source: text.value, text };
  });
}

export function withoutMagicPrefixes(source: string): string {
  return source.replace(MAGIC_PREFIX, '');
}

/** The code behind `# MAGIC`. Lines that an edit adds to it get that prefix too. */
function uncommented(text: IText): IText {
  const prefixes = [...text.value.matchAll(MAGIC_PREFIX)];
  const [first] = prefixes;
  if (first?.index !== 0) {
    return text;
  }
  let shift = 0;
  const lines = prefixes.map(({ 0: prefix, index }) => {
    const start = index - shift;
    shift += prefix.length;
    return { start, shift, lacksSpace: !prefix.endsWith(' ') };
  });
  const lineOf = (offset: number) => lines.findLast(({ start }) => start <= offset);
  const inSource = (offset: number): number => offset + (lineOf(offset)?.shift ?? 0);
  return {
    value: withoutMagicPrefixes(text.value),
    locate(start, end) {
      const spot = text.locate(inSource(start), inSource(end));
      const gap = lineOf(start)?.lacksSpace ? ' ' : '';
      return (
        spot && {
          ...spot,
          escape: code => spot.escape(gap + code.replaceAll('\n', `\n${first[0]}`))
        }
      );
    }
  };
}
