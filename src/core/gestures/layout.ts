import { COMMENT_MARKS, commentText } from '../code/quoting';
import { LANGUAGES, TARGETS, type HostLanguage, type Language } from '../targets';
import type { ISetupRequest } from './request';

type Setting = Pick<ISetupRequest, 'target' | 'language' | 'notebookLanguage'>;

/** The language of cells with no magic. A platform with no magics has only the cell's own. */
export function notebookLanguageOf(request: Setting): HostLanguage {
  const hasMagics = TARGETS[request.target].magics !== undefined;
  return (
    request.notebookLanguage ?? (!hasMagics && request.language === 'scala' ? 'scala' : 'python')
  );
}

/** The language that carries the request's code: SQL that needs one runs in the notebook's. */
export function hostLanguageOf(request: Setting): HostLanguage {
  return request.language === 'sql' ? notebookLanguageOf(request) : request.language;
}

/** Join paragraphs of code into a cell, under the magic that its language needs. */
export function layOutCell(
  request: Setting,
  language: Language,
  paragraphs: readonly (string | readonly string[])[]
): string {
  const body = paragraphs
    .map(paragraph => [paragraph].flat().join('\n'))
    .filter(paragraph => paragraph !== '')
    .join('\n\n');
  const magic = TARGETS[request.target].magics?.[language];
  return magic && language !== notebookLanguageOf(request) ? `${magic}\n${body}` : body;
}

/** Put comments at the top of a cell that `layOutCell` made, under any magic. */
export function withComments(request: Setting, source: string, notes: readonly string[]): string {
  const { magics } = TARGETS[request.target];
  const own = LANGUAGES.find(language => magics && source.startsWith(`${magics[language]}\n`));
  const mark = COMMENT_MARKS[own ?? notebookLanguageOf(request)];
  const comments = notes.map(note => `${mark} ${commentText(note)}\n`).join('');
  const start = own ? source.indexOf('\n') + 1 : 0;
  return source.slice(0, start) + comments + source.slice(start);
}
