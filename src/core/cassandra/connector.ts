import type { IOptionSpec } from '../catalogue/spec';
import { nearest, quoted } from '../common/text';
import { checkValue } from '../options/values';
import type { IConnector, IConnectorIssue, IConnectorUse } from '../rules/connector';
import { TARGETS } from '../targets';
import { CASSANDRA_GROUPS, nameOn } from './catalogue';
import { FORMAT, HELPER_PACKAGE, PREFIX, clusterName } from './settings';

type Issue = Omit<IConnectorIssue, 'option'> | undefined;

const ROWS = CASSANDRA_GROUPS.flatMap(({ options }) => options);
const byLowerCaseName = new Map(ROWS.map(spec => [spec.name.toLowerCase(), spec]));

/** Connector 3 still takes the other old names, with a warning. */
const WITHOUT_ALIAS = nameOn('connection.remoteConnectionsPerExecutor', true);
/** What Spark reads itself, and the connector's options that name a column. */
const OTHER_OPTIONS = /^(?:checkpointLocation|queryName|path|(?:ttl|writetime)\..+)$/i;

function find(name: string): IOptionSpec | undefined {
  return byLowerCaseName.get(name.toLowerCase());
}

function offered({ target, isSetting, direction }: IConnectorUse): IOptionSpec[] {
  return ROWS.filter(
    ({ name, targets, operations }) =>
      targets.includes(target) &&
      (!isSetting || name.startsWith(PREFIX)) &&
      (!direction || operations.includes(direction))
  );
}

function checkUnknown(name: string, use: IConnectorUse): Issue {
  // Without the prefix, which would make all names look alike.
  const names = new Map(
    offered({ ...use, direction: undefined }).map(spec => [
      spec.name.replace(PREFIX, ''),
      spec.name
    ])
  );
  const guess = names.get(nearest(name.replace(/^spark\.\w+\./i, ''), names.keys()) ?? '');
  const effect = use.isSetting ? 'and the connector may refuse to start' : 'so it is ignored';
  return {
    rule: 'unknown-option',
    severity: guess || name.startsWith(PREFIX) ? 'error' : 'warning',
    message: `${quoted(name)} is not an option of the Cassandra connector, ${effect}.${guess ? ` Did you mean ${guess}?` : ''}`,
    fix: guess ? { name: guess } : undefined
  };
}

function checkVersion(
  { name, targets, replacedBy }: IOptionSpec,
  { target }: IConnectorUse
): Issue {
  if (targets.includes(target)) {
    return undefined;
  }
  const isAlias = !TARGETS[target].isSpark2 && name !== WITHOUT_ALIAS;
  const fault = isAlias
    ? 'is the name on Spark 2, which the connector for Spark 3 takes with a warning'
    : `does not exist in the connector for Spark ${TARGETS[target].isSpark2 ? 2 : 3}`;
  return {
    rule: 'option-of-another-target',
    severity: isAlias ? 'warning' : 'error',
    message: `${name} ${fault}. ${replacedBy ? `Use ${replacedBy}.` : 'Remove it.'}`,
    fix: replacedBy ? { name: replacedBy } : undefined,
    isNeedless: !replacedBy
  };
}

function checkGiven(spec: IOptionSpec, value: string, { target }: IConnectorUse): Issue {
  const { name } = spec;
  if (
    name === `${PREFIX}connection.factory` &&
    value.includes(HELPER_PACKAGE) &&
    !TARGETS[target].isSpark2
  ) {
    const message =
      'CosmosDbConnectionFactory is for Spark 2 only. Spark 3 cannot load it, and its connector needs none. Remove it.';
    return { rule: 'spark-2-only', severity: 'error', message, isNeedless: true };
  }
  if (name === `${PREFIX}query.retry.count` && value.trim() === '-1') {
    const message = `With ${name} = -1, a job that is short of RU never ends. Give it a limit.`;
    return { rule: 'endless-retry', severity: 'warning', message, fix: { value: '10' } };
  }
  const isRowCount = name === `${PREFIX}output.batch.size.rows` && value !== 'auto';
  const problem = name.startsWith(`${PREFIX}auth.`)
    ? undefined
    : checkValue(isRowCount ? { ...spec, type: 'integer', min: 1 } : spec, value);
  return (
    problem && {
      rule: problem.rule,
      severity: 'error',
      message: `${name} ${problem.message}.`,
      fix: problem.replacement ? { value: problem.replacement } : undefined
    }
  );
}

function checkPlace(
  spec: IOptionSpec,
  name: string,
  { isSetting, direction }: IConnectorUse
): Issue {
  // A reader's or a writer's options take any letter case.
  if (isSetting && name !== spec.name) {
    const message = `${name} is spelt ${spec.name}. The connector takes a setting in no other letter case.`;
    return { rule: 'option-case', severity: 'error', message, fix: { name: spec.name } };
  }
  const message = `${spec.name} has no effect on a ${direction ?? ''}.`;
  return direction && !spec.operations.includes(direction)
    ? { rule: 'option-without-effect', severity: 'warning', message }
    : undefined;
}

export const cassandraConnector: IConnector = {
  api: 'cassandra',
  title: 'the Cassandra connector',
  formats: [FORMAT],
  formatHelp: 'Reads or writes a table of the Cassandra API.',
  prefix: PREFIX,
  groups: CASSANDRA_GROUPS,
  overwriteWarning:
    'The save mode overwrite empties the table before it writes, and fails without confirm.truncate. Append replaces only the rows whose key it has.',
  linkOptions: link => [
    ['cluster', clusterName(link)],
    ['keyspace', link.database]
  ],
  find,
  offered,
  check(option, value, use) {
    const spec = find(option);
    const issue = spec
      ? (checkVersion(spec, use) ??
        (value === undefined ? undefined : checkGiven(spec, value, use)) ??
        checkPlace(spec, option, use))
      : OTHER_OPTIONS.test(option)
        ? undefined
        : checkUnknown(option, use);
    return issue && { ...issue, option };
  }
};
