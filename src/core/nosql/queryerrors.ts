// An account's errors in a query: from its reply to a message, and from that to a place.
import * as z from 'zod';

import { nearest } from '../common/text';
import { mistake, type IQueryProblem } from '../query/language';
import { offsetAt, tokenFrom, withoutComments, type IToken } from '../query/tokens';
import { FUNCTIONS } from './queryfunctions';
import { KEYWORDS, tokenize } from './querytokens';

const reply = z.object({
  errors: z
    .array(
      z.object({
        message: z.string(),
        code: z.string().optional().catch(undefined),
        /** Offsets from 0, of which the end is the first one past the error. */
        location: z.object({ start: z.int(), end: z.int() }).optional().catch(undefined)
      })
    )
    .min(1)
});

/** The errors that Azure lists in a reply's body, each with its code and place, if it lists any. */
export function describeQueryErrors(body: unknown): string | undefined {
  return reply
    .safeParse(body)
    .data?.errors.map(({ message, code, location }) => {
      const notes = [code, location && `at character ${location.start + 1}`].filter(Boolean);
      return notes.length > 0 ? `${message} (${notes.join(' ')})` : message;
    })
    .join(' ');
}

/** How Azure and the sandbox name the token at fault. */
const NAMED = [
  /(?:near|token|unexpected|[Ii]dentifier|alias) '(.+?)'(?:\.| could| is)/,
  /'(\w+)' is not a recognized/,
  /(?:the function|The) '?(\w+)(?:' function|[. ]\(|\.$)/,
  /: (\w+) takes /
];

export function locate(query: string, message: string): IQueryProblem | undefined {
  const tokens = withoutComments(tokenize(query));
  const [, character] = /at character (\d+)\)/.exec(message) ?? [];
  const [, line, column] = /at line (\d+), column (\d+)/.exec(message) ?? [];
  const offset = line ? offsetAt(query, Number(line), Number(column)) : Number(character) - 1;
  const [first = ''] = message.split(/(?<=at character \d+\))/);
  const name = NAMED.map(pattern => pattern.exec(first)?.[1])
    .find(Boolean)
    ?.toUpperCase();
  // The SDK sends some queries in a rewritten form, so the name is surer than the offset.
  const [named] = tokens
    .filter(({ text, kind }) => text.toUpperCase() === name && (kind !== 'property' || offset >= 0))
    .sort((a, b) => Math.abs(a.start - offset) - Math.abs(b.start - offset) || 0);
  const token = named ?? (offset >= 0 ? tokenFrom(tokens, offset) : undefined);
  if (!token) {
    return undefined;
  }
  // A misspelt keyword is often taken for an alias, and the error comes at the next token.
  const suspects = [token, tokens[tokens.indexOf(token) - 1]];
  const slip = suspects.map(each => each && misspelling(each, message)).find(Boolean);
  return slip ?? mistake(token, message);
}

function misspelling(token: IToken, message: string): IQueryProblem | undefined {
  const { kind, text } = token;
  const isSyntax = message.includes('Syntax error') && kind === 'name';
  const words = kind === 'function' ? FUNCTIONS.keys() : isSyntax ? KEYWORDS : [];
  const match = text.length < 3 ? undefined : nearest(text, words, text.length > 3 ? 2 : 1);
  return match === undefined || match.toUpperCase() === text.toUpperCase()
    ? undefined
    : mistake(token, `Cosmos DB does not know ${text}. Did you mean ${match}?`, {
        title: `Write ${match}`,
        text: match
      });
}
