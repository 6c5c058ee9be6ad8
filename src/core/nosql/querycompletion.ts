import { stringifyJson } from '../common/json';
import { functionOptions, keywordOptions, pathOption } from '../query/completions';
import type { IQueryCompletion, IQueryCompletions } from '../query/language';
import type { PathTree } from '../query/pathtree';
import { is, typedAt, withoutComments, type IToken } from '../query/tokens';
import { FUNCTIONS } from './queryfunctions';
import { aliasesOf, clausesOf, endsValue, follow, readPath, stepTo, tokenize } from './querytokens';

type Aliases = ReadonlyMap<string, PathTree | undefined>;

const COMPARISONS = ['=', '!=', '<>', '<', '<=', '>', '>='];
const OPERATORS = ['AND', 'OR', 'IN', 'NOT', 'BETWEEN', 'LIKE'];
const ENDINGS = ['GROUP BY', 'ORDER BY', 'OFFSET'];

/** The keywords that can follow a value, by its clause. */
const AFTER_VALUE: Readonly<Record<string, readonly string[]>> = {
  SELECT: ['FROM', 'AS'],
  FROM: ['WHERE', 'JOIN', 'IN', ...ENDINGS],
  JOIN: ['IN', 'WHERE', 'JOIN', ...ENDINGS],
  WHERE: [...OPERATORS, ...ENDINGS],
  GROUP: ['OFFSET'],
  ORDER: ['ASC', 'DESC', 'OFFSET'],
  OFFSET: ['LIMIT']
};

export function complete(
  query: string,
  offset: number,
  paths: PathTree
): IQueryCompletions | undefined {
  const tokens = tokenize(query);
  const typed = typedAt(tokens, offset);
  if (!typed) {
    return undefined;
  }
  const { start, token, before } = typed;
  // In `SELECT c. FROM c`, the FROM would be read as a property.
  const mended = token ? tokens : tokenize(`${query.slice(0, offset)}_ ${query.slice(offset)}`);
  const declared = aliasesOf(withoutComments(mended), paths);
  // SELECT is typed before FROM.
  const aliases = declared.size > 0 ? declared : new Map([['c', paths]]);
  if (token?.kind === 'string') {
    // A string that is not closed runs on over the rest of the query.
    const isClosed = offset === token.end - 1 && query[offset] === query[start];
    const options = stringOptions(before, aliases, query.charAt(start));
    return { start, end: isClosed ? token.end : offset, options };
  }
  return { start, end: typed.end, options: wordOptions(before, aliases) };
}

function wordOptions(before: readonly IToken[], aliases: Aliases): IQueryCompletion[] {
  const last = before.at(-1);
  const clause = clausesOf(before).at(-1);
  if (is(last, '.')) {
    return [...(nodeBefore(before, -1, aliases)?.properties ?? [])].map(([name, node]) => {
      const step = stepTo(name);
      return { ...pathOption(name, node), ...(step[0] === '[' && { text: step, reachesBack: 1 }) };
    });
  }
  if (!clause) {
    return keywordOptions(['SELECT']);
  }
  if (is(last, 'AS', 'FROM', 'JOIN', 'TOP', 'OFFSET', 'LIMIT')) {
    return [];
  }
  if (is(last, 'GROUP', 'ORDER')) {
    return keywordOptions(['BY']);
  }
  const followsTop = is(before.at(-2), 'TOP');
  const isStar = is(last, '*') && !endsValue(before.at(is(before.at(-3), 'TOP') ? -3 : -2));
  if ((endsValue(last) && !followsTop) || isStar || is(last, 'ASC', 'DESC')) {
    return keywordOptions(AFTER_VALUE[clause] ?? []);
  }
  if (clause === 'FROM' || clause === 'JOIN') {
    const arrays = pathOptions(aliases).filter(({ detail }) => detail?.includes('array'));
    return is(last, '(') ? keywordOptions(['SELECT']) : arrays;
  }
  return [
    ...valueOptions(before, aliases, '"'),
    ...pathOptions(aliases),
    ...keywordOptions([
      ...(is(last, 'SELECT', 'DISTINCT') || followsTop ? ['VALUE', 'TOP', 'DISTINCT'] : []),
      ...(is(last, '(') ? ['SELECT'] : []),
      ...(is(last, 'NOT') ? ['IN', 'LIKE', 'BETWEEN'] : []),
      ...['NOT', 'EXISTS', 'ARRAY', 'true', 'false', 'null', 'undefined']
    ]),
    ...functionOptions(FUNCTIONS)
  ];
}

function stringOptions(
  before: readonly IToken[],
  aliases: Aliases,
  quote: string
): IQueryCompletion[] {
  if (!is(before.at(-1), '[')) {
    return valueOptions(before, aliases, quote);
  }
  const properties = nodeBefore(before, -1, aliases)?.properties ?? [];
  return [...properties].map(([name, node]) => pathOption(literal(name, quote), node));
}

/** Whole paths, so that typing `city` finds `c.address.city`. */
function pathOptions(aliases: Aliases): IQueryCompletion[] {
  return [...aliases].flatMap(([alias, root]) => [
    pathOption(alias, root),
    ...Array.from(root?.descendants() ?? [], ([names, node]) =>
      pathOption(alias + names.map(stepTo).join(''), node)
    )
  ]);
}

/** After `path =`, or within `path IN (…)`, the path's commonest values. */
function valueOptions(
  before: readonly IToken[],
  aliases: Aliases,
  quote: string
): IQueryCompletion[] {
  const open = before.findLastIndex(token => is(token, '(', ')'));
  const isInList = is(before[open], '(') && is(before[open - 1], 'IN');
  const operator = isInList ? open - (is(before[open - 2], 'NOT') ? 2 : 1) : -1;
  const node =
    isInList || is(before.at(-1), ...COMPARISONS)
      ? nodeBefore(before, operator, aliases)
      : undefined;
  return (node?.values ?? [])
    .filter(value => typeof value !== 'boolean')
    .map(value => ({
      label: typeof value === 'string' ? literal(value, quote) : stringifyJson(value),
      kind: 'value'
    }));
}

function literal(text: string, quote: string): string {
  const inner = JSON.stringify(text).slice(1, -1);
  return quote === "'" ? `'${inner.replaceAll("'", "\\'")}'` : `"${inner}"`;
}

/** What the path that ends just before the token at `end` stands for. */
function nodeBefore(
  tokens: readonly IToken[],
  end: number,
  aliases: Aliases
): PathTree | undefined {
  const leading = tokens.slice(0, end);
  const first = leading.findLastIndex(({ kind }) => kind === 'name');
  const { steps, next } = readPath(leading, first);
  return next === leading.length
    ? follow(aliases.get(leading[first]?.text ?? ''), steps)
    : undefined;
}
