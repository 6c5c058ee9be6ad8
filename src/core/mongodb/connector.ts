// What the checks, completion and the form know of MongoDB's Spark connector.
import type { Severity } from '../catalogue/spec';
import { nearest, quoted } from '../common/text';
import { isSparkOption } from '../options/names';
import { checkValue } from '../options/values';
import type { IConnector, IConnectorIssue, IConnectorUse } from '../rules/connector';
import { TARGETS, type TargetId } from '../targets';
import { FORMAT } from './api';
import { MONGO_GROUPS, MONGO_OPTIONS, RETIRED_OPTIONS, URI, type IMongoOption } from './catalogue';
import { checkMongoValue } from './values';

export const OLD_FORMATS = [
  'mongo',
  'com.mongodb.spark.sql',
  'com.mongodb.spark.sql.defaultsource'
];

/** Our own format for SQL on this machine, which hands a query to the connector. */
export const LINKED_FORMAT = 'cosmosgestures.mongodb';

const PREFIX = 'spark.mongodb.';
const NAME_PARTS = /^(spark\.mongodb\.)?(?:(read|write|input|output)\.)?(.*)$/is;
/** A setting of the JVM, and none of a read or write. */
const KEEP_ALIVE = 'keep_alive_ms';

type Issue = Omit<IConnectorIssue, 'option'> | undefined;

/** On this machine the connector is version 10. A cluster may have been given 3. */
export function severityOfOldNames(target: TargetId): Severity {
  return TARGETS[target].isLocal || TARGETS[target].isSpark2 ? 'error' : 'warning';
}

function parse(name: string) {
  const [, prefix, side = '', bare = ''] = NAME_PARTS.exec(name) ?? [];
  const isNamed = (candidate?: string): boolean => candidate?.toLowerCase() === bare.toLowerCase();
  const direction = /read|input/i.test(side) ? 'read' : side ? 'write' : undefined;
  const spec = MONGO_OPTIONS.find(option => isNamed(option.name) || isNamed(option.oldName));
  return { hasPrefix: prefix !== undefined, direction, bare, spec, isNamed } as const;
}

/** An option's name on a target, as a setting if it is given a direction. */
function spell(bare: string, target: TargetId, direction?: 'read' | 'write'): string {
  const old = direction === 'read' ? 'input' : 'output';
  return direction ? `${PREFIX}${TARGETS[target].isSpark2 ? old : direction}.${bare}` : bare;
}

export function nameOn({ name, oldName = name }: IMongoOption, target: TargetId): string {
  return TARGETS[target].isSpark2 ? oldName : name;
}

function offered({ target, isSetting, direction }: IConnectorUse): IMongoOption[] {
  return MONGO_OPTIONS.filter(spec => spec.targets.includes(target)).flatMap(spec => {
    const sides = (['read', 'write'] as const).filter(
      side => spec.operations.includes(side) && (direction ?? side) === side
    );
    const names = sides.map(side =>
      spell(nameOn(spec, target), target, isSetting ? side : undefined)
    );
    return [...new Set(names)].map(name => ({ ...spec, name }));
  });
}

function checkUnknown(name: string, use: IConnectorUse): Issue {
  const { hasPrefix, bare, isNamed } = parse(name);
  const [, advice] = Object.entries(RETIRED_OPTIONS).find(([old]) => isNamed(old)) ?? [];
  if (isSparkOption(name) || bare === KEEP_ALIVE || (advice && TARGETS[use.target].isSpark2)) {
    return undefined;
  }
  if (advice) {
    const message = `${name} went with the connector's version 3, and version 10 ignores it. ${advice}`;
    return { rule: 'option-of-another-target', severity: severityOfOldNames(use.target), message };
  }
  const names = offered({ ...use, isSetting: hasPrefix }).map(spec => spec.name);
  const guess = nearest(name, names);
  return {
    rule: 'unknown-option',
    severity: guess ? 'error' : 'warning',
    message: `${quoted(name)} is not an option of the MongoDB connector, so it is ignored.${guess ? ` Did you mean ${guess}?` : ''}`,
    fix: guess ? { name: guess } : undefined
  };
}

function checkName(name: string, spec: IMongoOption, { target }: IConnectorUse): Issue {
  const rule = 'option-of-another-target';
  const severity = severityOfOldNames(target);
  if (!spec.targets.includes(target)) {
    return {
      rule,
      severity,
      message: `${name} came with the connector's version 10, which Spark 2 cannot load.`
    };
  }
  const { hasPrefix, direction } = parse(name);
  const bare = spell(nameOn(spec, target), target, direction);
  const right =
    hasPrefix && !direction ? `${PREFIX}${bare}` : hasPrefix ? bare : bare.replace(PREFIX, '');
  const message = TARGETS[target].isSpark2
    ? `${name} is a name of the connector's version 10, which Spark 2 cannot load. Use ${right}.`
    : `${name} is a name of the connector's version 3, and version 10 ignores it. Use ${right}.`;
  return right.toLowerCase() === name.toLowerCase()
    ? undefined
    : { rule, severity, message, fix: { name: right } };
}

function checkUse(name: string, spec: IMongoOption, use: IConnectorUse): Issue {
  const direction = use.direction ?? parse(name).direction;
  return direction && !spec.operations.includes(direction)
    ? {
        rule: 'option-without-effect',
        severity: 'warning',
        message: `${name} has no effect on a ${direction}.`
      }
    : undefined;
}

function checkGiven(
  name: string,
  spec: IMongoOption,
  value: string,
  { target }: IConnectorUse
): Issue {
  const problem = checkValue(spec, value);
  if (problem) {
    const { rule, message, replacement } = problem;
    const fix = replacement === undefined ? undefined : { value: replacement };
    return { rule, severity: 'error', message: `${name} ${message}.`, fix };
  }
  if (TARGETS[target].isLocal && spec.local && value.toLowerCase() !== spec.default) {
    const message = `The connector on this machine is older than ${name}, and would drop the collection all the same.`;
    return { rule: 'unsupported-locally', severity: 'error', message };
  }
  return checkMongoValue(spec.name, value, {
    isOld: TARGETS[target].isSpark2,
    severity: severityOfOldNames(target)
  });
}

export const mongoConnector: IConnector = {
  api: 'mongodb',
  title: "MongoDB's connector",
  formats: [FORMAT, 'com.mongodb.spark.sql.connector.mongotableprovider', ...OLD_FORMATS],
  formatHelp: 'Reads or writes a MongoDB collection.',
  prefix: PREFIX,
  groups: MONGO_GROUPS,
  overwriteWarning:
    'The save mode overwrite drops the collection, with its indexes and shard key. Append replaces the documents that match a row, and keeps the rest.',
  secret: "account's connection string",
  linked: { format: LINKED_FORMAT, container: 'collection' },
  linkOptions: ({ database }, secret) => [
    [URI, secret],
    ['database', database]
  ],
  find: name => parse(name).spec,
  offered,
  check(option, value, use) {
    const { spec } = parse(option);
    const issue = spec
      ? (checkName(option, spec, use) ??
        checkUse(option, spec, use) ??
        (value === undefined ? undefined : checkGiven(option, spec, value, use)))
      : checkUnknown(option, use);
    return issue && { ...issue, option };
  }
};
