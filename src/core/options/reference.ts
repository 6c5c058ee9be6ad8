// Describes an option, for hover help and for docs/options.md.
import { CATALOGUE } from '../catalogue';
import type { IOptionSpec, OptionType } from '../catalogue/spec';
import { listOf } from '../common/text';
import { TARGET_IDS } from '../targets';
import { describeCondition, describeNeeds } from './combinations';
import { describeBounds } from './values';

const TYPE_NAMES: Record<OptionType, string> = {
  string: 'text',
  boolean: 'true or false',
  integer: 'a whole number',
  number: 'a number',
  enum: 'a choice',
  url: 'a URL',
  query: 'a query',
  regions: 'regions between commas',
  start: 'Beginning, Now or a UTC time',
  'patch-columns': 'rules between commas',
  text: 'text',
  time: 'a UTC time',
  columns: 'columns with their types',
  'update-columns': 'rules between commas'
};

export function describeValues(spec: IOptionSpec): string {
  if (spec.values) {
    return listOf(spec.values, 'or') + (spec.exactCase ? ', in this letter case' : '');
  }
  const kind = spec.secret ? 'a secret' : TYPE_NAMES[spec.type];
  return spec.min === undefined ? kind : `${kind}, ${describeBounds(spec.min, spec.max)}`;
}

export function describeTargets({ targets }: IOptionSpec): string {
  const missing = TARGET_IDS.filter(id => !targets.includes(id));
  if (missing.length === 0) {
    return 'all';
  }
  return missing.length === 1 ? `all but ${missing.join('')}` : targets.join(', ');
}

/** Sentences on how an option bears on others, and on what the local runtime does with it. */
export function describeRelations(spec: IOptionSpec): string[] {
  const excluded = [
    ...(spec.excludes ?? []),
    ...CATALOGUE.filter(other => other.excludes?.includes(spec.name)).map(other => other.name)
  ];
  return [
    ...(spec.needs ?? []).map(need => `${need.subject} needs ${describeNeeds(need.options)}.`),
    excluded.length > 0 && `It excludes ${listOf(excluded, 'and')}.`,
    spec.onlyWith && `It has no effect unless ${describeCondition(spec.onlyWith)}.`,
    spec.since && `It came with the connector's version ${spec.since}.`,
    spec.replacedBy && `Other targets use ${spec.replacedBy}.`,
    spec.local === 'ignored' && 'The local runtime ignores it, with a warning.',
    spec.local === 'refused' &&
      `The local runtime refuses ${spec.default ? 'all but the default' : 'it'}.`
  ].filter(sentence => typeof sentence === 'string');
}
