// Edits of options that keep to the style of the code around them. Each function gives nothing
// where the code leaves no safe way to make its change.
import { hostString, sqlString } from '../code/quoting';
import type { OptionValue } from '../code/syntax';
import type { IEdit } from './edits';
import { escapeLiteral } from './literals';
import { magicOf } from './magics';
import {
  entryOf,
  isSpeltHere,
  sourceOf,
  type ICode,
  type IEntry,
  type IExpression,
  type IReadOrWrite,
  type IWritten
} from './model';
import { lineAt, type IText } from './text';

export type Change = IEdit[] | undefined;

/** Several changes as one, which fails if any of them does. */
export function together(...changes: Change[]): Change {
  return changes.includes(undefined) ? undefined : changes.flatMap(change => change ?? []);
}

function splice(text: IText, start: number, end: number, replacement: string): Change {
  const spot = text.locate(start, end);
  return (
    spot && [{ cell: spot.cell, start: spot.start, end: spot.end, text: spot.escape(replacement) }]
  );
}

export function replaceCode({ code, start, end }: IExpression, replacement: string): Change {
  return splice(code, start, end, replacement);
}

/** A value as code, in the quotes that a neighbour has. */
function spell(value: OptionValue, neighbour: IExpression): string {
  const { language } = neighbour.code;
  if (typeof value !== 'string') {
    return value.code;
  }
  const quote = sourceOf(neighbour).charAt(0);
  if (/^[ -#%-~]*$/.test(value) && (quote === '"' || quote === "'")) {
    return quote + escapeLiteral(value, { quote }) + quote;
  }
  return language === 'sql'
    ? sqlString(value)
    : hostString(value, language === 'python' ? language : 'scala');
}

/** Change a value for this use alone. A variable that gave it keeps its own. */
export function replaceHere(written: IWritten, value: OptionValue): Change {
  return isSpeltHere(written)
    ? replaceEverywhere(written, value)
    : replaceCode(written, spell(value, written));
}

/** Change a value where it is spelt out, which may be where a variable was set. */
export function replaceEverywhere(written: IWritten, value: OptionValue): Change {
  const { literal, text } = written;
  // SQL takes no quotes around a format. Its bare values are numbers and booleans.
  const isBareName =
    literal?.code.language === 'sql' &&
    !/^(true|false|[-+.\d].*)$/i.test(text.value) &&
    typeof value === 'string' &&
    /^[a-z][\w.]*$/i.test(value);
  if (typeof value === 'string' && (literal?.isQuoted || isBareName)) {
    return splice(text, 0, text.value.length, value);
  }
  return replaceCode(literal ?? written, spell(value, literal ?? written));
}

/** Change a value of which only one part differs, and leave the rest as it is spelt. */
export function replacePart(
  { text }: IWritten,
  [start, end]: readonly [number, number],
  value: string
): Change {
  return splice(text, start, end, value.slice(start, value.length - (text.value.length - end)));
}

export function renameEntry(entry: IEntry, name: string): Change {
  if (entry.form !== 'keyword') {
    return replaceEverywhere(entry.name, name);
  }
  // A keyword cannot hold a dot.
  const { code, start, end, value } = entry;
  return together(
    splice(code, start, value.start, `**{${hostString(name, 'python')}: `),
    splice(code, end, end, '}')
  );
}

/** The backslash and the line end by which Python carries the line before over to this one. */
function continuationBefore(source: string, lineStart: number): string | undefined {
  const before = lineAt(source, Math.max(0, lineStart - 2)).start;
  return /[ \t]*\\(\r\n?|\n)$/.exec(source.slice(before, lineStart))?.[0];
}

/** The line break and indentation before an expression that starts its line, or else nothing. */
function breakBefore({ code, start }: IExpression): string | undefined {
  const line = lineAt(code.value, start);
  const indent = code.value.slice(line.start, start);
  const continued = continuationBefore(code.value, line.start)?.trimEnd();
  return /^[ \t]*$/.test(indent) ? `${continued ?? ''}\n${indent}` : undefined;
}

/** Add options after one, written the way it is. */
export function addAfter(
  entry: IEntry,
  options: readonly (readonly [string, OptionValue])[]
): Change {
  const { code, start, end, name, value, form } = entry;
  if (form === 'alone' || form === 'keyword') {
    return options.length === 0 ? [] : undefined;
  }
  const lineBreak = breakBefore(entry);
  const separator = {
    call: lineBreak ?? '',
    item: `,${lineBreak ?? ' '}`,
    statement: lineBreak ?? '; '
  }[form];
  const isBare = code.language === 'sql' && !name.literal?.isQuoted;
  const copies = options.map(([option, given]) =>
    [
      separator,
      code.value.slice(start, name.start),
      isBare ? option : spell(option, name),
      code.value.slice(name.end, value.start),
      spell(given, code.language === 'sql' ? value : name),
      code.value.slice(value.end, end)
    ].join('')
  );
  return splice(code, end, end, copies.join(''));
}

/** Add a call, such as `.mode("append")`, at the end of a chain. */
export function addCall(
  { ending, format }: IReadOrWrite,
  method: string,
  ...args: string[]
): Change {
  if (!ending) {
    return undefined;
  }
  const neighbour = format?.code === ending.code ? format : ending;
  const call = `.${method}(${args.map(arg => spell(arg, neighbour)).join(', ')})`;
  return splice(ending.code, ending.start, ending.start, call + (breakBefore(ending) ?? ''));
}

/** Give an option a value: in its entry, or else in a new one. */
export function setOption(use: IReadOrWrite, name: string, value: string): Change {
  const [given, last] = [entryOf(use.entries, name), use.entries.at(-1)];
  if (given) {
    return replaceHere(given.value, value);
  }
  return use.ending ? addCall(use, 'option', name, value) : last && addAfter(last, [[name, value]]);
}

export function removeEntry(entry: IEntry): Change {
  const { code, start, end, form } = entry;
  switch (form) {
    case 'alone':
      return undefined;
    case 'call':
      return removeCode(entry);
    case 'statement':
      // It may be all that a block holds.
      return lineAt(code.value, start).start === start && !code.value.startsWith(';', end)
        ? removeCode(entry)
        : replaceCode(entry, code.language === 'python' ? 'pass' : '()');
    default:
      return removeItem(entry);
  }
}

function removeItem(entry: IEntry): Change {
  const { code, start, end } = entry;
  const after = /^\s*,[ \t]*/.exec(code.value.slice(end))?.[0];
  if (after) {
    return removeCode({ code, start, end: end + after.length });
  }
  // Scala and SQL take no comma at the end of a list.
  const comma = commaBefore(code, start);
  if (comma === undefined) {
    return removeCode(entry);
  }
  return code.value.slice(comma + 1, start).trim() === '' &&
    /^[ \t]*[)}]/.test(code.value.slice(end))
    ? splice(code, comma, end, '')
    : together(splice(code, comma, comma + 1, ''), removeCode(entry));
}

