import { findOption } from '../catalogue';
import type {
  IOptionContext,
  IOptionIssue,
  IOptionSpec,
  Operation,
  Options
} from '../catalogue/spec';
import { GesturesError } from '../common/errors';
import { quoted } from '../common/text';
import { TARGETS } from '../targets';
import { COMBINATION_RULES } from './combinations';
import { hasCosmosPrefix, isSparkOption, suggestOption } from './names';
import { OptionSet } from './optionset';
import { canonicalValue, checkValue } from './values';

const OPERATION_NAMES: Record<Operation, string> = {
  read: 'a read',
  write: 'a write',
  changes: 'a change feed read'
};

/** Everything wrong with a complete set of options. The form, cells and running jobs share it. */
export function validateOptions(options: Options, context: IOptionContext): IOptionIssue[] {
  const single = Object.entries(options).flatMap(
    ([name, value]) => checkOption(name, value, context) ?? []
  );
  // A misspelt option would also be reported as missing, which says the same thing twice.
  if (single.some(issue => issue.severity === 'error')) {
    return single;
  }
  const set = new OptionSet(options);
  return [...single, ...COMBINATION_RULES.flatMap(rule => rule(set, context))];
}

/** Throw the errors among the issues as one, and return the messages of the rest. */
export function throwOnErrors(
  issues: readonly Pick<IOptionIssue, 'severity' | 'message'>[]
): string[] {
  const errors = issues.filter(issue => issue.severity === 'error');
  if (errors.length > 0) {
    throw new GesturesError('invalid', errors.map(issue => issue.message).join('\n'));
  }
  return issues.map(issue => issue.message);
}

/** The gravest thing wrong with one option, whatever stands beside it. Its value may be unknown. */
export function checkOption(
  option: string,
  value: string | undefined,
  context: IOptionContext
): IOptionIssue | undefined {
  const spec = findOption(option);
  const issue = spec
    ? (checkTarget(spec, value, context) ??
      checkSpecValue(spec, value, context) ??
      checkUse(spec, context) ??
      checkLocalSupport(spec, value, context) ??
      checkCase(spec, option))
    : checkUnknown(option, context);
  return issue && { ...issue, option };
}

type Issue = Omit<IOptionIssue, 'option'> | undefined;

function checkUnknown(option: string, context: IOptionContext): Issue {
  if (isSparkOption(option)) {
    return undefined;
  }
  const rule = 'unknown-option';
  const name = suggestOption(option, context);
  const unknown = `${quoted(option)} is not a Cosmos DB option`;
  const advice = name ? ` Did you mean ${name}?` : '';
  const fix = name ? { name } : undefined;
  if (!option.toLowerCase().startsWith('spark.cosmos.')) {
    const severity = name !== undefined || hasCosmosPrefix(option) ? 'error' : 'warning';
    return { rule, severity, message: `${unknown}, so it is ignored.${advice}`, fix };
  }
  if (TARGETS[context.target].isLocal || TARGETS[context.target].dialect === 'connector') {
    return {
      rule,
      severity: 'error',
      message: `${unknown}, and a job that is given one fails.${advice}`,
      fix
    };
  }
  // Synapse's own builds of the connector have no published list of options.
  return name
    ? { rule, severity: 'error', message: `${unknown}.${advice}`, fix }
    : { rule, severity: 'warning', message: `${unknown} that Synapse documents.` };
}

function checkTarget(
  spec: IOptionSpec,
  value: string | undefined,
  { target }: IOptionContext
): Issue {
  if (spec.targets.includes(target)) {
    return undefined;
  }
  const replacement = spec.replacedBy ? `Use ${spec.replacedBy}.` : 'Remove it.';
  // Spark 2 only stores whole items, so its switch in place of another strategy would lose data.
  const strategy = spec.name === 'spark.cosmos.write.strategy' && canonicalValue(spec, value ?? '');
  const advice =
    strategy && !['ItemOverwrite', 'ItemAppend'].includes(strategy)
      ? 'Nothing there does the same: run this write on Spark 3.'
      : replacement;
  const outcome =
    TARGETS[target].dialect === 'connector' ? 'the job fails' : 'it cannot take effect';
  const message = `${spec.name} does not exist on the target ${target} (${TARGETS[target].label}), so ${outcome}. ${advice}`;
  return { rule: 'option-of-another-target', severity: 'error', message };
}

function checkSpecValue(
  spec: IOptionSpec,
  value: string | undefined,
  { target }: IOptionContext
): Issue {
  const problem = value === undefined ? undefined : checkValue(spec, value);
  // Early editions of Synapse's guide had `gateway`, so many notebooks do.
  if (problem?.rule === 'value-case' && problem.replacement && TARGETS[target].isLocal) {
    const message = `${spec.name} = ${quoted(value ?? '')} runs here, but Synapse refuses it. Write ${quoted(problem.replacement)}.`;
    return {
      rule: problem.rule,
      severity: 'warning',
      message,
      fix: { value: problem.replacement }
    };
  }
  return (
    problem && {
      rule: problem.rule,
      severity: 'error',
      message: `${spec.name} ${problem.message}.${problem.replacement ? ` Did you mean ${quoted(problem.replacement)}?` : ''}`,
      part: problem.part,
      fix: problem.replacement ? { value: problem.replacement } : undefined
    }
  );
}

function checkUse(spec: IOptionSpec, { format, operation }: IOptionContext): Issue {
  if (spec.operations.includes(operation) && spec.formats.includes(format)) {
    return undefined;
  }
  const use = spec.operations.includes(operation) ? format : OPERATION_NAMES[operation];
  const message = `${spec.name} has no effect on ${use}.`;
  return { rule: 'option-without-effect', severity: 'warning', message };
}

function checkLocalSupport(
  spec: IOptionSpec,
  given: string | undefined,
  { target }: IOptionContext
): Issue {
  const value = given === undefined ? undefined : canonicalValue(spec, given);
  if (!TARGETS[target].isLocal || value === undefined || value === spec.default) {
    return undefined;
  }
  if (spec.local === 'refused') {
    const what = spec.secret ? spec.name : `${spec.name} = ${quoted(value)}`;
    const message = `${what} is not supported by the local runtime, and ignoring it would change the result. Remove it, or run the cell on a cluster.`;
    return { rule: 'unsupported-locally', severity: 'error', message };
  }
  const message = `${spec.name} has no effect on the local runtime.`;
  return spec.local && { rule: 'option-without-effect', severity: 'warning', message };
}

function checkCase(spec: IOptionSpec, option: string): Issue {
  const message = `${option} is spelt ${spec.name}. Not every platform accepts another letter case.`;
  return option === spec.name
    ? undefined
    : { rule: 'option-case', severity: 'warning', message, fix: { name: spec.name } };
}
