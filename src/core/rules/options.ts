// Each option by itself: its name, its value, and whether it belongs where it stands.
import { findOption } from '../catalogue';
import type { IOptionIssue } from '../catalogue/spec';
import { entryOf, known, rangeOfText, type IEntry } from '../cells/model';
import {
  removeEntry,
  renameEntry,
  replaceEverywhere,
  replaceHere,
  replacePart,
  together,
  type Change
} from '../cells/rewrite';
import { quoted } from '../common/text';
import { isNeedlessOn, translateOption, type ITranslation } from '../options/dialects';
import { checkOption } from '../options/validate';
import { TARGETS, type TargetId } from '../targets';
import { fixOf, type IFinding, type IFix } from './finding';
import { realValue } from './placeholders';
import type { IOptionUse, Rule } from './subject';

export const VALUE_RULES = ['invalid-value', 'value-case', 'value-out-of-range'];

export function applyTranslation(entry: IEntry, { name, value }: ITranslation): Change {
  return together(
    renameEntry(entry, name),
    value === undefined ? [] : replaceHere(entry.value, value)
  );
}

function fixFor(
  { rule, fix, part }: IOptionIssue,
  { entry, siblings }: IOptionUse,
  target: TargetId
): IFix | undefined {
  // A second entry of one name would override the first.
  const isFree = (name: string): boolean =>
    !entryOf(
      siblings.filter(other => other !== entry),
      name
    );
  if (fix && 'value' in fix) {
    const change = part
      ? replacePart(entry.value, part, fix.value)
      : replaceEverywhere(entry.value, fix.value);
    return fixOf(`Change to ${quoted(fix.value)}`, change);
  }
  if (fix) {
    return rule === 'option-case' || isFree(fix.name)
      ? fixOf(`Change to ${fix.name}`, renameEntry(entry, fix.name))
      : undefined;
  }
  if (rule !== 'option-of-another-target') {
    return undefined;
  }
  const [name, value] = [entry.name.text.value, known(entry.value)];
  const translation = translateOption(name, value, target);
  if (translation && isFree(translation.name)) {
    const title = `Use ${translation.name}${translation.value ? ` = ${translation.value}` : ''}`;
    return fixOf(title, applyTranslation(entry, translation));
  }
  return isNeedlessOn(name, value, target)
    ? fixOf('Remove the option', removeEntry(entry))
    : undefined;
}

function checkEntry(option: IOptionUse, target: TargetId): IFinding | undefined {
  const { entry, contexts, isCertain } = option;
  const name = known(entry.name);
  if (name === undefined || name === '') {
    return undefined;
  }
  const issues = contexts.map(context => checkOption(name, realValue(entry), context));
  // Options that reads and writes share need to suit only one of them.
  const isIdle = (issue: IOptionIssue | undefined): boolean =>
    issue?.rule === 'option-without-effect';
  const issue = issues.every(isIdle) ? issues[0] : issues.find(found => !isIdle(found));
  if (!issue) {
    return undefined;
  }
  return {
    ...(VALUE_RULES.includes(issue.rule)
      ? rangeOfText(entry.value, issue.part)
      : rangeOfText(entry.name)),
    rule: issue.rule,
    severity: isCertain ? issue.severity : 'warning',
    message: issue.message,
    fix: fixFor(issue, option, target)
  };
}

export const optionRule: Rule = ({ options, target }) =>
  options.flatMap(option => checkEntry(option, target) ?? []);

export const lateSettingRule: Rule = ({ settings, uses, target }) =>
  settings.flatMap(({ entry, isLate, isForCatalog }) => {
    const spec = findOption(entry.name.text.value);
    // What Synapse's build does with them is not published.
    const isIgnored = TARGETS[target].isLocal || TARGETS[target].dialect === 'connector';
    // Notebooks also keep values in the session, and pass them on as options themselves.
    const isReliedOn = uses.some(
      use => use.isComplete && !entryOf(use.entries, entry.name.text.value)
    );
    if (!spec || !isLate || isForCatalog || !isIgnored || !isReliedOn) {
      return [];
    }
    const message = `The connector does not see ${spec.name} when it is set on a running session. Give it as an option, or set it before Spark starts.`;
    return { ...rangeOfText(entry.name), rule: 'late-setting', severity: 'warning', message };
  });
