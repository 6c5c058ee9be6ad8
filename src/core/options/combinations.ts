// Rules about options that need or exclude each other.
import { CATALOGUE, appliesTo } from '../catalogue';
import { CONTAINER, ENDPOINT, LINK, SIGNS_IN_ITSELF } from '../catalogue/account';
import { parsePatchColumns, parseUpdateColumns } from '../catalogue/patchcolumns';
import { INFERENCE } from '../catalogue/read';
import type {
  ICondition,
  INeed,
  IOptionContext,
  IOptionIssue,
  IOptionSpec
} from '../catalogue/spec';
import { listOf, quoted } from '../common/text';
import { TARGETS } from '../targets';
import type { OptionSet } from './optionset';

type Rule = (options: OptionSet, context: IOptionContext) => IOptionIssue[];

const STRATEGY = 'spark.cosmos.write.strategy';
const CONTROL = 'spark.cosmos.throughputControl';

/** "a, b and one of c or d". */
export function describeNeeds(needs: INeed['options']): string {
  const words = needs.map(need =>
    typeof need === 'string' ? need : `one of ${listOf(need, 'or')}`
  );
  return listOf(words, 'and');
}

export function describeCondition({ option, values }: ICondition): string {
  return `${option} is ${values ? listOf(values, 'or') : 'set'}`;
}

function needs(
  options: OptionSet,
  option: string,
  subject: string,
  required: INeed['options']
): IOptionIssue[] {
  const missing = required.filter(need => ![need].flat().some(name => options.has(name)));
  const message = `${subject} needs ${describeNeeds(missing)}.`;
  return missing.length > 0
    ? [{ rule: 'missing-option', severity: 'error', option, message, missing: missing.flat() }]
    : [];
}

function holds(options: OptionSet, { option, values }: ICondition): boolean {
  return values ? values.includes(options.get(option) ?? '') : options.has(option);
}

const address: Rule = (options, { target }) => {
  const subject = 'A Cosmos DB read or write';
  if (SIGNS_IN_ITSELF.some(name => options.has(name))) {
    return needs(options, CONTAINER, subject, [CONTAINER]);
  }
  return TARGETS[target].dialect === 'connector' || options.has(ENDPOINT)
    ? needs(options, ENDPOINT, subject, [ENDPOINT, 'spark.cosmos.database', CONTAINER])
    : needs(options, LINK, subject, [[LINK, ENDPOINT], CONTAINER]);
};

const accountKey: Rule = options =>
  options.has(ENDPOINT) &&
  options.get('spark.cosmos.auth.type') === 'MasterKey' &&
  !SIGNS_IN_ITSELF.some(name => options.has(name))
    ? needs(options, ENDPOINT, 'Signing in with MasterKey', ['spark.cosmos.accountKey'])
    : [];

function neededBy({ name }: IOptionSpec, need: INeed): Rule {
  return (options, { target }) =>
    holds(options, { option: name, values: need.values }) &&
    !need.unless?.some(other => options.has(other))
      ? needs(options, name, need.subject, [
          ...need.options,
          ...(TARGETS[target].isLocal ? [] : controlContainer(name, options))
        ])
      : [];
}

/** The one need that the catalogue has no way to say. Locally the service itself shares the cap. */
function controlContainer(option: string, options: OptionSet): string[] {
  return option === `${CONTROL}.enabled` &&
    options.isTrue(`${CONTROL}.globalControl.useDedicatedContainer`) &&
    !options.has(`${CONTROL}.throughputBucket`)
    ? [`${CONTROL}.globalControl.database`, `${CONTROL}.globalControl.container`]
    : [];
}

function exclusion(first: string, option: string): Rule {
  const message = `${first} and ${option} decide the same thing. Keep one of them.`;
  return options =>
    options.has(first) && options.has(option)
      ? [{ rule: 'conflicting-options', severity: 'error', option, message }]
      : [];
}

function effectOnlyWith(spec: IOptionSpec, condition: ICondition): Rule {
  const option = spec.name;
  const message = `${option} has no effect unless ${describeCondition(condition)}.`;
  // An option that has no effect here in any case has its warning already.
  return (options, context) =>
    options.has(option) &&
    appliesTo(spec, context) &&
    !(TARGETS[context.target].isLocal && spec.local) &&
    !holds(options, condition)
      ? [{ rule: 'option-without-effect', severity: 'warning', option, message }]
      : [];
}

