import { EOF, Lexer, tokenMatcher, type IToken } from 'chevrotain';

import { badRequest, unsupported } from '../common/errors';
import type { IQuery } from './ast';
import { placeOf } from './builders';
import { Grammar } from './grammar';
import { Keyword, Reserved, Sign, TOKENS } from './tokens';

/** Built on first use, so that starting the sandbox does not wait for it. */
let tools: { lexer: Lexer; grammar: Grammar } | undefined;

export function parseQuery(text: string): IQuery {
  tools ??= { lexer: new Lexer(TOKENS, { recoveryEnabled: false }), grammar: new Grammar() };
  const { lexer, grammar } = tools;

  const { tokens, errors } = lexer.tokenize(text);
  if (errors[0]) {
    const { line = 1, column = 1, offset } = errors[0];
    const character = text.charAt(offset);
    const cause = /["']/.test(character) ? 'the string is not closed' : `unexpected '${character}'`;
    throw badRequest(`Syntax error at line ${line}, column ${column}: ${cause}.`);
  }
  grammar.input = tokens;
  const query = grammar.query();
  if (grammar.errors[0]) {
    throw explain(grammar.errors[0].token, tokens, text);
  }
  return query;
}

function explain(token: IToken, tokens: IToken[], text: string): Error {
  if (token.tokenType === EOF) {
    const lines = text.trimEnd().split('\n');
    const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
    return badRequest(`Syntax error at ${place}: the query ends too early.`);
  }
  const at = tokens.indexOf(token);
  const previous = tokens[at - 1];
  const problem = `Syntax error at ${placeOf(token)}: unexpected '${token.image.slice(0, 40)}'.`;
  if (previous?.tokenType === Sign.Dot && tokenMatcher(token, Reserved)) {
    return badRequest(`${problem} It is a keyword, so write ["${token.image}"].`);
  }
  if (previous?.image.toUpperCase() === 'RANK') {
    return unsupported('ORDER BY RANK (full-text and hybrid search)');
  }
  return token.tokenType === Keyword.Udf
    ? unsupported('user-defined functions (udf)')
    : badRequest(problem);
}
