import type { TranslationBundle } from '@jupyterlab/translation';
import * as React from 'react';

import { jsonTypeOf, stringifyJson, type JsonValue } from '../../core/common/json';
import { shellText } from '../../core/schema/extendedjson';
import { isNested, type CellValue } from './values';

/** How many characters of a value a line shows at most. */
const GLIMPSE = 200;

interface IValueProps {
  readonly value: CellValue;
  /** Whether long text is shown whole. */
  readonly whole?: boolean;
  readonly trans: TranslationBundle;
}

/** A value as text, coloured by its type. */
export function Value({ value, whole, trans }: IValueProps): React.JSX.Element {
  if (value === undefined) {
    const label = trans.__('missing');
    return (
      <span
        className="jp-CosmosValue"
        data-type="missing"
        role="img"
        aria-label={label}
        title={label}
      />
    );
  }
  const tagged = shellText(value);
  const text = whole && typeof value === 'string' ? Private.quoted(value) : glimpseOf(value);
  return (
    <span
      className="jp-CosmosValue"
      data-type={tagged ? 'number' : jsonTypeOf(value)}
      title={whole || text.length < 20 ? undefined : text}
    >
      {text}
    </span>
  );
}

/** A value on one short line. */
export function glimpseOf(value: JsonValue): string {
  if (typeof value === 'string') {
    return Private.quoted(Private.cut(value)).replace(/\r?\n/g, '↵');
  }
  if (!isNested(value)) {
    return Private.brief(value);
  }
  if (Array.isArray(value)) {
    const text = Private.cut(
      value
        .slice(0, GLIMPSE / 3)
        .map(Private.brief)
        .join(', ')
    );
    return value.length > 0 ? `(${value.length}) [${text}]` : '[]';
  }
  const members = Object.entries(value).slice(0, GLIMPSE / 3);
  return `{${Private.cut(members.map(([name, one]) => `${name}: ${Private.brief(one)}`).join(', '))}}`;
}

namespace Private {
  export function cut(text: string): string {
    return text.length > GLIMPSE ? `${text.slice(0, GLIMPSE)}…` : text;
  }

  export function brief(value: JsonValue): string {
    if (isNested(value)) {
      return Array.isArray(value) ? '[…]' : '{…}';
    }
    return shellText(value)?.text ?? stringifyJson(typeof value === 'string' ? cut(value) : value);
  }

  /** Text that looks like another type gets quotes, so that not only colour tells "4" from 4. */
  export function quoted(text: string): string {
    return /^(?:|null|true|false|\[\]|\{\}|-?\d+(?:\.\d+)?|\s.*|.*\s)$/.test(text)
      ? stringifyJson(text)
      : text;
  }
}
