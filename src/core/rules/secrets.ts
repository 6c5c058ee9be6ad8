import { findOption } from '../catalogue';
import { ENDPOINT } from '../catalogue/account';
import { entryOf, rangeOfText, type IEntry } from '../cells/model';
import { addImport, replaceEverywhere, together } from '../cells/rewrite';
import { secretOn } from '../gestures/secretstores';
import { modernName } from '../options/dialects';
import type { TargetId } from '../targets';
import { fixOf, type IFinding } from './finding';
import { realValue } from './placeholders';
import type { Rule } from './subject';

/** Where a secret stands in a cluster's settings, and Databricks fills it in. */
const SECRET_REFERENCE = /^\{\{secrets\/.*\}\}$/;

/** The name to keep a secret under: its account's, and its option's unless it is the key. */
function secretName(option: string, siblings: readonly IEntry[]): string {
  const endpoint = entryOf(siblings, ENDPOINT)?.value.text.value ?? '';
  const account = /^https?:\/\/([a-z][a-z\d-]*)[.:/]/i.exec(endpoint)?.[1] ?? 'account';
  return option === 'spark.cosmos.accountKey'
    ? account
    : [account, ...option.split('.').slice(-2)].join('-');
}

function checkSecret(
  entry: IEntry,
  siblings: readonly IEntry[],
  target: TargetId
): IFinding | undefined {
  const written = entry.name.text.value;
  const spec = findOption(modernName(written) ?? written);
  return spec?.secret ? literalSecret(entry, secretName(spec.name, siblings), target) : undefined;
}

/** The finding for a secret option whose value is written out. The fix keeps it under `name`. */
export function literalSecret(entry: IEntry, name: string, target: TargetId): IFinding | undefined {
  const written = entry.name.text.value;
  const value = realValue(entry)?.trim() ?? '';
  if (value === '' || SECRET_REFERENCE.test(value)) {
    return undefined;
  }
  const finding = {
    ...rangeOfText(entry.value),
    rule: 'literal-secret',
    severity: 'warning'
  } as const;
  const warning = `${written} is written out, so whoever can read this file or its history has the secret.`;
  const { code } = entry.value.literal ?? entry.value;
  if (code.language !== 'python' && code.language !== 'scala') {
    return {
      ...finding,
      message: `${warning} Set it from Python or Scala, which can read a secret store.`
    };
  }
  const { code: source, imports } = secretOn({ target, link: { name } }, code.language);
  const edits = together(
    addImport(code, imports),
    replaceEverywhere(entry.value, { code: source })
  );
  return {
    ...finding,
    message: `${warning} Store it, and read it with ${source}.`,
    fix: fixOf('Read it from the secret store', edits)
  };
}

export const secretRule: Rule = ({ options, uses, target }) => [
  ...options.flatMap(({ entry, siblings }) => checkSecret(entry, siblings, target) ?? []),
  ...uses
    .filter(use => use.spelling === 'retired')
    .flatMap(({ entries }) => entries.flatMap(entry => checkSecret(entry, entries, target) ?? []))
];
