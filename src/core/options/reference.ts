// The catalogue in words: for hover help, and as the page docs/options.md.
import { API_WORDS } from '../apis';
import { CONNECTORS } from '../connectors';
import { TARGET_IDS } from '../targets';
import { listOf } from '../text';
import { CATALOGUE, OPTION_GROUPS } from './catalogue';
import { describeCondition, describeNeeds } from './combinations';
import type { IOptionSpec, Operation, OptionType } from './spec';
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

const USES: Record<Operation, string> = { read: 'reads', write: 'writes', changes: 'change feed' };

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
    spec.replacedBy && `Other targets use ${spec.replacedBy}.`,
    spec.local === 'ignored' && 'The local runtime ignores it, with a warning.',
    spec.local === 'refused' &&
      `The local runtime refuses ${spec.default ? 'all but the default' : 'it'}.`,
    spec.refusedLocally && `The local runtime refuses ${listOf(spec.refusedLocally, 'and')}.`
  ].filter(sentence => typeof sentence === 'string');
}

function describeUses({ formats, operations }: IOptionSpec): string {
  if (formats.length > 0 && formats.every(format => format === 'cosmos.olap')) {
    return '`cosmos.olap`';
  }
  return operations.length === 3 ? 'all' : operations.map(use => USES[use]).join(', ');
}

function row(spec: IOptionSpec): string {
  const meaning = [spec.help, ...describeRelations(spec)]
    .join(' ')
    .replace(/spark\.(cosmos|synapse|cassandra|mongodb)(\.\w+)+/g, '`$&`');
  const cells = [
    `\`${spec.name}\``,
    describeValues(spec),
    spec.default === undefined ? '' : `\`${spec.default}\``,
    describeTargets(spec),
    describeUses(spec),
    meaning
  ];
  return `| ${cells.map(cell => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

const INTRODUCTION = `# Connector options

<!-- Generated from src/core/options/catalogue. Update it with: npm run test:unit -- src/core/options -u -->

These are the ${CATALOGUE.length} options that cells can give to \`cosmos.oltp\`, \`cosmos.oltp.changeFeed\` and \`cosmos.olap\`.
The form, [the checks](checks.md), [the converter](convert.md) and the local runtime all work from this list.
The options of the connectors for [Cassandra](cassandra.md) and [MongoDB](mongodb.md) follow them.

Every read and write names a container, and either a linked service or an endpoint, a database and a way to sign in.
Values are strings. Microsoft's connector takes names and choices in any letter case, while Synapse's guide asks for the case shown here.

The list follows the source of Microsoft's connector (\`CosmosConfig.scala\` in \`azure-cosmos-spark_3\`) and Synapse's guides.
It was not tried against Azure. An older connector refuses the options that came after it.`;

/** The reference page, in Markdown. */
export function referencePage(): string {
  const others = CONNECTORS.flatMap(({ api, groups }) =>
    groups.map(group => ({ ...group, title: `${API_WORDS[api].label}: ${group.title}` }))
  );
  const sections = [...OPTION_GROUPS, ...others].map(({ title, options }) =>
    [
      `## ${title}\n`,
      '| Option | Values | Default | Targets | Used by | Meaning |',
      '| --- | --- | --- | --- | --- | --- |',
      ...options.map(row)
    ].join('\n')
  );
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
