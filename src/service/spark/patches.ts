import {
  parsePatchColumns,
  type IPatchColumn,
  type PatchOperation
} from '../../core/catalogue/patchcolumns';
import { GesturesError } from '../../core/common/errors';
import { keyColumns } from '../../core/common/itemrules';
import { parseJson, propertyOf, type IJsonObject, type JsonValue } from '../../core/common/json';
import { didYouMean, quoted } from '../../core/common/text';
import type { OptionSet } from '../../core/options/optionset';
import { ON_A_CLUSTER } from '../../core/spark/differences';
import type { PatchStep } from '../clients/client';
import { warning, type ISparkCall } from './call';

const PATCH = 'spark.cosmos.write.patch';
const MOST_STEPS = 10;

export function patchRules(options: OptionSet): IPatchColumn[] {
  const parsed = parsePatchColumns(options.get(`${PATCH}.columnConfigs`) ?? '');
  return Array.isArray(parsed) ? parsed : [];
}

/** Throws if an option's rules name a column that is not there. */
export function checkRules(
  option: string,
  rules: readonly { column: string }[],
  columns: readonly string[]
): void {
  for (const { column } of rules.filter(rule => !columns.includes(rule.column))) {
    throw new GesturesError(
      'invalid',
      `${option} names the column ${quoted(column)}, which the DataFrame does not have.${didYouMean(column, columns)}`
    );
  }
}

/** What to try when the account refuses a patch. It does not always say which step it was. */
export function patchAdvice(steps: readonly PatchStep[]): string[] {
  return [
    steps.some(({ op }) => op === 'replace') &&
      `The operation replace needs a property that the item has. To add it where it is missing, use ${PATCH}.defaultOperationType = set, or op(set) in a column's rule.`,
    steps.some(({ op }) => op === 'remove') &&
      `The operation remove needs a property that the item has. To skip the items that lack it, test it with IS_DEFINED in ${PATCH}.filter.`,
    steps.some(({ op, path }) => op !== 'remove' && path.lastIndexOf('/') > 0) &&
      'A nested path needs its parent. The strategy ItemBulkUpdate makes parents that are missing.'
  ].filter(advice => advice !== false);
}

/**
 * Returns a function that gives the steps of a row's patch, or why it has none.
 *
 * The id and the key's columns say which item to patch, so only a rule of their own patches them.
 */
export function patcher(
  columns: readonly string[],
  { options, warnings }: ISparkCall,
  keyPaths: readonly string[]
): (row: IJsonObject) => PatchStep[] | string {
  const rules = patchRules(options);
  const needValues = rules.filter(({ operation }) => !['remove', 'none'].includes(operation));
  checkRules(`${PATCH}.columnConfigs`, needValues, columns);
  const operation = options.get(`${PATCH}.defaultOperationType`) as PatchOperation;
  const settled = ['id', ...keyColumns(keyPaths), ...rules.map(({ column }) => column)];
  const defaults = columns
    .filter(column => !settled.includes(column))
    .map((column): IPatchColumn => ({ column, operation, rawJson: false }));
  const active = [...rules, ...defaults].filter(rule => rule.operation !== 'none');
  if (active.length === 0 || active.length > MOST_STEPS) {
    const advice =
      active.length === 0
        ? 'Select the id, the partition key and the columns to change.'
        : "The strategy ItemBulkUpdate sets any number of columns, and keeps an item's other properties.";
    throw new GesturesError(
      'invalid',
      `A patch changes 1 to ${MOST_STEPS} properties, and this one would change ${active.length}. ${advice}`
    );
  }
  const increments = active.filter(rule => rule.operation === 'increment');
  const warnOfSkip = (what: string, advice: string): void => {
    const message = `${what} is skipped. ${ON_A_CLUSTER} fails instead: ${advice}.`;
    if (!warnings.some(({ topic }) => topic === message)) {
      warnings.push(warning(message));
    }
  };
  return row => {
    const steps = active.flatMap(rule => stepOf(rule, propertyOf(row, rule.column)) ?? []);
    const byNull = increments.find(({ column }) => propertyOf(row, column) === null);
    if (byNull) {
      warnOfSkip(`An increment of ${quoted(byNull.column)} by null`, 'fill the nulls with 0');
    } else if (steps.length === 0) {
      warnOfSkip('A row with no value to patch', 'filter such rows out');
    }
    return steps.find(step => typeof step === 'string') ?? (steps as PatchStep[]);
  };
}

function stepOf(
  { column, path: given, operation, rawJson }: IPatchColumn,
  value: JsonValue | undefined
): PatchStep | string | undefined {
  const path = given ?? `/${column.replaceAll('~', '~0').replaceAll('/', '~1')}`;
  if (operation === 'remove') {
    return { op: 'remove', path };
  }
  if (
    operation === 'none' ||
    value === undefined ||
    (operation === 'increment' && value === null)
  ) {
    return undefined;
  }
  const op = operation === 'increment' ? 'incr' : operation;
  try {
    return { op, path, value: rawJson && typeof value === 'string' ? parseJson(value) : value };
  } catch {
    return `its column ${quoted(column)} is not JSON`;
  }
}
