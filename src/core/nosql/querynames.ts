// Names in a query that lead nowhere: a property with no alias, and a misspelt one.
import { nearest, quoted } from '../common/text';
import { mistake, type IQueryProblem } from '../query/language';
import type { PathTree } from '../query/pathtree';
import { is, type IToken } from '../query/tokens';
import { aliasesOf, clausesOf, endsValue, readPath, stepTo, type IPath } from './querytokens';

/** @param tokens Without comments. */
export function nameProblems(tokens: readonly IToken[], paths: PathTree): IQueryProblem[] {
  const aliases = aliasesOf(tokens, paths);
  const [root] = aliases.keys();
  if (root === undefined) {
    return [];
  }
  const clauses = clausesOf(tokens);
  const container = tokens[clauses.indexOf('FROM') + 1]?.text;
  const problems: IQueryProblem[] = [];
  const unresolved: IUnresolved[] = [];
  tokens.forEach((token, at) => {
    if (!isReference(tokens, at) || ['', 'FROM', 'JOIN'].includes(clauses[at] ?? '')) {
      return;
    }
    if (aliases.has(token.text)) {
      problems.push(...misspelling(aliases.get(token.text), readPath(tokens, at)));
    } else if (clauses[at] === 'ORDER' && isColumnName(tokens, token.text)) {
      problems.push(
        mistake(token, `ORDER BY takes a path, such as ${root}.id, and no name from SELECT.`)
      );
    } else {
      unresolved.push(resolve(token, tokens[at + 1], { root, container, paths }));
    }
  });
  // One click mends them all.
  const edits = unresolved.map(({ token: { start, end }, text }) => ({ start, end, text }));
  const title = edits.length > 1 ? `Start each path with ${root}` : `Write ${edits[0]?.text ?? ''}`;
  return [
    ...problems,
    ...unresolved.map(({ token, message }) => ({
      ...mistake(token, message),
      fix: { title, edits }
    }))
  ];
}

interface IUnresolved {
  readonly token: IToken;
  readonly text: string;
  readonly message: string;
}

/** Whether a token is a name that stands for a value, and names no column or object's member. */
function isReference(tokens: readonly IToken[], at: number): boolean {
  const previous = tokens[at - 1];
  const isMember = is(previous, '{', ',') && is(tokens[at + 1], ':');
  const followsTop = is(tokens[at - 2], 'TOP');
  const isStray = is(previous, '*') && is(tokens[at - 2], 'SELECT');
  const isNaming = is(previous, 'AS', 'ASC', 'DESC') || (endsValue(previous) && !followsTop);
  return tokens[at]?.kind === 'name' && !isMember && !isNaming && !isStray;
}

function isColumnName(tokens: readonly IToken[], name: string): boolean {
  return tokens.some(
    ({ text }, at) => text === name && is(tokens[at - 1], 'AS') && tokens[at - 2]?.text !== name
  );
}

function resolve(
  token: IToken,
  next: IToken | undefined,
  { root, container, paths }: { root: string; container?: string; paths: PathTree }
): IUnresolved {
  const name = token.text;
  // As `c` is in `SELECT c.id FROM orders`, and `orders` in `SELECT orders.id FROM orders o`.
  const isMeantAsAlias =
    is(next, '.', '[') && !paths.properties.has(name) && (name.length === 1 || name === container);
  if (isMeantAsAlias) {
    return { token, text: root, message: `This query's FROM calls an item ${root}, not ${name}.` };
  }
  const text = `${root}${stepTo(name)}`;
  return { token, text, message: `Cosmos DB starts each path with the alias from FROM: ${text}.` };
}

/** Cosmos DB finds nothing at an unknown path, and says nothing. A rare one is no mistake, though. */
function misspelling(from: PathTree | undefined, { steps }: IPath): IQueryProblem[] {
  let node = from;
  for (const { name, token } of steps) {
    const known = name !== undefined && !node?.properties.has(name) ? node?.properties.keys() : [];
    const match = nearest(name ?? '', known ?? [], (name?.length ?? 0) < 4 ? 0 : 1);
    if (match !== undefined) {
      const step = stepTo(match);
      const [start, text] =
        token.kind === 'string' ? [token.start, JSON.stringify(match)] : [token.start - 1, step];
      const message = `No item that was read has ${quoted(name ?? '')}. Did you mean ${quoted(match)}?`;
      const fix = { title: `Write ${match}`, edits: [{ start, end: token.end, text }] };
      return [{ ...mistake(token, message), severity: 'warning', fix }];
    }
    node = name === undefined ? node?.elements : node?.properties.get(name);
  }
  return [];
}