/** The comma before an item, across any comments. */
function commaBefore({ value, language }: ICode, start: number): number | undefined {
  const comment = { python: '#', scala: '//', sql: '--', json: '//' }[language];
  const offset = Math.max(0, start - 2000);
  const before = value.slice(offset, start);
  const match = new RegExp(`,(?:\\s|\\\\|${comment}.*[\\r\\n])*$`).exec(before);
  return match ? offset + match.index : undefined;
}

/** Remove code, with its line if nothing else stands there. Comments stay. */
export function removeCode({ code, start, end }: IExpression): Change {
  const source = code.value;
  const [first, last] = [lineAt(source, start), lineAt(source, end)];
  const rest = source.slice(end, last.end).trim();
  if (source.slice(first.start, start).trim() !== '' || !['', '\\'].includes(rest)) {
    return splice(code, start, end, '');
  }
  const continued = continuationBefore(source, first.start);
  if (continued && rest === '') {
    return splice(code, first.start - continued.length, last.end, '');
  }
  const lineEnd = /^\r?\n?/.exec(source.slice(last.end, last.end + 2))?.[0] ?? '';
  return splice(code, first.start, last.end + lineEnd.length, '');
}

/** Add a Python import above the code of a cell, unless the cell has it. */
export function addImport(code: ICode, statement: string | undefined): Change {
  const source = code.value;
  if (!statement || new RegExp(`^${statement}\\s*(,|#|$)`, 'm').test(source)) {
    return [];
  }
  // What must come first: a magic, #! and coding lines, a docstring and future imports.
  const magic = magicOf(source);
  const head = magic?.name.startsWith('%%') || magic?.language ? lineAt(source, magic.end).end : 0;
  const firsts =
    /^\r?\n?(?:#(?:!|.*coding[:=]).*\s)*(?:(?:\s|#.*)*?("""|''')[^]*?\1.*\s)?(?:[^]*?^from __future__ .*\s)*\n?/m;
  const start = head + (firsts.exec(source.slice(head))?.[0].length ?? 0);
  return splice(code, start, start, `${statement}\n`);
}
