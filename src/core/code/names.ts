import type { HostLanguage } from '../targets';
import { isPlainSqlName } from './quoting';

const KEYWORDS: Record<HostLanguage, string[]> = {
  python: `False None True and as assert async await break class continue def del elif else except
    finally for from global if import in is lambda nonlocal not or pass raise return try while with
    yield`.split(/\s+/),
  scala: `abstract case catch class def do else extends false final finally for forSome if implicit
    import lazy macro match new null object override package private protected return sealed super
    this throw trait true try type val var while with yield _`.split(/\s+/)
};

/** Names that generated cells use themselves. */
const IN_USE = new Set(['spark', 'display', 'os', 'sys', 'dbutils', 'notebookutils']);

/** Why this cannot be a variable in the language, or nothing if it can. */
export function variableProblem(name: string, language: HostLanguage): string | undefined {
  if (!/^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(name)) {
    return 'use letters, digits and _, and do not start with a digit';
  }
  if (KEYWORDS[language].includes(name)) {
    return 'it is a keyword';
  }
  return IN_USE.has(name) ? 'the cells need that name themselves' : undefined;
}

/** ASCII letters, digits and single underscores, which every language and catalog accepts. */
export function slug(text: string): string {
  const ascii = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^a-z\d]+/gi, '_')
    .replace(/^_|_$/g, '');
  // Names in other scripts must not all end up the same.
  const lostLetters = /[^\p{ASCII}\p{M}]/u.test(text.normalize('NFKD'));
  return ascii === '' || lostLetters ? `${ascii || 'items'}_${shortHash(text)}` : ascii;
}

/** `base`, or the first of `base_2`, `base_3`… that is free in any letter case. */
export function unusedName(base: string, taken: Iterable<string>): string {
  const used = new Set([...taken].map(name => name.toLowerCase()));
  let name = base;
  for (let number = 2; used.has(name.toLowerCase()); number++) {
    name = `${base}_${number}`;
  }
  return name;
}

/** A variable or view for a container: `orders_df`, `orders_stream`, `orders_query`. */
export function variableFor(
  container: string,
  role: 'df' | 'pdf' | 'stream' | 'query' | 'options' | 'merge',
  taken: Iterable<string> = []
): string {
  const stem = slug(container).toLowerCase();
  return unusedName(/^\d/.test(stem) ? `${role}_${stem}` : `${stem}_${role}`, taken);
}

/** A table name for a container that needs no quotes. */
export function tableFor(container: string, taken: Iterable<string> = []): string {
  const stem = /^\w+$/.test(container) ? container : slug(container);
  const plain = isPlainSqlName(stem) ? stem : /^\d/.test(stem) ? `t_${stem}` : `${stem}_items`;
  return unusedName(plain.slice(0, 120), taken);
}

/** Eight hex digits that stay the same for the same text (FNV-1a). */
export function shortHash(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, '0');
}
