/** RegexMatch. Azure's patterns are PCRE, so they are translated into JavaScript's. */

import { createContext, Script } from 'node:vm';

import { badRequest, unsupported } from '../common/errors';
import type { Value } from '../values/values';
import { spend } from '../values/work';
import { optional, text, typed, type Family } from './definition';

export const REGEX_FUNCTIONS: Family = {
  REGEXMATCH: typed([text, text, optional(text, '')], regexMatch)
};

interface IPattern {
  readonly regex: RegExp;
  /** The most comparisons that a text of some length can take. */
  readonly worstCase: (length: number) => number;
}

const MAX_PATTERN_LENGTH = 10_000;
const MAX_CACHED_PATTERNS = 100;
/** Starting a watched match is slow, so one that must end soon goes unwatched. */
const MAX_UNWATCHED_COMPARISONS = 100_000_000;
const TIME_LIMIT_MS = 1000;
const STEPS_PER_MS = 1000;

/** A quotation, an escape, a character class, a comment, or one character. */
const TOKEN =
  /\\Q[^]*?(?:\\E|$)|\\[pPx]\{\w+\}|\\[^]|\[\^?\]?(?:\[:\w+:\]|\\[^]|[^\]\\])*\]|\(\?#[^)]*\)|[^]/gu;
const CLASS_TOKEN = /\[:\w+:\]|\\[pPx]\{\w+\}|\\[^]|[^]/gu;
const PCRE_ONLY = /\(\?[>|(&R\d]|\(\?P[=>]|\(\?[imsx-]+[):]|\(\*|[*+?}]\+/;
const ANCHORS: Record<string, string> = {
  '\\A': '(?<![^])',
  '\\z': '(?![^])',
  '\\Z': '(?=\\n?(?![^]))'
};
const POSIX_CLASSES: Record<string, string> = {
  '[:alnum:]': 'A-Za-z0-9',
  '[:alpha:]': 'A-Za-z',
  '[:blank:]': ' \\t',
  '[:digit:]': '0-9',
  '[:lower:]': 'a-z',
  '[:punct:]': '!-/:-@\\[-`{-~',
  '[:space:]': '\\s',
  '[:upper:]': 'A-Z',
  '[:word:]': '\\w',
  '[:xdigit:]': '0-9A-Fa-f'
};

const patterns = new Map<string, IPattern | undefined>();
let watched: { context: object; script: Script } | undefined;

function regexMatch(subject: string, source: string, modifiers: string): Value {
  if (!/^[imsx]*$/.test(modifiers)) {
    return undefined;
  }
  const key = `${modifiers}/${source}`;
  if (!patterns.has(key)) {
    if (patterns.size === MAX_CACHED_PATTERNS) {
      patterns.clear();
    }
    patterns.set(key, compile(source, modifiers));
  }
  const pattern = patterns.get(key);
  if (!pattern) {
    return undefined;
  }
  const start = performance.now();
  const isBrief = pattern.worstCase(subject.length + 1) <= MAX_UNWATCHED_COMPARISONS;
  const found = isBrief ? pattern.regex.test(subject) : testInTime(pattern.regex, subject);
  spend(Math.ceil((performance.now() - start) * STEPS_PER_MS));
  return found;
}

/** Only a script's time limit can stop a match that backtracks without end. */
function testInTime(regex: RegExp, subject: string): boolean {
  watched ??= { context: createContext(), script: new Script('test()') };
  const context = Object.assign(watched.context, { test: () => regex.test(subject) });
  try {
    return watched.script.runInContext(context, { timeout: TIME_LIMIT_MS }) === true;
  } catch {
    throw badRequest('The regular expression takes too long. Avoid a repeat within a repeat.');
  }
}

/** Gives nothing for a pattern that is not valid. */
function compile(source: string, modifiers: string): IPattern | undefined {
  if (source.length > MAX_PATTERN_LENGTH) {
    throw badRequest('A regular expression can have at most 10,000 characters.');
  }
  // Each bracket that is never closed is read to the pattern's end.
  spend(100 + source.length * (1 + (source.split('[').length >> 6)));
  const [leading = '', inline = ''] = /^\(\?([imsx]+)\)/.exec(source) ?? [];
  const flags = new Set(modifiers + inline);
  const written = source.slice(leading.length).match(TOKEN) ?? [];
  const tokens = flags.delete('x') ? withoutLayout(written) : written;
  const outline = tokens.map(token => (token.length > 1 ? '_' : token)).join('');
  const missing = PCRE_ONLY.exec(outline);
  if (missing) {
    throw unsupported(`${missing[0]} in a regular expression`);
  }
  const body = tokens.map(token => translate(token, flags)).join('');
  const regex = construct(body.replaceAll('(?P<', '(?<'), [...flags].join(''));
  const count = (signs: RegExp): number => outline.match(signs)?.length ?? 0;
  const [repeats, choices] = [count(/[*+{]/g), count(/[?|]/g)];
  const repeatsGroup = /\)[*+{]/.test(outline);
  const worstCase = (length: number): number =>
    repeatsGroup ? Infinity : outline.length * length ** (repeats + 1) * 2 ** choices;
  return regex && { regex, worstCase };
}

function construct(body: string, flags: string): RegExp | undefined {
  // The Unicode mode refuses a stray brace or bracket, which PCRE takes literally.
  for (const mode of /\\[pPu]\{/.test(body) ? ['u'] : ['u', '']) {
    try {
      return new RegExp(body, flags + mode);
    } catch {
      continue;
    }
  }
  return undefined;
}

/** The modifier `x` ignores white space, and comments from `#` to the end of the line. */
function withoutLayout(tokens: string[]): string[] {
  let inComment = false;
  return tokens.filter(token => {
    inComment = token === '#' || (inComment && token !== '\n');
    return !inComment && !/^\s$/.test(token);
  });
}

function translate(token: string, flags: Set<string>): string {
  if (token === '.' && !flags.has('s')) {
    return '[^\\n]';
  }
  if (token.startsWith('(?#')) {
    return '';
  }
  if (token.startsWith('\\Q')) {
    return token.replace(/^\\Q|\\E$/g, '').replace(/[!-/:-@[-^`{-~]/g, literal);
  }
  if (token.length > 1 && token.startsWith('[')) {
    const inside = token.slice(1, -1).replace(CLASS_TOKEN, translateMember);
    return `[${inside}]`;
  }
  return ANCHORS[token === '$' && !flags.has('m') ? '\\Z' : token] ?? translateEscape(token);
}

function translateMember(token: string): string {
  if (token.startsWith('[:') && !(token in POSIX_CLASSES)) {
    throw unsupported(`${token} in a regular expression`);
  }
  return token === ']' ? '\\]' : (POSIX_CLASSES[token] ?? translateEscape(token));
}

function translateEscape(token: string): string {
  if (/^\\[aeghopuvACE-RT-VX-Z]$/.test(token)) {
    throw unsupported(`${token} in a regular expression`);
  }
  return token
    .replace(/^\\x\{/, '\\u{')
    .replace(/^\\([pP])\{([A-Z][a-z]{2,})\}/, '\\$1{Script=$2}')
    .replace(/^\\([ -/:-@[-`{-~])$/, (_, sign: string) => literal(sign));
}

function literal(sign: string): string {
  return `\\x${sign.charCodeAt(0).toString(16)}`;
}
