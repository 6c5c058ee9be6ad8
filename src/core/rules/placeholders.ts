import { findOption } from '../catalogue';
import { known, rangeOfText, type IEntry } from '../cells/model';
import { quoted } from '../common/text';
import type { IFinding } from './finding';
import type { Rule } from './subject';

const PLACEHOLDER =
  /<[a-z][^<>=\n]*>|\bREPLACE[-_ ]?ME\b|\bCHANGE[-_ ]?ME\b|\bYOUR[-_ ]?[A-Z][\w-]*|^(?:[Yy]our[-_ ].+|TODO|INFERRED|[xX*.…]{3,})$/;
/** In a query, `<` and `>` also compare. */
const QUERY_PLACEHOLDER = /<[a-z][\w-]*>/i;

/** The part of an option's value that still waits to be filled in. */
export function placeholderIn({ name, value }: IEntry): readonly [number, number] | undefined {
  const type = findOption(name.text.value)?.type;
  const isQuery = type === 'query' || /filter$/i.test(name.text.value);
  const match =
    (isQuery ? QUERY_PLACEHOLDER : PLACEHOLDER).exec(value.text.value) ??
    // Queries index with square brackets, and lists may stand in them.
    (isQuery || type === 'regions' ? null : /\[[A-Z][A-Za-z _-]+\]/.exec(value.text.value));
  return match ? [match.index, match.index + match[0].length] : undefined;
}

/** An option's value, unless it is unknown or only stands in for the real one. */
export function realValue(entry: IEntry): string | undefined {
  const value = known(entry.value);
  // An empty variable is there to be set from outside.
  const isStandIn = value === '' && entry.value.literal?.start !== entry.value.start;
  return isStandIn || placeholderIn(entry) ? undefined : value;
}

export function checkPlaceholder(entry: IEntry, isSecret = false): IFinding | undefined {
  const part = placeholderIn(entry);
  if (!part) {
    return undefined;
  }
  const text = isSecret
    ? 'a placeholder'
    : `the placeholder ${quoted(entry.value.text.value.slice(...part))}`;
  const message = `${entry.name.text.value} still holds ${text}, which is sent as it stands. Fill in the real value.`;
  return { ...rangeOfText(entry.value, part), rule: 'placeholder', severity: 'warning', message };
}

export const placeholderRule: Rule = ({ options }) =>
  options.flatMap(
    ({ entry }) => checkPlaceholder(entry, findOption(entry.name.text.value)?.secret) ?? []
  );
