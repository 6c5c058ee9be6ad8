// Rules for Cassandra code that concern more than one option.
import { languageOf } from '../cells/magics';
import { entryOf, known, rangeOf, rangeOfText, type IEntry } from '../cells/model';
import { addAfter, removeCode, replaceEverywhere } from '../cells/rewrite';
import { sectionsOf, type ISection } from '../cells/sections';
import { listOf } from '../common/text';
import { connectorOptions, type IConnectorOption } from '../rules/connectoruse';
import { fixOf, type IFinding } from '../rules/finding';
import type { Rule } from '../rules/subject';
import { TARGETS } from '../targets';
import { COSMOS_PORT, isCosmosHost } from './address';
import { HELPER_PACKAGE, PREFIX } from './settings';

const HOST = `${PREFIX}connection.host`;
const PORT = `${PREFIX}connection.port`;
const BATCH_ROWS = `${PREFIX}output.batch.size.rows`;
const REQUIRED = [
  [PORT, String(COSMOS_PORT)],
  [`${PREFIX}connection.ssl.enabled`, 'true']
] as const;
const HELPER_IMPORT = new RegExp(
  String.raw`(?<=^[ \t]*)import +${HELPER_PACKAGE.replaceAll('.', '\\.')}\b(?:\.\{[^}]*\}|[\w.]*);?`,
  'gm'
);

/** The host may end in a port, and start with something that is not known. */
function namesCosmos({ name, value }: IEntry): boolean {
  return (
    name.text.value.toLowerCase() === HOST && isCosmosHost(value.text.value.replace(/:\d+$/, ''))
  );
}

function wrongValue(
  entry: IEntry,
  right: string,
  severity: IFinding['severity'],
  message: string
): IFinding[] {
  const value = known(entry.value)?.trim().toLowerCase() ?? right;
  const fix = fixOf(`Change to ${right}`, replaceEverywhere(entry.value, right));
  return value === right
    ? []
    : [{ ...rangeOfText(entry.value), rule: 'cassandra-account', severity, message, fix }];
}

function checkAccount(
  { entry, siblings, scope }: IConnectorOption,
  session: readonly IEntry[],
  isSure: boolean
): IFinding[] {
  const needed = REQUIRED.filter(
    ([name]) => name !== PORT || !/:\d+$/.test(entry.value.text.value)
  );
  const given = (name: string): IEntry | undefined =>
    entryOf(siblings, name) ?? entryOf(session, name);
  const findings = needed.flatMap(([name, right]) => {
    const other = given(name);
    return other
      ? wrongValue(other, right, 'error', `Cosmos DB answers only if ${name} is ${right}.`)
      : [];
  });
  const missing = needed.filter(([name]) => !given(name));
  if (missing.length === 0 || !isSure) {
    return findings;
  }
  const names = listOf(
    missing.map(([name, value]) => `${name} = ${value}`),
    'and'
  );
  return [
    ...findings,
    {
      ...rangeOfText(entry.value),
      rule: 'cassandra-account',
      severity: 'error',
      message: `Cosmos DB answers only on port ${COSMOS_PORT} and over TLS, so this cannot connect. Add ${names}.`,
      fix: fixOf(
        `Add ${names}`,
        addAfter(
          entry,
          missing.map(([name, value]) => [scope + name, value])
        )
      )
    }
  ];
}

export const cassandraAccountRule: Rule = subject => {
  const { reading } = subject;
  const options = connectorOptions(subject);
  const session = options
    .filter(({ use, scope }) => use.isSetting && scope === '')
    .map(({ entry }) => entry);
  const hosts = options.filter(({ entry }) => namesCosmos(entry));
  const isOpen = ({ entry }: IConnectorOption): boolean =>
    reading.hasUnseenSettings ||
    reading.uses.some(use => use.entries.includes(entry) && !use.isComplete);
  const batches = options.filter(
    ({ entry }) => hosts.length > 0 && entry.name.text.value === BATCH_ROWS
  );
  return [
    ...hosts.flatMap(host => checkAccount(host, session, !isOpen(host))),
    ...batches.flatMap(({ entry }) =>
      wrongValue(
        entry,
        '1',
        'warning',
        `On Cosmos DB keep ${BATCH_ROWS} at 1, or a batch spends its RU at once and is throttled.`
      )
    )
  ];
};

function checkHelperImports(section: ISection): IFinding[] {
  const code = { ...section.text, language: 'scala' } as const;
  const imports = languageOf(section) === 'scala' ? section.source.matchAll(HELPER_IMPORT) : [];
  return [...imports].map(({ 0: text, index: start }) => {
    const statement = { code, start, end: start + text.length };
    return {
      ...rangeOf(statement),
      rule: 'spark-2-only',
      severity: 'error',
      message: `${HELPER_PACKAGE} is the helper library for Spark 2. Spark 3 lacks it, and its connector needs none. Remove the import.`,
      fix: fixOf('Remove the import', removeCode(statement))
    };
  });
}

export const helperImportRule: Rule = ({ cells, target }) =>
  !TARGETS[target].isSpark2 && cells.some(({ source }) => source.includes(HELPER_PACKAGE))
    ? cells.flatMap(sectionsOf).flatMap(checkHelperImports)
    : [];
