// What the text of a query says about its columns, for a query that matches no item.
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|--.*/g;
const CLAUSES =
  /^\s*select\s+(?:distinct\b\s*)?(?:top\s+\d+\s*)?(.*?)(?<![.\w])from\s(.*?)(?:(?<![.\w])(?:where|group\s+by|order\s+by|offset)\b|$)/dis;
const AGGREGATE = /(?<![.\w])(count|countif|sum|avg|min|max)\s*\(/i;
const WORD = String.raw`[\p{L}_][\p{L}\d_]*`;
const STEP = String.raw`\s*\.\s*${WORD}|\[\s*(?:\d+|"[^"]*"|'[^']*')\s*\]`;
const PROPERTY_PATH = new RegExp(`^${WORD}(?:${STEP})*$`, 'u');
const LAST_NAME = new RegExp(String.raw`(?:(${WORD})|\[\s*["']([^"']*)["']\s*\])$`, 'u');
const ALIAS = new RegExp(
  String.raw`(?:\sas|(?<!\b(?:and|or|not|like|escape))(?<=[\w)\]}"']))\s+(${WORD})$`,
  'iu'
);

export interface ISelectList {
  /** The properties of each result. There are none for `*`, or for a `VALUE` that is no literal. */
  readonly names: readonly string[];
  /** The same select list over all items, unless it aggregates, which would read them all. */
  readonly unfiltered?: string;
}

export function readSelectList(query: string): ISelectList {
  const text = query.replace(STRING_OR_COMMENT, part => (part.startsWith('--') ? ' ' : part));
  const [, listSpan, sourceSpan] = CLAUSES.exec(outline(text))?.indices ?? [];
  if (!listSpan || !sourceSpan) {
    return { names: [] };
  }
  const list = text.slice(...listSpan).trim();
  const source = text.slice(...sourceSpan).trim();
  return {
    names: namesOf(list),
    unfiltered: AGGREGATE.test(outline(list)) ? undefined : `SELECT ${list} FROM ${source}`
  };
}

function namesOf(list: string): string[] {
  if (list === '*' || /^value\b/i.test(list)) {
    const [, members = ''] = /^value\s*\{(.*)\}$/is.exec(list) ?? [];
    return split(members, ',').map(member =>
      (split(member, ':')[0] ?? '').replace(/^["']|["']$/g, '')
    );
  }
  let unnamed = 0;
  return split(list, ',').map(item => {
    const [, word, inQuotes] = (PROPERTY_PATH.test(item) ? LAST_NAME : ALIAS).exec(item) ?? [];
    return word ?? inQuotes ?? `$${++unnamed}`;
  });
}

/** The parts between the separators that stand outside strings and brackets. */
function split(text: string, separator: string): string[] {
  let start = 0;
  return outline(text)
    .split(separator)
    .map(({ length }) => text.slice(start, (start += length + 1) - 1).trim())
    .filter(part => part !== '');
}

/** The text at the same offsets, with what stands in strings and brackets blanked. */
function outline(text: string): string {
  let depth = 0;
  return text
    .replace(STRING_OR_COMMENT, part => '"'.repeat(part.length))
    .replace(/./gs, character => {
      depth -= ')]}'.includes(character) ? 1 : 0;
      const shown = depth > 0 ? ' ' : character;
      depth += '([{'.includes(character) ? 1 : 0;
      return shown;
    });
}
