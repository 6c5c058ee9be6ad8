// The catalogue's rules about several options, applied to options that are only partly known.
import { findOption } from '../catalogue';
import { CONTAINER, ENDPOINT, LINK } from '../catalogue/account';
import type { IOptionContext, IOptionIssue } from '../catalogue/spec';
import { entryOf, known, rangeHere, rangeOfText } from '../cells/model';
import { addCall, replaceHere } from '../cells/rewrite';
import { COMBINATION_RULES } from '../options/combinations';
import { OptionSet } from '../options/optionset';
import { checkOption } from '../options/validate';
import { entriesInForce, type ICosmosUse } from './cosmosuse';
import { fixOf, type IFinding } from './finding';
import { placeholderIn, realValue } from './placeholders';
import { contextsOf, type ISubject, type Rule } from './subject';

/** Options that notice when an answer was only a guess. */
class PartialOptions extends OptionSet {
  constructor(
    given: Record<string, string>,
    /** The options whose values are not known. Those that are not given may be there or not. */
    private readonly _vague: ReadonlySet<string>,
    private readonly _isComplete: boolean
  ) {
    super(given);
  }

  /** The result of a rule, unless it rests on a guess. */
  attempt<Result>(rule: () => Result): Result | undefined {
    const before = this._guesses;
    const result = rule();
    return this._guesses === before ? result : undefined;
  }

  override has(name: string): boolean {
    const isGiven = super.has(name);
    this._guesses += Number(!isGiven && (!this._isComplete || this._vague.has(name)));
    return isGiven;
  }

  override get(name: string): string | undefined {
    this._guesses += Number(this._vague.has(name) || (!super.has(name) && !this._isComplete));
    return super.get(name);
  }

  private _guesses = 0;
}

function partialOptions(
  use: ICosmosUse,
  context: IOptionContext,
  subject: ISubject
): PartialOptions {
  const given: Record<string, string> = {};
  const vague = new Set<string>();
  let isComplete = use.isComplete && !subject.reading.hasUnseenSettings;
  for (const entry of entriesInForce(use)) {
    const written = known(entry.name) ?? '';
    const spec = findOption(written);
    // What a query does to partitions shows even if some of its values do not.
    const isQuery = spec?.type === 'query' && !placeholderIn(entry);
    const value = isQuery ? entry.value.text.value : realValue(entry);
    const issue = checkOption(written, value, context);
    if (!spec) {
      // A misspelt option has its own finding, and must not count as missing too.
      vague.add(issue?.fix && 'name' in issue.fix ? issue.fix.name : '');
      isComplete &&= issue?.severity !== 'error' || issue.fix !== undefined;
      continue;
    }
    if (issue?.rule === 'option-of-another-target') {
      vague.add(spec.name).add(spec.replacedBy ?? '');
      continue;
    }
    if (!use.doubtful.has(entry)) {
      given[spec.name] = value ?? '';
    }
    if (use.doubtful.has(entry) || value === undefined || issue?.severity === 'error') {
      vague.add(spec.name);
    }
  }
  for (const { entry } of subject.settings.filter(setting => !setting.isForCatalog)) {
    const name = findOption(entry.name.text.value)?.name ?? '';
    if (!Object.hasOwn(given, name)) {
      vague.add(name);
    }
  }
  return new PartialOptions(given, vague, isComplete);
}

/** Clusters often hold the account and its key in their own settings, out of a notebook's sight. */
function mayBeOnCluster({ missing = [] }: IOptionIssue): boolean {
  const isNeverThere = missing.includes(CONTAINER) || missing.includes(LINK);
  return (
    !isNeverThere && (missing.includes(ENDPOINT) || missing.includes('spark.cosmos.accountKey'))
  );
}

function findingFor(issue: IOptionIssue, use: ICosmosUse): IFinding {
  const { rule, severity, message, option } = issue;
  const entry = entryOf(use.entries, option);
  const isAboutAll = !entry || (rule === 'missing-option' && [ENDPOINT, LINK].includes(option));
  const isAboutValue = rule === 'per-partition-query' || rule === 'all-versions-start';
  const range = isAboutAll
    ? rangeHere(use.format)
    : rangeOfText(isAboutValue ? entry.value : entry.name);
  if (mayBeOnCluster(issue)) {
    return {
      ...range,
      rule,
      severity: 'warning',
      message: `${message} The job fails unless Spark was started with that among its settings.`
    };
  }
  const value = issue.fix && 'value' in issue.fix ? issue.fix.value : undefined;
  const fix =
    value === undefined
      ? undefined
      : fixOf(
          `Set ${option} to ${value}`,
          entry ? replaceHere(entry.value, value) : addCall(use, 'option', option, value)
        );
  return { ...range, rule, severity, message, fix };
}

export const combinationRule: Rule = subject =>
  subject.uses
    .filter(use => use.spelling !== 'retired')
    .flatMap(use => {
      const [context] = contextsOf(use, subject.target);
      const options = context && partialOptions(use, context, subject);
      if (!options) {
        return [];
      }
      return COMBINATION_RULES.flatMap(rule => {
        const issues = options.attempt(() => rule(options, context)) ?? [];
        // A map that several uses share may hold an option for the sake of another one.
        const isShared = ({ option }: IOptionIssue): boolean =>
          subject.options.some(
            ({ entry, contexts }) => entry === entryOf(use.entries, option) && contexts.length > 1
          );
        return issues
          .filter(issue => issue.rule !== 'option-without-effect' || !isShared(issue))
          .map(issue => findingFor(issue, use));
      });
    });
