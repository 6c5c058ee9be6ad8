// Checks the options of the Cassandra and MongoDB connectors, by asking each connector.
import { entryOf, known, rangeHere, rangeOfText } from '../cells/model';
import { removeEntry, renameEntry, replaceEverywhere } from '../cells/rewrite';
import { quoted } from '../common/text';
import type { IConnectorIssue } from './connector';
import { connectorOptions, type IConnectorOption } from './connectoruse';
import { fixOf, type IFinding, type IFix } from './finding';
import { VALUE_RULES } from './options';
import { checkPlaceholder, realValue } from './placeholders';
import { literalSecret } from './secrets';
import type { Rule } from './subject';

function fixFor(issue: IConnectorIssue, { entry, siblings }: IConnectorOption): IFix | undefined {
  const { fix } = issue;
  if (fix && 'value' in fix) {
    return fixOf(`Change to ${quoted(fix.value)}`, replaceEverywhere(entry.value, fix.value));
  }
  if (fix) {
    // A second entry of one name would override the first.
    const others = siblings.filter(other => other !== entry);
    return entryOf(others, fix.name)
      ? undefined
      : fixOf(`Change to ${fix.name}`, renameEntry(entry, fix.name));
  }
  return issue.isNeedless ? fixOf('Remove the option', removeEntry(entry)) : undefined;
}

function checkOption(option: IConnectorOption): IFinding | undefined {
  const { connector, entry, use } = option;
  const name = known(entry.name);
  const issue = name ? connector.check(name, realValue(entry), use) : undefined;
  return (
    issue && {
      ...rangeOfText(VALUE_RULES.includes(issue.rule) ? entry.value : entry.name),
      rule: issue.rule,
      severity: issue.severity,
      message: issue.message,
      fix: fixFor(issue, option)
    }
  );
}

export const connectorOptionRule: Rule = subject =>
  connectorOptions(subject).flatMap(option => {
    const { connector, entry } = option;
    const isSecret = connector.find(entry.name.text.value)?.secret ?? false;
    return [
      checkOption(option),
      isSecret ? literalSecret(entry, connector.api, subject.target) : undefined,
      checkPlaceholder(entry, isSecret)
    ].filter(finding => finding !== undefined);
  });

/** There is no fix, because emptying may be what was meant. */
export const connectorOverwriteRule: Rule = ({ reading, connectors }) =>
  reading.uses.flatMap(({ format, mode }) => {
    const message = connectors.ofFormat(known(format))?.overwriteWarning;
    return mode && message && known(mode)?.toLowerCase() === 'overwrite'
      ? { ...rangeHere(mode), rule: 'save-mode', severity: 'warning', message }
      : [];
  });
