// The values that the connector takes, but Cosmos DB or another of its versions does not.
import type { IOptionIssue, Severity } from '../catalogue/spec';
import { nearest, quoted } from '../common/text';
import { OLD_PARTITIONERS, PARTITIONER_PACKAGE, SINGLE_PARTITION, URI } from './catalogue';

export const COSMOS_HOST = /\.(?:mongo\.cosmos|documents)\.azure\.\w+\b/i;
export const PARTITIONER_ADVICE =
  'runs $collStats, which Cosmos DB does not support. SinglePartitionPartitioner and PaginateIntoPartitionsPartitioner do without it.';

const CLASSES = [...new Set(Object.values(OLD_PARTITIONERS)), 'AutoBucketPartitioner'];
const NEEDS_STATISTICS = /\.(?:AutoBucket|Sample|PaginateBySize)Partitioner$/;

type Issue = Omit<IOptionIssue, 'option'> | undefined;

/** @param version Whether the connector is version 2, and how grave another version's name is. */
export function checkMongoValue(
  name: string,
  value: string,
  version: { isOld: boolean; severity: Severity }
): Issue {
  if (name === URI) {
    return checkUri(value);
  }
  if (name === 'aggregation.pipeline' && !/^\s*(?:\[.*\]|\{.*\})\s*$/s.test(value)) {
    const message = `${name} must be stages in JSON, such as [{"$match": {"qty": 5}}].`;
    return { rule: 'invalid-value', severity: 'error', message };
  }
  return name === 'partitioner' && !version.isOld
    ? checkPartitioner(value, version.severity)
    : undefined;
}

/** No message repeats the value. */
function checkUri(value: string): Issue {
  if (!/^mongodb(?:\+srv)?:\/\/|^\{\{secrets\//.test(value)) {
    const message = 'The connection string must start with mongodb:// or mongodb+srv://.';
    return { rule: 'invalid-value', severity: 'error', message };
  }
  const message =
    'The connection string lacks retrywrites=false, and Cosmos DB refuses retryable writes unless they were enabled.';
  return COSMOS_HOST.test(value) && !/[?&]retrywrites=/i.test(value)
    ? { rule: 'missing-option', severity: 'warning', message }
    : undefined;
}

function checkPartitioner(value: string, severity: Severity): Issue {
  const rule = 'invalid-value';
  const short = value.replace(/^.*\./, '');
  if (Object.hasOwn(OLD_PARTITIONERS, short)) {
    const right = `${PARTITIONER_PACKAGE}.${OLD_PARTITIONERS[short] ?? ''}`;
    const message = `${short} is a partitioner of the connector's version 3. In version 10 it is ${right}.`;
    return { rule, severity, message, fix: { value: right } };
  }
  const isOwnClass = short !== value && !value.startsWith('com.mongodb.');
  if (!isOwnClass && !CLASSES.some(name => value === `${PARTITIONER_PACKAGE}.${name}`)) {
    const guess = nearest(short, CLASSES);
    const right = guess ? `${PARTITIONER_PACKAGE}.${guess}` : SINGLE_PARTITION;
    const message = `partitioner must be the full name of a class, such as ${right}, not ${quoted(value)}.`;
    return { rule, severity: 'error', message, fix: guess ? { value: right } : undefined };
  }
  return !isOwnClass && NEEDS_STATISTICS.test(value)
    ? { rule, severity: 'warning', message: `${short} ${PARTITIONER_ADVICE}` }
    : undefined;
}
