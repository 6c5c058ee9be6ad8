// A filter or a pipeline in JSON, for the query box.
import { visit } from 'jsonc-parser';

import { stringifyJson } from '../common/json';
import { pathOption } from '../query/completions';
import {
  mistake,
  type IQueryCompletion,
  type IQueryLanguage,
  type IQueryProblem
} from '../query/language';
import type { PathTree } from '../query/pathtree';
import { is, scan, tokenFrom, typedAt, type IToken } from '../query/tokens';

const STAGES = `match project group sort limit skip count unwind addFields set unset lookup sample
  sortByCount replaceRoot facet bucket`.split(/\s+/);
const OPERATORS = `eq ne gt gte lt lte in nin and or nor not exists type regex options mod all size
  elemMatch expr oid date numberLong numberDecimal uuid sum avg min max first last push
  addToSet`.split(/\s+/);

/** The shell's constructors, with the tags that JSON has for them. */
const TAGS = new Map([
  ['ObjectId', '$oid'],
  ['ISODate', '$date'],
  ['UUID', '$uuid'],
  ['NumberLong', '$numberLong'],
  ['NumberDecimal', '$numberDecimal']
]);

const PATTERNS = {
  string: /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/,
  number: /-?\d[\d.]*(?:[eE][+-]?\d+)?/,
  constant: /(?:true|false|null)\b/,
  name: /[\p{L}_$][\p{L}\d_$.]*/u,
  sign: /\S/
};

function tokenize(query: string): IToken[] {
  return scan(query, PATTERNS).map((token, at, tokens) =>
    token.kind === 'string' && is(tokens[at + 1], ':')
      ? { ...token, kind: token.text[1] === '$' ? 'keyword' : 'property' }
      : token
  );
}

export const language: IQueryLanguage = {
  isTagged: true,
  tokenize,

  complete(query, offset, paths) {
    const typed = typedAt(tokenize(query), offset);
    if (!typed) {
      return undefined;
    }
    const { start, token, before } = typed;
    const isQuoted = token?.text.startsWith('"') === true;
    // A string that is not closed runs on over the rest of the line.
    const end = isQuoted ? offset + Number(query[offset] === '"') : typed.end;
    return { start, end, options: optionsAfter(before, paths) };
  },

  check(query) {
    const edits = shellSyntax(tokenize(query));
    const fix = { title: 'Write it as JSON', edits };
    const message =
      'A query is JSON here: names and strings are in double quotes, and an ObjectId is {"$oid": "…"}.';
    return edits.map((span): IQueryProblem => ({ ...mistake(span, message), fix }));
  },

  locate(query, message) {
    const offsets: number[] = [];
    visit(query, { onError: (_, offset) => offsets.push(offset) }, { disallowComments: true });
    const tokens = tokenize(query);
    const named = message.match(/\$\w+/g)?.map(name => `"${name}"`) ?? [];
    const token =
      offsets[0] === undefined
        ? tokens.find(({ text }) => named.includes(text))
        : tokenFrom(tokens, offsets[0]);
    return token && mistake(token, message);
  },

  givesWholeItems: query => !query.trimStart().startsWith('[')
};

function optionsAfter(before: readonly IToken[], paths: PathTree): IQueryCompletion[] {
  const open: string[] = [];
  for (const token of before) {
    if (is(token, '{', '[')) {
      open.push(token.text);
    } else if (is(token, '}', ']')) {
      open.pop();
    }
  }
  const fields = Array.from(paths.descendants(true), ([names, node]) => ({
    path: names.join('.'),
    node
  }));
  const operators = (names: readonly string[]): IQueryCompletion[] =>
    names.map(name => ({ label: `"$${name}"`, kind: 'keyword' }));
  if (open.at(-1) === '{' && is(before.at(-1), '{', ',')) {
    const names = fields.map(({ path, node }) => pathOption(JSON.stringify(path), node));
    return open.join('') === '[{' ? operators(STAGES) : [...names, ...operators(OPERATORS)];
  }
  if (!is(before.at(-1), ':', '[', ',')) {
    return [];
  }
  const key = before.findLast(({ kind }) => kind === 'property')?.text;
  const { values = [] } = fields.find(({ path }) => JSON.stringify(path) === key)?.node ?? {};
  // Only a pipeline refers to fields, as in {"$sum": "$qty"}.
  const references = open[0] === '[' ? fields : [];
  return [
    ...values.map((value): IQueryCompletion => ({ label: stringifyJson(value), kind: 'value' })),
    ...references.map(({ path, node }) => pathOption(JSON.stringify(`$${path}`), node))
  ];
}

/** The edits that turn what MongoDB's shell takes into JSON. */
function shellSyntax(tokens: readonly IToken[]): { start: number; end: number; text: string }[] {
  return tokens.flatMap((token, at) => {
    const { start, end, kind, text } = token;
    const [next, argument, close] = [1, 2, 3].map(ahead => tokens[at + ahead]);
    const tag = TAGS.get(text);
    if (tag && is(next, '(') && argument && close && is(close, ')')) {
      const content =
        argument.kind === 'string' ? doubleQuoted(argument.text) : `"${argument.text}"`;
      return { start, end: close.end, text: `{"${tag}": ${content}}` };
    }
    if (kind === 'name' && is(next, ':')) {
      return { start, end, text: JSON.stringify(text) };
    }
    const isArgument = TAGS.has(tokens[at - 2]?.text ?? '') && is(next, ')');
    return /^'.*'$/.test(text) && !isArgument ? { start, end, text: doubleQuoted(text) } : [];
  });
}

function doubleQuoted(text: string): string {
  const escapes: Record<string, string> = { '"': '\\"', "\\'": "'" };
  return `"${text.slice(1, -1).replace(/\\.|"/g, part => escapes[part] ?? part)}"`;
}
