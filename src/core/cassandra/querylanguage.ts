// CQL's SELECT, for the query box.
import { functionOptions, keywordOptions, pathOption } from '../query/completions';
import { mistake, type IQueryLanguage } from '../query/language';
import {
  is,
  offsetAt,
  scan,
  tokenFrom,
  typedAt,
  withoutComments,
  type IToken
} from '../query/tokens';
import { cqlName } from './cql';

const KEYWORDS = [
  ...['SELECT', 'DISTINCT', 'JSON', 'AS', 'FROM', 'WHERE', 'AND', 'IN', 'CONTAINS', 'CONTAINS KEY'],
  ...['GROUP BY', 'ORDER BY', 'ASC', 'DESC', 'PER PARTITION LIMIT', 'LIMIT', 'ALLOW FILTERING']
];
const WORDS = KEYWORDS.flatMap(keyword => keyword.split(' '));

const FUNCTIONS = Object.entries({
  count: '*',
  min: 'column',
  max: 'column',
  sum: 'column',
  avg: 'column',
  ttl: 'column',
  writetime: 'column',
  token: 'partition key',
  cast: 'column AS type',
  toJson: 'column',
  toDate: 'time',
  toTimestamp: 'time',
  toUnixTimestamp: 'time',
  minTimeuuid: 'timestamp',
  maxTimeuuid: 'timestamp',
  now: ''
});

const PATTERNS = {
  comment: /(?:--|\/\/)[^\r\n]*|\/\*[^]*?(?:\*\/|$)/,
  string: /'(?:[^']|'')*'?|\$\$[^]*?(?:\$\$|$)/,
  property: /"(?:[^"]|"")*"?/,
  number: /[\da-fA-F]{8}(?:-[\da-fA-F]{4}){4}[\da-fA-F]{8}|\d[\w.]*/,
  name: /[A-Za-z]\w*/,
  sign: /\S/
};

function tokenize(query: string): IToken[] {
  return scan(query, PATTERNS).map((token, at, tokens) => {
    if (token.kind !== 'name') {
      return token;
    }
    if (is(token, ...WORDS)) {
      return { ...token, kind: 'keyword' };
    }
    if (is(token, 'TRUE', 'FALSE', 'NULL')) {
      return { ...token, kind: 'constant' };
    }
    return is(tokens[at + 1], '(') ? { ...token, kind: 'function' } : token;
  });
}

export const language: IQueryLanguage = {
  tokenize,

  complete(query, offset, paths) {
    const typed = typedAt(tokenize(query), offset);
    if (!typed || typed.token?.kind === 'string' || is(typed.before.at(-1), 'FROM', 'AS', '.')) {
      return undefined;
    }
    const isQuoted = typed.token?.kind === 'property';
    const columns = [...paths.properties].map(([name, node]) => pathOption(cqlName(name), node));
    return {
      start: typed.start,
      end: isQuoted ? offset + Number(query[offset] === '"') : typed.end,
      options: [...columns, ...keywordOptions(KEYWORDS), ...functionOptions(FUNCTIONS)]
    };
  },

  check: () => [],

  locate(query, message) {
    const tokens = withoutComments(tokenize(query));
    const [, line, column] = /\bline (\d+):(-?\d+)/.exec(message) ?? [];
    if (line !== undefined) {
      // Columns count from 0, and the end of the text is at -1 or on line 0.
      const isAtEnd = line === '0' || column === '-1';
      const offset = isAtEnd ? query.length : offsetAt(query, Number(line), Number(column) + 1);
      const token = tokenFrom(tokens, offset);
      return token && mistake(token, message);
    }
    const where = tokens.find(token => is(token, 'WHERE'));
    const end = tokens.findLast(token => !is(token, ';'))?.end ?? 0;
    if (where && message.includes('use ALLOW FILTERING')) {
      const edits = [{ start: end, end, text: ' ALLOW FILTERING' }];
      const advice = 'This filter may read the whole table, so it needs ALLOW FILTERING.';
      return { ...mistake(where, advice), fix: { title: 'Add ALLOW FILTERING', edits } };
    }
    const [, name] = /Undefined column name ("[^"]*"|\w+)/.exec(message) ?? [];
    const token = tokens.find(({ text }) => text === name || text.toLowerCase() === name);
    return token && mistake(token, message);
  },

  givesWholeItems: query => /^\s*select\s+\*\s+from\b/i.test(query)
};
