import { parsePatchColumns, parseUpdateColumns } from '../catalogue/patchcolumns';
import type { IOptionSpec, OptionType } from '../catalogue/spec';
import { parseInstant } from '../common/instants';
import { listOf, nearest, quoted } from '../common/text';
import { parseKeyColumns, parseTime } from './olapvalues';

/** What is wrong with a value. The message follows the option's name. */
interface IValueProblem {
  readonly rule: string;
  readonly message: string;
  readonly replacement?: string;
  /** The part of the value that is at fault, where it is not the whole. */
  readonly part?: readonly [start: number, end: number];
}

type Check = (value: string, spec: IOptionSpec) => IValueProblem | undefined;

const MAX_INT = 2 ** 31 - 1;
const START_WORDS = ['Beginning', 'Now'];
const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d)$/;

function mustBe(expected: string, value: string, replacement?: string): IValueProblem {
  return {
    rule: 'invalid-value',
    message: `must be ${expected}, not ${quoted(value)}`,
    replacement
  };
}

function sameWord(value: string, words: readonly string[]): string | undefined {
  return words.find(word => word.toLowerCase() === value.trim().toLowerCase());
}

function checkChoice(value: string, choices: readonly string[]): IValueProblem | undefined {
  if (sameWord(value, choices)) {
    return undefined;
  }
  const guess = nearest(value, choices) ?? sameWord(`Item${value}`, choices);
  return mustBe(listOf(choices, 'or'), value, guess);
}

function checkRange(value: string, min: number, max: number): IValueProblem | undefined {
  if (Number(value) >= min && Number(value) <= max) {
    return undefined;
  }
  const bounds = describeBounds(min, Number(value) < min && max >= MAX_INT ? undefined : max);
  return { ...mustBe(bounds, value), rule: 'value-out-of-range' };
}

export function describeBounds(min: number, max: number | undefined): string {
  const lower = min === Number.MIN_VALUE ? 'above 0' : `at least ${min}`;
  return max === undefined || max > MAX_INT ? lower : `${lower} and at most ${max}`;
}

function isInstant(text: string): boolean {
  return INSTANT.test(text) && parseInstant(text) !== undefined;
}

const checkText = (value: string): IValueProblem | undefined =>
  value.trim() === '' ? { rule: 'invalid-value', message: 'must not be empty' } : undefined;

const CHECKS: Record<OptionType, Check> = {
  string: checkText,
  // A property's name, or a separator, can be a space or a tab.
  text: value => (value === '' ? checkText(value) : undefined),
  time: value =>
    parseTime(value) === undefined
      ? mustBe('a UTC time such as 2026-03-01 09:30:00', value)
      : undefined,
  columns: value =>
    parseKeyColumns(value)
      ? undefined
      : mustBe('columns with their types, such as day String, site String', value),
  query: value =>
    /^(?:\s|--.*)*select\b/i.test(value)
      ? undefined
      : mustBe('a query that starts with SELECT', value),
  boolean: value => checkChoice(value, ['true', 'false']),
  enum: (value, { values = [], exactCase }) => {
    const word = sameWord(value, values);
    return exactCase && word && word !== value
      ? { ...mustBe(`written ${quoted(word)}`, value, word), rule: 'value-case' }
      : checkChoice(value, values);
  },
  integer: (value, { min = -MAX_INT, max = MAX_INT }) =>
    /^\s*[+-]?\d+\s*$/.test(value) ? checkRange(value, min, max) : mustBe('a whole number', value),
  number: (value, { min = -MAX_INT, max = MAX_INT }) =>
    /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(value)
      ? checkRange(value, min, max)
      : mustBe('a number', value),
  // The value is not repeated: people paste whole connection strings here.
  url: value =>
    /^https?:\/\/[^\s/;@]+(\/[^\s;]*)?$/i.test(value.trim())
      ? undefined
      : {
          rule: 'invalid-value',
          message: 'must be a URL such as https://ACCOUNT.documents.azure.com:443/'
        },
  regions: value => {
    const isList = (text: string): boolean =>
      parseRegions(text).every(region => /^[a-z\d]+( [a-z\d]+)*$/i.test(region));
    const withCommas = value.replaceAll(';', ',');
    return isList(value)
      ? undefined
      : mustBe('region names between commas', value, isList(withCommas) ? withCommas : undefined);
  },
  start: value => {
    const text = value.trim();
    if (sameWord(text, START_WORDS) ?? isInstant(text)) {
      return undefined;
    }
    const guess = [text.replace(' ', 'T'), `${text.replace(' ', 'T')}Z`, `${text}T00:00:00Z`].find(
      isInstant
    );
    const expected = 'Beginning, Now or a UTC time such as 2026-03-01T00:00:00Z';
    return mustBe(expected, value, guess ?? nearest(text, START_WORDS));
  },
  'update-columns': value =>
    parseUpdateColumns(value)
      ? undefined
      : mustBe('a list of col(name), each with .path(/path), .rawJson or both', value),
  'patch-columns': value => {
    const result = parsePatchColumns(value);
    if (Array.isArray(result)) {
      return undefined;
    }
    const { message, start, end, replacement } = result;
    return {
      rule: 'invalid-value',
      message: `cannot be read: ${message}`,
      part: [start, end],
      replacement: replacement && value.slice(0, start) + replacement + value.slice(end)
    };
  }
};

export function checkValue(spec: IOptionSpec, value: string): IValueProblem | undefined {
  return CHECKS[spec.type](value, spec);
}

/** A valid value in the catalogue's spelling. */
export function canonicalValue(spec: IOptionSpec, value: string): string {
  switch (spec.type) {
    case 'boolean':
      return value.trim().toLowerCase();
    case 'enum':
    case 'start':
      return sameWord(value, spec.values ?? START_WORDS) ?? value.trim();
    case 'integer':
    case 'number':
    case 'url':
      return value.trim();
    default:
      return value;
  }
}

/** The items of a list with commas, which may stand in brackets. */
export function parseRegions(value: string): string[] {
  const list = value.replace(/^\s*\[(.*)\]\s*$/s, '$1').trim();
  return list === '' ? [] : list.split(',').map(item => item.trim());
}
