export interface ITextSpan {
  readonly start: number;
  readonly end: number;
}

export type TokenKind =
  | 'keyword'
  | 'constant'
  | 'function'
  | 'property'
  | 'name'
  | 'string'
  | 'number'
  | 'comment'
  | 'sign';

export interface IToken extends ITextSpan {
  readonly kind: TokenKind;
  readonly text: string;
}

/** Split text by a pattern with a group for each kind. What it does not match is skipped. */
export function scan(text: string, patterns: Partial<Record<TokenKind, RegExp>>): IToken[] {
  const kinds = Object.keys(patterns) as TokenKind[];
  const groups = Object.entries(patterns).map(([kind, { source }]) => `(?<${kind}>${source})`);
  return Array.from(text.matchAll(new RegExp(groups.join('|'), 'gu')), match => ({
    kind: kinds.find(kind => match.groups?.[kind] !== undefined) ?? 'sign',
    text: match[0],
    start: match.index,
    end: match.index + match[0].length
  }));
}

/** Whether a token is one of these signs or upper-case words. A property is no word. */
export function is(token: IToken | undefined, ...texts: readonly string[]): boolean {
  return (
    token !== undefined && token.kind !== 'property' && texts.includes(token.text.toUpperCase())
  );
}

export function withoutComments(tokens: readonly IToken[]): IToken[] {
  return tokens.filter(({ kind }) => kind !== 'comment');
}

/**
 * What is being typed at an offset: the word or string that is there, or else an empty span.
 * Nothing within a comment or a number.
 */
export function typedAt(
  tokens: readonly IToken[],
  offset: number
): (ITextSpan & { token?: IToken; before: IToken[] }) | undefined {
  const token = tokens.find(
    ({ kind, start, end }) => kind !== 'sign' && start < offset && offset <= end
  );
  if (token?.kind === 'comment' || token?.kind === 'number') {
    return undefined;
  }
  const { start, end } = token ?? { start: offset, end: offset };
  return { start, end, token, before: withoutComments(tokens.filter(each => each.end <= start)) };
}

/** The offset of a line and a column, which both count from 1. */
export function offsetAt(text: string, line: number, column: number): number {
  const before = text.split('\n').slice(0, line - 1);
  return before.reduce((offset, { length }) => offset + length + 1, column - 1);
}

/** The token at an offset or after it. At the end of the text, that is the last one. */
export function tokenFrom(tokens: readonly IToken[], offset: number): IToken | undefined {
  const code = withoutComments(tokens);
  return code.find(({ end }) => end > offset) ?? code.at(-1);
}
