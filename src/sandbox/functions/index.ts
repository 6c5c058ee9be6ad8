import { ARRAY_FUNCTIONS } from './arrays';
import { DATE_FUNCTIONS } from './dates';
import type { IFunction } from './definition';
import { ITEM_FUNCTIONS } from './documentid';
import { INTEGER_FUNCTIONS } from './integers';
import { MATH_FUNCTIONS } from './maths';
import { REGEX_FUNCTIONS } from './regex';
import { STRING_FUNCTIONS } from './strings';
import { TYPE_FUNCTIONS } from './types';

/** The scalar functions, by name in upper case. Arguments of the wrong type give `undefined`. */
export const FUNCTIONS: ReadonlyMap<string, IFunction> = new Map(
  [
    ARRAY_FUNCTIONS,
    DATE_FUNCTIONS,
    INTEGER_FUNCTIONS,
    ITEM_FUNCTIONS,
    MATH_FUNCTIONS,
    REGEX_FUNCTIONS,
    STRING_FUNCTIONS,
    TYPE_FUNCTIONS
  ].flatMap(family => Object.entries(family))
);

const MISSING_FAMILIES = [
  [/^ST_/, 'spatial search'],
  [/^VECTORDISTANCE$/, 'vector search'],
  [/^(FULLTEXT|RRF$)/, 'full-text search']
] as const;

/** Names a function that the sandbox lacks, with its kind if Azure has it. */
export function describeMissing(name: string): string {
  const family = MISSING_FAMILIES.find(([pattern]) => pattern.test(name));
  return `the function ${name}${family ? ` (${family[1]})` : ''}`;
}