const transactionalStrategy: Rule = (options, { operation }) => {
  const option = 'spark.cosmos.write.bulk.transactional';
  if (
    operation !== 'write' ||
    !options.isTrue(option) ||
    options.get(STRATEGY) === 'ItemOverwrite'
  ) {
    return [];
  }
  const message = `${option} fails the write unless ${STRATEGY} is ItemOverwrite, and it is ${quoted(options.get(STRATEGY) ?? '')}.`;
  return [{ rule: 'conflicting-options', severity: 'error', option, message }];
};

function oneRulePerColumn(
  option: string,
  parse: typeof parsePatchColumns | typeof parseUpdateColumns
): Rule {
  return (options, { operation, target }) => {
    const rules = operation === 'write' && parse(options.get(option) ?? '');
    const columns = Array.isArray(rules) ? rules.map(({ column }) => column) : [];
    const twice = columns.find((column, at) => columns.indexOf(column) !== at);
    if (twice === undefined) {
      return [];
    }
    const severity = TARGETS[target].isLocal ? 'warning' : 'error';
    const message = `${option} has two rules for ${quoted(twice)}, which Microsoft's connector refuses. Copy the column under another name for the second rule.`;
    return [{ rule: 'conflicting-options', severity, option, message }];
  };
}

const allVersionsStart: Rule = (options, { operation }) => {
  const start = 'spark.cosmos.changeFeed.startFrom';
  if (operation !== 'changes' || !readsAllVersions(options) || options.get(start) === 'Now') {
    return [];
  }
  return [
    {
      rule: 'all-versions-start',
      severity: 'error',
      option: start,
      message: `The change feed of all versions and deletes cannot start from ${options.get(start) ?? ''}: set ${start} to Now.`,
      fix: { value: 'Now' }
    }
  ];
};

const perPartitionQuery: Rule = (options, { operation }) => {
  const option = 'spark.cosmos.read.customQuery';
  const construct = wholeContainerConstruct(options.get(option) ?? '');
  if (operation !== 'read' || !construct) {
    return [];
  }
  const message = `${option} runs once per partition, so ${construct.words} applies to each partition by itself. Load the items and use ${construct.dataFrameForm} instead.`;
  return [{ rule: 'per-partition-query', severity: 'warning', option, message }];
};

const WHOLE_CONTAINER_CONSTRUCTS = [
  { pattern: /\bgroup\s+by\b/i, words: 'GROUP BY', dataFrameForm: 'df.groupBy(…).agg(…)' },
  { pattern: /\b(count|sum|avg|min|max)\s*\(/i, words: 'an aggregate', dataFrameForm: 'df.agg(…)' },
  { pattern: /\bselect\s+distinct\b/i, words: 'DISTINCT', dataFrameForm: 'df.distinct()' },
  { pattern: /\bselect\s+top\s|\blimit\s+\d/i, words: 'its limit', dataFrameForm: 'df.limit(…)' },
  { pattern: /\border\s+by\b/i, words: 'ORDER BY', dataFrameForm: 'df.orderBy(…)' }
];

function wholeContainerConstruct(
  query: string
): (typeof WHOLE_CONTAINER_CONSTRUCTS)[number] | undefined {
  let outer = query.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|--.*/g, ' ');
  // What stands in parentheses, such as a subquery, works within one item.
  for (let before = ''; before !== outer;) {
    before = outer;
    outer = outer.replace(/\([^()]*\)/g, '\0');
  }
  outer = outer.replaceAll('\0', '()');
  return WHOLE_CONTAINER_CONSTRUCTS.find(({ pattern }) => pattern.test(outer));
}

export const ALL_VERSIONS_INFERENCE = `With inference on, Microsoft's connector gives null for every column but id in the feed of all versions and deletes, and writing such rows erases data. Set ${INFERENCE} to false, and parse _rawBody with from_json.`;

export function readsAllVersions(options: OptionSet): boolean {
  const mode = options.get('spark.cosmos.changeFeed.mode');
  return mode === 'AllVersionsAndDeletes' || mode === 'FullFidelity';
}

/** Each rule reads only what it needs, so that one unknown value does not silence the others. */
export const COMBINATION_RULES: readonly Rule[] = [
  address,
  accountKey,
  ...CATALOGUE.flatMap(spec => (spec.needs ?? []).map(need => neededBy(spec, need))),
  ...CATALOGUE.flatMap(spec => (spec.excludes ?? []).map(other => exclusion(spec.name, other))),
  ...CATALOGUE.flatMap(spec => (spec.onlyWith ? [effectOnlyWith(spec, spec.onlyWith)] : [])),
  transactionalStrategy,
  oneRulePerColumn('spark.cosmos.write.patch.columnConfigs', parsePatchColumns),
  oneRulePerColumn('spark.cosmos.write.bulkUpdate.columnConfigs', parseUpdateColumns),
  allVersionsStart,
  perPartitionQuery
];
