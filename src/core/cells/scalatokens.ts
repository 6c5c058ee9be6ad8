import type { ISpan } from './text';

/** A word, a literal, an operator, or a pair of brackets with the tokens between them. */
export interface IToken extends ISpan {
  readonly type: 'word' | 'number' | 'string' | 'operator' | 'group';
  /** The token's text. A group has its opening bracket. */
  readonly text: string;
  readonly startsLine: boolean;
  readonly children: IToken[];
  /** Whether its closing quote or bracket is missing. */
  readonly isOpen: boolean;
}

const PATTERNS = [
  ['skip', /\s+|\/\/.*|'(?:\\.[\da-fA-F]*|[^'\\\n])'/y],
  ['string', /\w*"""[^]*?(?:"{3,}|$)/y],
  ['string', /(?:s|f|raw)"(?:\$\{[^}\n]*\}|\\.|[^"\\\r\n])*"?/y],
  ['string', /"(?:\\.|[^"\\\r\n])*"?/y],
  ['number', /\d[\w]*(?:\.\d\w*)?/y],
  ['word', /[\p{L}_$][\p{L}\p{N}_$]*|`[^`\n]*`/uy],
  ['operator', /(?:(?!\/[/*])[-+*/%<>=!&|^~:?@#\\→⇒])+|[^]/y]
] as const;

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** Comments nest in Scala. */
function endOfComment(source: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(source); mark; mark = marks.exec(source)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) {
      return marks.lastIndex;
    }
  }
  return source.length;
}

function nextToken(source: string, start: number): [(typeof PATTERNS)[number][0], string] {
  if (source.startsWith('/*', start)) {
    return ['skip', source.slice(start, endOfComment(source, start))];
  }
  for (const [type, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const text = pattern.exec(source)?.[0];
    if (text) {
      return [type, text];
    }
  }
  return ['skip', source.slice(start)];
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** The tokens of a span of Scala, nested by their brackets. */
export function scalaTokens(whole: string, span: ISpan): IToken[] {
  const source = whole.slice(0, span.end);
  const top: IToken[] = [];
  const groups: Mutable<IToken>[] = [];
  let startsLine = true;
  for (let start = span.start; start < source.length;) {
    const [type, text] = nextToken(source, start);
    const end = start + text.length;
    const closed = /^[)\]}]$/.test(text) && groups.findLast(group => CLOSERS[group.text] === text);
    if (type === 'skip') {
      startsLine ||= /[\r\n]/.test(text);
    } else if (closed) {
      groups.splice(groups.lastIndexOf(closed)).forEach(group => (group.end = end));
      closed.isOpen = startsLine = false;
    } else {
      const isGroup = Object.hasOwn(CLOSERS, text);
      const isOpen = isGroup || (type === 'string' && !/^\w*("""[^]*"""|"(?!"").*")$/.test(text));
      const token: Mutable<IToken> = { type, text, start, end, startsLine, isOpen, children: [] };
      (groups.at(-1)?.children ?? top).push(token);
      if (isGroup) {
        groups.push(Object.assign(token, { type: 'group', end: source.length }));
      }
      startsLine = false;
    }
    start = end;
  }
  return top;
}
