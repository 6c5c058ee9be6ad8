// The words of a Cosmos DB query, and the paths and aliases that they make.
import type { PathTree } from '../query/pathtree';
import { is, scan, type IToken } from '../query/tokens';

export const KEYWORDS = `SELECT DISTINCT TOP VALUE FROM JOIN IN AS WHERE AND OR NOT BETWEEN LIKE
  ESCAPE EXISTS ARRAY GROUP ORDER BY ASC DESC OFFSET LIMIT`.split(/\s+/);
export const CONSTANTS = ['TRUE', 'FALSE', 'NULL', 'UNDEFINED'];

const RESERVED = new Set([...KEYWORDS, ...CONSTANTS, 'UDF']);
export const CLAUSES = ['SELECT', 'FROM', 'JOIN', 'WHERE', 'GROUP', 'ORDER', 'OFFSET', 'LIMIT'];

/** Strings and comments need not be closed, since they are still being typed. */
const PATTERNS = {
  comment: /--[^\r\n]*|\/\*[^]*?(?:\*\/|$)/,
  string: /"(?:[^"\\]|\\[^])*"?|'(?:[^'\\]|\\[^])*'?/,
  number: /0[xX][\da-fA-F]+|\d+(?:\.\d*)?(?:[eE][+-]?\d+)?/,
  constant: /@\w+/,
  name: /[\p{L}_][\p{L}\d_]*/u,
  sign: /[<>!=]=|<>|\|\||\?\?|\S/
};

export function tokenize(query: string): IToken[] {
  return scan(query, PATTERNS).map((token, at, tokens) => {
    if (token.kind !== 'name') {
      return token;
    }
    const word = token.text.toUpperCase();
    if (is(tokens[at - 1], '.')) {
      return { ...token, kind: 'property' };
    }
    // RANK is a keyword only here.
    if (RESERVED.has(word) || (word === 'RANK' && startsRanking(tokens, at))) {
      return { ...token, kind: CONSTANTS.includes(word) ? 'constant' : 'keyword' };
    }
    return is(tokens[at + 1], '(') ? { ...token, kind: 'function' } : token;
  });
}

function startsRanking(tokens: readonly IToken[], at: number): boolean {
  return is(tokens[at - 1], 'BY') && tokens[at + 1]?.kind === 'name' && is(tokens[at + 2], '(');
}

export function isReserved(name: string): boolean {
  return RESERVED.has(name.toUpperCase());
}

/** The step to a property: `.name`, or `["odd name"]`. */
export function stepTo(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) && !isReserved(name)
    ? `.${name}`
    : `[${JSON.stringify(name)}]`;
}

/** Whether an expression can end with this token. */
export function endsValue(token: IToken | undefined): boolean {
  return (
    token !== undefined && (!['sign', 'keyword'].includes(token.kind) || is(token, ')', ']', '}'))
  );
}

/** The clause that each token is in, such as `WHERE`. A subquery has its own. */
export function clausesOf(tokens: readonly IToken[]): string[] {
  const outer: string[] = [];
  let clause = '';
  return tokens.map(token => {
    if (is(token, '(')) {
      outer.push(clause);
    } else if (is(token, ')')) {
      clause = outer.pop() ?? clause;
    } else if (is(token, ...CLAUSES)) {
      clause = token.text.toUpperCase();
    }
    return clause;
  });
}

/** A name and the steps after it, as in `c.tags[0]["a b"]`. */
export interface IPath {
  /** A step into an array has no name. */
  readonly steps: readonly { readonly name?: string; readonly token: IToken }[];
  /** The index of the token after it. */
  readonly next: number;
}

export function readPath(tokens: readonly IToken[], first: number): IPath {
  const steps: IPath['steps'][number][] = [];
  for (let next = first + 1; ;) {
    const [sign, token, close] = [tokens[next], tokens[next + 1], tokens[next + 2]];
    if (is(sign, '.') && token?.kind === 'property') {
      steps.push({ name: token.text, token });
      next += 2;
    } else if (is(sign, '[') && token && is(close, ']')) {
      steps.push({ name: token.kind === 'string' ? unquote(token.text) : undefined, token });
      next += 3;
    } else {
      return { steps, next };
    }
  }
}

function unquote(text: string): string {
  return text.slice(1, -1).replace(/\\(.)/g, '$1');
}

export function follow(from: PathTree | undefined, steps: IPath['steps']): PathTree | undefined {
  return steps.reduce(
    (node, { name }) => (name === undefined ? node?.elements : node?.properties.get(name)),
    from
  );
}

/** The aliases of all FROM and JOIN clauses, the outermost first, with what each stands for. */
export function aliasesOf(
  tokens: readonly IToken[],
  paths: PathTree
): Map<string, PathTree | undefined> {
  const aliases = new Map<string, PathTree | undefined>();
  const declare = (name: string, node: PathTree | undefined): void => {
    // Subqueries may give one name to different things.
    aliases.set(name, aliases.has(name) && aliases.get(name) !== node ? undefined : node);
  };
  for (const { first, end } of sourcesOf(tokens)) {
    const iterates = is(tokens[first + 1], 'IN');
    const start = iterates ? first + 2 : first;
    const head = tokens[start];
    const { steps, next } = end === undefined ? readPath(tokens, start) : { steps: [], next: end };
    const from = aliases.has(head?.text ?? '') ? aliases.get(head?.text ?? '') : paths;
    const node = head?.kind === 'name' ? follow(from, steps) : undefined;
    const alias = tokens[iterates ? first : is(tokens[next], 'AS') ? next + 1 : next];
    if (alias?.kind === 'name') {
      declare(alias.text, iterates ? node?.elements : node);
    } else if (head?.kind === 'name') {
      declare(steps.at(-1)?.name ?? head.text, node);
    }
  }
  return aliases;
}

/** Where each source starts and, if it is a subquery, ends. */
function sourcesOf(tokens: readonly IToken[]): { first: number; end?: number; depth: number }[] {
  const sources: ReturnType<typeof sourcesOf> = [];
  const open: (typeof sources)[number][][] = [];
  tokens.forEach((token, at) => {
    if (is(token, 'FROM', 'JOIN')) {
      sources.push({ first: at + 1, depth: open.length });
    } else if (is(token, '(')) {
      open.push(sources.slice(-1).filter(({ first }) => first === at));
    } else if (is(token, ')')) {
      open.pop()?.forEach(source => (source.end = at + 1));
    }
  });
  return sources.sort((a, b) => a.depth - b.depth);
}
