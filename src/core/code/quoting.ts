// Users' text enters a cell only through these functions.
import type { HostLanguage } from '../targets';

/** Characters that end a line, or that an editor would hide or a file could not hold. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const SHORT_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function literal(text: string, quote: string): string {
  const escaped = text
    .replaceAll('\\', '\\\\')
    .replaceAll(quote, `\\${quote}`)
    .replace(UNPRINTABLE, character => SHORT_ESCAPES[character] ?? unicodeEscape(character));
  return `${quote}${escaped}${quote}`;
}

/** A string literal of Python or Scala. */
export function hostString(text: string, language: HostLanguage): string {
  const prefersSingle = language === 'python' && text.includes('"') && !text.includes("'");
  return literal(text, prefersSingle ? "'" : '"');
}

/** A Python or Scala literal for SQL text, spread over lines where that reads better. */
export function hostTextBlock(text: string, language: HostLanguage): string {
  if (!text.includes('\n') || /["\\]/.test(text) || text.replaceAll('\n', '').match(UNPRINTABLE)) {
    return hostString(text, language);
  }
  return `"""\n${indent(text, language)}\n"""`;
}

export function indent(text: string, language: HostLanguage): string {
  return text.replace(/^(?=.)/gm, language === 'python' ? '    ' : '  ');
}

export function sqlString(text: string): string {
  // Spark replaces ${name} in a statement before it parses it, inside literals too.
  return literal(text, "'").replaceAll('${', `$${unicodeEscape('{')}`);
}

/** Words that Spark reserves in ANSI mode, or that it refuses as a table's name in any mode. */
const SQL_RESERVED = new Set(
  `all and anti any as authorization both case cast check collate column constraint create cross
  current_date current_time current_timestamp current_user distinct else end escape except false
  fetch filter for foreign from full grant group having if in inner intersect into is join lateral
  leading left limit minus natural not null offset on only or order outer overlaps primary
  references right select semi session_user some table then time to trailing true union unique
  unknown user using values when where window with`.split(/\s+/)
);

export function isPlainSqlName(name: string): boolean {
  return /^[a-z_]\w*$/i.test(name) && !SQL_RESERVED.has(name.toLowerCase());
}

export function sqlName(name: string): string {
  return isPlainSqlName(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** Whether SQL can hold the name. It has no escapes there, and Spark would replace `${x}`. */
export function isWritableName(name: string): boolean {
  return name !== '' && !name.includes('${') && !name.match(UNPRINTABLE);
}

/** How `df[…]` and `df(…)` name a column, where a dot would mean a nested field. */
export function columnReference(name: string): string {
  return /[.`*]/.test(name) ? sqlName(name) : name;
}

/** Text for a comment, which nothing in it can end. Scala 2.12 reads `\u000a` even there. */
export function commentText(text: string): string {
  return text.replace(UNPRINTABLE, ' ').replace(/\\|\$\{|;/g, '_');
}

export const COMMENT_MARKS = { python: '#', scala: '//', sql: '--' };
