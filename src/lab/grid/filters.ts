// Filters as people type and read them.
import type { TranslationBundle } from '@jupyterlab/translation';

import { stringifyJson } from '../../core/common/json';
import type { FilterValue, RowFilter } from '../../core/gestures/rowview';
import { labelOf, type ColumnKind } from './columns';

export type Operator = RowFilter['operator'];

const ORDERINGS = ['<', '<=', '>', '>='] as const;
const NULL_TESTS = ['is-null', 'is-not-null'] as const;

/** What each kind of column offers, the likeliest first. */
export const OPERATORS: Record<ColumnKind, readonly [Operator, ...Operator[]]> = {
  number: ['=', '!=', ...ORDERINGS, ...NULL_TESTS],
  boolean: ['=', ...NULL_TESTS],
  time: ['>=', '>', '<', '<=', '=', '!=', ...NULL_TESTS],
  text: ['contains', '=', '!=', ...ORDERINGS, ...NULL_TESTS],
  mixed: ['=', '!=', 'contains', ...ORDERINGS, ...NULL_TESTS],
  object: NULL_TESTS,
  array: NULL_TESTS
};

export function operatorLabel(operator: Operator, trans: TranslationBundle): string {
  const labels: Partial<Record<Operator, string>> = {
    '!=': '≠',
    '<=': '≤',
    '>=': '≥',
    contains: trans.__('contains'),
    'is-null': trans.__('is null or missing'),
    'is-not-null': trans.__('has a value')
  };
  return labels[operator] ?? operator;
}

export function describeFilter(filter: RowFilter, trans: TranslationBundle): string {
  const value = 'value' in filter ? ` ${stringifyJson(filter.value)}` : '';
  return `${labelOf(filter.path)} ${operatorLabel(filter.operator, trans)}${value}`;
}

/** Typed text as a value of a column's kind, if it is one. Among mixed types, quotes mean text. */
export function parseFilterValue(text: string, kind: ColumnKind): FilterValue | undefined {
  const word = text.trim();
  const boolean = /^(?:true|false)$/i.test(word) ? word.toLowerCase() === 'true' : undefined;
  switch (kind) {
    case 'number':
      return parseNumber(word);
    case 'boolean':
      return boolean;
    case 'mixed':
      return parseNumber(word) ?? boolean ?? /^"(.*)"$/.exec(word)?.[1] ?? text;
    default:
      return text;
  }
}

function parseNumber(text: string): number | bigint | undefined {
  const number = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (/^-?\d+$/.test(text) && !Number.isSafeInteger(number)) {
    return BigInt(text);
  }
  return Number.isFinite(number) ? number : undefined;
}
