import { every, some } from '../values/operators';
import type { Value } from '../values/values';
import { checkLength, spend } from '../values/work';
import {
  array,
  count,
  flag,
  number,
  optional,
  text,
  typed,
  variadic,
  type Family,
  type IFunction
} from './definition';

const MAX_REPLICATED_LENGTH = 10_000;
const COMPARISONS_PER_STEP = 256;
const SURROGATE = /[\ud800-\udfff]/;

/** Lengths and positions count code points, so no function cuts an emoji in two. */
export const STRING_FUNCTIONS: Family = {
  LENGTH: typed([text], lengthOf),
  LOWER: typed([text], whole => whole.toLowerCase()),
  UPPER: typed([text], whole => whole.toUpperCase()),
  REVERSE: typed([text], whole => charactersOf(whole).reverse().join('')),
  CONCAT: variadic(text, parts => join(parts, '')),
  REPLICATE: typed([text, number], replicate),
  REPLACE: typed([text, text, text], (whole, old, next) => join(split(whole, old), next)),
  STRINGSPLIT: typed([text, text], split),
  STRINGJOIN: typed([array, text], (parts, separator) =>
    parts.every(part => typeof part === 'string') ? join(parts, separator) : undefined
  ),

  LEFT: typed([text, count], (whole, length) => slice(whole, 0, length)),
  RIGHT: typed([text, count], (whole, length) => slice(whole, lengthOf(whole) - length, Infinity)),
  SUBSTRING: typed([text, count, optional(count, Infinity)], slice),
  LTRIM: trimmer({ start: true, end: false }),
  RTRIM: trimmer({ start: false, end: true }),
  TRIM: trimmer({ start: true, end: true }),

  STRINGEQUALS: comparison((whole, other) => whole === other),
  STARTSWITH: comparison((whole, part) => whole.startsWith(part)),
  ENDSWITH: comparison((whole, part) => whole.endsWith(part)),
  CONTAINS: comparison(includes),
  CONTAINS_ALL_CI: containsEach(every, lower),
  CONTAINS_ALL_CS: containsEach(every),
  CONTAINS_ANY_CI: containsEach(some, lower),
  CONTAINS_ANY_CS: containsEach(some),
  INDEX_OF: typed([text, text, optional(count, 0)], (whole, part, from) =>
    positionOf(whole, searched(whole, part).indexOf(part, slice(whole, 0, from).length))
  ),
  // The match must end at the given position or before it.
  LASTINDEXOF: typed([text, text, optional(count, Infinity)], (whole, part, from) =>
    positionOf(whole, searched(slice(whole, 0, from + 1), part).lastIndexOf(part))
  )
};

export function charactersOf(whole: string): string[] {
  spend(whole.length >> 1);
  return Array.from(whole);
}

function lower(whole: string): string {
  return whole.toLowerCase();
}

function lengthOf(whole: string): number {
  return SURROGATE.test(whole) ? charactersOf(whole).length : whole.length;
}

function positionOf(whole: string, offset: number): number {
  return offset < 0 ? -1 : lengthOf(whole.slice(0, offset));
}

function slice(whole: string, position: number, length: number): string {
  const start = Math.max(position, 0);
  const end = start + Math.max(length, 0);
  return SURROGATE.test(whole)
    ? charactersOf(whole).slice(start, end).join('')
    : whole.slice(start, end);
}

/** Pay for a search at its worst, which compares every character with every other. */
function searched(whole: string, part: string): string {
  spend(Math.floor((whole.length * (part.length + 1)) / COMPARISONS_PER_STEP));
  return whole;
}

function includes(whole: string, part: string): boolean {
  return searched(whole, part).includes(part);
}

function split(whole: string, separator: string): string[] {
  const parts = separator === '' ? [whole] : searched(whole, separator).split(separator);
  spend(parts.length);
  return parts;
}

function join(parts: string[], separator: string): string {
  checkLength(parts.reduce((sum, part) => sum + part.length + separator.length, -separator.length));
  return parts.join(separator);
}

function replicate(part: string, times: number): Value {
  const fits = times >= 0 && lengthOf(part) * Math.trunc(times) <= MAX_REPLICATED_LENGTH;
  return fits ? part && part.repeat(times) : undefined;
}

/** Removes white space, or else any of the characters of a second argument. */
function trimmer(sides: { start: boolean; end: boolean }): IFunction {
  return typed([text, optional<string | null>(text, null)], (whole, characters) => {
    if (characters === null) {
      const rest = sides.start ? whole.trimStart() : whole;
      return sides.end ? rest.trimEnd() : rest;
    }
    const [all, unwanted] = [charactersOf(whole), new Set(charactersOf(characters))];
    const isKept = (character: string): boolean => !unwanted.has(character);
    const start = sides.start ? all.findIndex(isKept) : 0;
    const end = sides.end ? all.findLastIndex(isKept) + 1 : all.length;
    return start < 0 ? '' : all.slice(start, end).join('');
  });
}

function comparison(holds: (whole: string, part: string) => boolean): IFunction {
  return typed([text, text, optional(flag, false)], (whole, part, ignoreCase) =>
    ignoreCase ? holds(lower(whole), lower(part)) : holds(whole, part)
  );
}

function containsEach(
  combine: (answers: Value[]) => Value,
  fold = (whole: string) => whole
): IFunction {
  return {
    arity: [2, Infinity],
    apply: ([first, ...parts]) => {
      if (typeof first !== 'string') {
        return undefined;
      }
      const whole = fold(first);
      return combine(
        parts.map(part => (typeof part === 'string' ? includes(whole, fold(part)) : undefined))
      );
    }
  };
}
