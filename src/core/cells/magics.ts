import { TARGETS, type HostLanguage, type Language } from '../targets';
import type { ISourceCell } from './model';
import type { ISpan } from './text';

const LANGUAGE_MAGICS = new Map<string, Language>([
  ['%%pyspark', 'python'],
  ['%%spark', 'scala'],
  ['%%scala', 'scala'],
  ['%%sql', 'sql'],
  ['%%sparksql', 'sql'],
  ['%python', 'python'],
  ['%scala', 'scala'],
  ['%sql', 'sql']
]);

/** Magics that run the rest of the cell as it is, and Databricks' that make it something else. */
const WRAPPERS = /^%%(time|timeit|capture|prun)$/;
const OTHER_LANGUAGES = /^%(%.*|md|md-sandbox|r|sh|fs)$/;

export interface IMagic extends ISpan {
  readonly name: string;
  /** The language that it switches the cell to, if it is such a magic. */
  readonly language?: Language;
}

/** The magic that a cell starts with, without its arguments. */
export function magicOf(source: string): IMagic | undefined {
  const [whole, name] = /^\s*(%%?[a-zA-Z][\w-]*)/.exec(source) ?? [];
  return whole && name
    ? {
        name,
        language: LANGUAGE_MAGICS.get(name),
        start: whole.length - name.length,
        end: whole.length
      }
    : undefined;
}

/** What a cell holds, or nothing if that is text or a language that is not read. */
export function languageOf({ source, language }: ISourceCell): Language | 'json' | undefined {
  const magic = language && magicOf(source);
  if (!magic || WRAPPERS.test(magic.name)) {
    return language;
  }
  if (magic.name === '%%configure') {
    return 'json';
  }
  return magic.language ?? (OTHER_LANGUAGES.test(magic.name) ? undefined : language);
}

/** The magic that a cell lacks if it is to run on our kernel for a language. */
export function missingMagic(
  { source, language }: ISourceCell,
  kernel: HostLanguage
): string | undefined {
  const isReady = language === kernel || magicOf(source) !== undefined || source.trim() === '';
  return language && !isReady ? TARGETS.local.magics?.[language] : undefined;
}
