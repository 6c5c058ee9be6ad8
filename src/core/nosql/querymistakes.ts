// Habits from other SQL dialects, each with the way in which Cosmos DB writes it.
import { mistake, type IQueryProblem } from '../query/language';
import { is, withoutComments, type IToken } from '../query/tokens';
import { endsValue, isReserved, stepTo } from './querytokens';

/** Looks for one mistake at one token. */
type Check = (tokens: readonly IToken[], at: number, query: string) => IQueryProblem | undefined;

const CHECKS: readonly Check[] = [countStar, limit, isNull, semicolon, doubleEquals, reservedName];

export function dialectMistakes(query: string, tokens: readonly IToken[]): IQueryProblem[] {
  const code = withoutComments(tokens);
  return [
    ...tokens.filter(({ text }) => text.startsWith('/*')).map(each => blockComment(each, query)),
    ...code.flatMap((_, at) => CHECKS.flatMap(check => check(code, at, query) ?? []))
  ];
}

function blockComment(comment: IToken, query: string): IQueryProblem {
  const lines = comment.text
    .replace(/^\/\*|\*\/$/g, '')
    .trim()
    .split('\n');
  const commented = lines.map(line => `-- ${line.trim()}`.trim()).join('\n');
  const endsLine = /^[ \t]*(?:[\r\n]|$)/.test(query.slice(comment.end));
  // After a minus sign, the comment would start one character early.
  const gap = query.charAt(comment.start - 1) === '-' ? ' ' : '';
  return mistake(
    comment,
    'Cosmos DB has no /* … */. A comment runs from -- to the end of its line.',
    {
      title: 'Write it with --',
      text: `${gap}${commented}${endsLine ? '' : '\n'}`
    }
  );
}

function countStar(tokens: readonly IToken[], at: number): IQueryProblem | undefined {
  const star = tokens[at];
  return star && is(star, '*') && is(tokens[at - 2], 'COUNT') && is(tokens[at - 1], '(')
    ? mistake(star, 'Cosmos DB has no COUNT(*). It counts items with COUNT(1).', {
        title: 'Write COUNT(1)',
        text: '1'
      })
    : undefined;
}

function limit(tokens: readonly IToken[], at: number): IQueryProblem | undefined {
  const [keyword, first, joint, second] = [0, 1, 2, 3].map(ahead => tokens[at + ahead]);
  if (!keyword || !is(keyword, 'LIMIT') || !isCount(first) || is(tokens[at - 2], 'OFFSET')) {
    return undefined;
  }
  const last = is(joint, 'OFFSET', ',') && isCount(second) ? second : first;
  // MySQL's LIMIT 10, 5 has the offset first.
  const [offset, count] =
    last === first
      ? ['0', first.text]
      : is(joint, ',')
        ? [first.text, last.text]
        : [last.text, first.text];
  const text = `OFFSET ${offset} LIMIT ${count}`;
  const span = { start: keyword.start, end: last.end };
  return mistake(span, `Cosmos DB takes LIMIT only after OFFSET: ${text}.`, {
    title: `Write ${text}`,
    text
  });
}

function isCount(token: IToken | undefined): token is IToken {
  return token?.kind === 'number' || token?.text.startsWith('@') === true;
}

function isNull(tokens: readonly IToken[], at: number, query: string): IQueryProblem | undefined {
  const isNegated = is(tokens[at + 1], 'NOT');
  const [word, previous, last] = [tokens[at], tokens[at - 1], tokens[at + (isNegated ? 2 : 1)]];
  if (!word || !previous || !last || !is(word, 'IS') || !is(last, 'NULL') || !endsValue(previous)) {
    return undefined;
  }
  const start = tokens[operandStart(tokens, at)]?.start ?? previous.start;
  const operand = query.slice(start, previous.end);
  // Other dialects have no absent values, and Spark loads them as null, so both are meant.
  const [habit, text] = isNegated
    ? ['IS NOT NULL', `(IS_DEFINED(${operand}) AND NOT IS_NULL(${operand}))`]
    : ['IS NULL', `(IS_NULL(${operand}) OR NOT IS_DEFINED(${operand}))`];
  const message = `Cosmos DB has no ${habit}. IS_NULL(…) tests for null, and IS_DEFINED(…) whether an item has the property at all.`;
  const fix = { title: 'Use both functions', edits: [{ start, end: last.end, text }] };
  return { ...mistake({ start: word.start, end: last.end }, message), fix };
}

/** The first token of the arithmetic that ends before `end`. */
function operandStart(tokens: readonly IToken[], end: number): number {
  let start = end;
  for (let depth = 0; start > 0; start--) {
    const token = tokens[start - 1];
    const continues =
      endsValue(token) || is(token, '.', '+', '-', '*', '/', '%', '||', 'UDF', 'ARRAY');
    if (depth === 0 && !continues) {
      break;
    }
    depth += Number(is(token, ')', ']', '}')) - Number(is(token, '(', '[', '{'));
  }
  return start;
}

function semicolon(tokens: readonly IToken[], at: number): IQueryProblem | undefined {
  const sign = tokens[at];
  if (!sign || !is(sign, ';')) {
    return undefined;
  }
  return is(tokens[at + 1] ?? sign, ';')
    ? mistake(sign, 'A Cosmos DB query ends with no semicolon.', { title: 'Remove it', text: '' })
    : mistake(sign, 'Cosmos DB runs one query at a time, with no semicolon.');
}

function doubleEquals(tokens: readonly IToken[], at: number): IQueryProblem | undefined {
  const sign = tokens[at];
  return sign && is(sign, '==')
    ? mistake(sign, 'Cosmos DB compares with a single =.', { title: 'Write =', text: '=' })
    : undefined;
}

function reservedName(tokens: readonly IToken[], at: number): IQueryProblem | undefined {
  const [dot, name] = [tokens[at - 1], tokens[at]];
  // With a space between, as in `SELECT c. FROM c`, the name is yet to be typed.
  if (name?.kind !== 'property' || dot?.end !== name.start || !isReserved(name.text)) {
    return undefined;
  }
  const text = stepTo(name.text);
  return mistake(
    { start: dot.start, end: name.end },
    `${name.text} is a keyword, so Cosmos DB takes this property only as ${text}.`,
    { title: `Write ${text}`, text }
  );
}
