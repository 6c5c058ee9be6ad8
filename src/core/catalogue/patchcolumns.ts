import { listOf, nearest, quoted } from '../common/text';

export const PATCH_OPERATIONS = ['none', 'add', 'set', 'replace', 'remove', 'increment'] as const;
export type PatchOperation = (typeof PATCH_OPERATIONS)[number];

/** One rule of `write.bulkUpdate.columnConfigs`. */
export interface IUpdateColumn {
  readonly column: string;
  /** The property to change, where it is not the column's own. */
  readonly path?: string;
  /** Whether the column holds JSON text. */
  readonly rawJson: boolean;
}

/** One rule of `write.patch.columnConfigs`. */
export interface IPatchColumn extends IUpdateColumn {
  readonly operation: PatchOperation;
}

/** A fault in the rules, with the range of the text at fault. */
interface IPatchColumnsProblem {
  readonly message: string;
  readonly start: number;
  readonly end: number;
  readonly replacement?: string;
}

const RULE = /\s*col\((.*?)\)(?:\.path\((.*?)\))?\.op\(([^()]*)\)(\.rawJson)?\s*(?:,|$)/diy;

const UPDATE_RULE = /^col\((.+?)\)(?:\.path\((.*)\))?(\.rawJson)?$/i;

/** Parse a list of `col(C)[.path(/P)][.rawJson]`. It gives nothing if a rule is of another form. */
export function parseUpdateColumns(text: string): IUpdateColumn[] | undefined {
  const rules = text
    .replace(/^\s*\[(.*)\]\s*$/s, '$1')
    .split(',')
    .filter(rule => rule.trim() !== '');
  const columns = rules.flatMap(rule => {
    const [, column, path, rawJson] = UPDATE_RULE.exec(rule.trim()) ?? [];
    return column === undefined ? [] : { column, path, rawJson: rawJson !== undefined };
  });
  return columns.length === rules.length ? columns : undefined;
}

/** Parse a list of `col(C)[.path(/P)].op(OP)[.rawJson]`, with or without brackets around it. */
export function parsePatchColumns(text: string): IPatchColumn[] | IPatchColumnsProblem {
  const body = text.replace(/^(\s*)\[(.*)\]\s*$/s, '$1 $2').trimEnd();
  const columns: IPatchColumn[] = [];
  for (let start = 0; start < body.length; start = RULE.lastIndex) {
    RULE.lastIndex = start;
    const match = RULE.exec(body);
    if (!match) {
      const message = `${quoted(body.slice(start).trim())} is not of the form col(name).op(operation) or col(name).path(/path).op(operation)`;
      return { message, start, end: body.length };
    }
    const [, column = '', path, word = '', rawJson] = match;
    const operation = PATCH_OPERATIONS.find(name => name === word.trim().toLowerCase());
    if (!operation) {
      const [wordStart, wordEnd] = match.indices?.[3] ?? [start, body.length];
      return {
        message: `${quoted(word)} is not a patch operation: use ${listOf(PATCH_OPERATIONS, 'or')}`,
        start: wordStart,
        end: wordEnd,
        replacement: nearest(word, PATCH_OPERATIONS)
      };
    }
    columns.push({ column, path, operation, rawJson: rawJson !== undefined });
  }
  return columns;
}
