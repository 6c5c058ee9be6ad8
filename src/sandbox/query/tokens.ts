import { createToken, Lexer, type TokenType } from 'chevrotain';

export const Identifier = createToken({ name: 'Identifier', pattern: /[A-Za-z_][\w]*/ });
export const Parameter = createToken({ name: 'Parameter', pattern: /@\w+/ });
export const NumberLiteral = createToken({
  name: 'Number',
  pattern: /0[xX][\da-fA-F]+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/
});
export const StringLiteral = createToken({
  name: 'String',
  pattern: /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'/,
  line_breaks: true
});

/** Categories, which let the parser take any of several tokens. */
export const Reserved = category('Reserved');
export const Constant = category('Constant');
export const Infix = category('Infix');
export const Prefix = category('Prefix');
export const Connective = category('Connective');

export const Keyword = {
  Select: keyword('SELECT'),
  Top: keyword('TOP'),
  Value: keyword('VALUE'),
  From: keyword('FROM'),
  Where: keyword('WHERE'),
  Order: keyword('ORDER'),
  By: keyword('BY'),
  Asc: keyword('ASC'),
  Desc: keyword('DESC'),
  As: keyword('AS'),
  And: keyword('AND', Connective),
  Or: keyword('OR', Connective),
  Not: keyword('NOT'),
  In: keyword('IN'),
  Between: keyword('BETWEEN'),
  True: keyword('TRUE', Constant),
  False: keyword('FALSE', Constant),
  Null: keyword('NULL', Constant),
  Undefined: keyword('UNDEFINED', Constant),
  Distinct: keyword('DISTINCT'),
  Join: keyword('JOIN'),
  Group: keyword('GROUP'),
  Offset: keyword('OFFSET'),
  Limit: keyword('LIMIT'),
  Like: keyword('LIKE'),
  Escape: keyword('ESCAPE'),
  Exists: keyword('EXISTS'),
  Array: keyword('ARRAY'),
  Udf: keyword('UDF')
};

/** In order of trial, so longer signs come before those that they start with. */
export const Sign = {
  Coalesce: sign('Coalesce', '??', Connective),
  Operator: sign('Operator', />>>|<<|>>|<=|>=|<>|!=|\|\||[=<>|^&/%]/, Infix),
  Additive: sign('Additive', /[+-]/, Infix, Prefix),
  Star: sign('Star', '*', Infix),
  Tilde: sign('Tilde', '~', Prefix),
  Question: sign('Question', '?'),
  Colon: sign('Colon', ':'),
  Comma: sign('Comma', ','),
  Dot: sign('Dot', '.'),
  OpenParen: sign('OpenParen', '('),
  CloseParen: sign('CloseParen', ')'),
  OpenBracket: sign('OpenBracket', '['),
  CloseBracket: sign('CloseBracket', ']'),
  OpenBrace: sign('OpenBrace', '{'),
  CloseBrace: sign('CloseBrace', '}')
};

export const TOKENS = [
  createToken({ name: 'Space', pattern: /\s+|--[^\n\r]*/, group: Lexer.SKIPPED }),
  ...[Reserved, Constant, Infix, Prefix, Connective],
  ...Object.values(Keyword),
  ...[Identifier, Parameter, NumberLiteral, StringLiteral],
  ...Object.values(Sign)
];

function category(name: string): TokenType {
  return createToken({ name, pattern: Lexer.NA });
}

function keyword(word: string, ...categories: TokenType[]): TokenType {
  const pattern = new RegExp(`${word}\\b`, 'i');
  return createToken({ name: word, pattern, categories: [Reserved, ...categories] });
}

function sign(name: string, pattern: string | RegExp, ...categories: TokenType[]): TokenType {
  return createToken({ name, pattern, categories });
}
