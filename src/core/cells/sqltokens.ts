import type { ISpan } from './text';

export interface ISqlToken extends ISpan {
  readonly type: 'word' | 'string' | 'comment' | 'mark';
  readonly text: string;
}

const TOKEN = new RegExp(
  [
    /(?<comment>--.*|\/\*[^]*?(?:\*\/|$))/,
    /(?<string>'[^'\\]*(?:\\[^][^'\\]*)*'?|"[^"\\]*(?:\\[^][^"\\]*)*"?)/,
    // A dotted name is one word, with any holes and variables in it.
    /(?<word>(?:`[^`]*`|\$\{[^}]*\}|[\w.\u00a1-\uffff]+|\$)+)/,
    /\S/
  ]
    .map(part => part.source)
    .join('|'),
  'g'
);

export function sqlTokens(source: string): ISqlToken[] {
  return Array.from(source.matchAll(TOKEN), ({ 0: text, index, groups = {} }) => ({
    type: (['comment', 'string', 'word'] as const).find(type => groups[type]) ?? 'mark',
    text,
    start: index,
    end: index + text.length
  }));
}

/** The tokens between separators that stand outside parentheses. */
export function splitTokens(tokens: readonly ISqlToken[], separator: string): ISqlToken[][] {
  const groups: ISqlToken[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += Number(token.text === '(') - Number(token.text === ')');
    if (token.text === separator && (depth <= 0 || separator === ';')) {
      groups.push([]);
      depth = 0;
    } else {
      groups.at(-1)?.push(token);
    }
  }
  return groups.filter(group => group.length > 0);
}
