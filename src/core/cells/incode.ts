// Searches a notebook's text, and tells code from its comments and strings.
import type { Language } from '../targets';
import { languageOf } from './magics';
import { rangeOf, type ISourceCell } from './model';
import { sectionsOf } from './sections';
import type { IRange } from './text';

/** Groups 1 and 2 hold a string's opening quotes, long or short. A comment has neither. */
const COMMENTS_AND_STRINGS: Record<Language, RegExp> = {
  python:
    /#.*|^[ \t]*[%!](?!%?py).*|("""|''')[^]*?(?:\1|$(?![^]))|(["'])(?:\\[^]|(?!\2)[^\\\n])*\2?/gm,
  scala: /\/\/.*|\/\*[^]*?(?:\*\/|$)|'\\?.'|(""")[^]*?(?:"""|$)|(")(?:\\.|[^"\\\n])*"?/g,
  sql: /--.*|\/\*[^]*?(?:\*\/|$)|(""")|(["'])(?:\\[^]|(?!\2)[^\\])*\2?/g
};

/** A function that gives the comment or the string that an offset lies in. */
export function inertFinder(
  source: string,
  language: Language
): (offset: number) => RegExpExecArray | undefined {
  const inert = [...source.matchAll(COMMENTS_AND_STRINGS[language])];
  return offset => inert.find(text => text.index <= offset && offset < text.index + text[0].length);
}

export interface IMatch extends IRange {
  readonly match: RegExpExecArray;
  readonly language: Language | 'json';
  readonly within: 'code' | 'string' | 'comment';
}

/** Every match of a global pattern in the code cells. The JSON of `%%configure` counts as a string. */
export function findInCells(cells: readonly ISourceCell[], pattern: RegExp): IMatch[] {
  return cells.flatMap((cell, index) =>
    !cell.language || cell.source.search(pattern) < 0
      ? []
      : sectionsOf(cell, index).flatMap(section => {
          const language = languageOf(section);
          if (!language) {
            return [];
          }
          const inertAt = inertFinder(section.source, language === 'json' ? 'scala' : language);
          return [...section.source.matchAll(pattern)].map((match): IMatch => {
            const inert = inertAt(match.index);
            const span = { start: match.index, end: match.index + match[0].length };
            return {
              ...rangeOf({ ...span, code: { ...section.text, language } }),
              match,
              language,
              within: inert ? ((inert[1] ?? inert[2]) ? 'string' : 'comment') : 'code'
            };
          });
        })
  );
}
