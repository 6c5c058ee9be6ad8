// What a write needs of its DataFrame's columns.
import { keyColumns } from '../common/itemrules';
import { listOf, quoted } from '../common/text';
import type { IColumnProblem } from '../gestures/generator';
import type { IGestureRequest } from '../gestures/request';
import { OptionSet } from '../options/optionset';
import { RAW_COLUMNS } from '../spark/infer';

/** The column to cast to `id`, unless the DataFrame is known to have a string `id` already. */
export function idSource({ columns, idColumn = 'id' }: IGestureRequest): string | undefined {
  const isReady = idColumn === 'id' && columns?.some(c => c.name === 'id' && c.type === 'string');
  return isReady ? undefined : idColumn;
}

/** The key columns that the DataFrame must bring, beside `id`. */
export function neededKeyColumns({ container }: IGestureRequest): string[] {
  return keyColumns(container.partitionKey ?? []).filter(name => name !== 'id');
}

/** What stands in the way of writing the request's columns, where they are known. */
export function checkWriteColumns(request: IGestureRequest): IColumnProblem[] {
  const { columns, idColumn = 'id', dataFrame = 'The DataFrame' } = request;
  if (!columns) {
    return [];
  }
  const lacks = (name: string): boolean => !columns.some(column => column.name === name);
  const problems: IColumnProblem[] = [];
  if (lacks(idColumn)) {
    const message = `${dataFrame} has no column ${quoted(idColumn)}. Choose the column that becomes each item's id.`;
    problems.push({ about: 'id', severity: 'error', message });
  }
  const missing = neededKeyColumns(request).filter(lacks).map(quoted);
  // Raw JSON brings its own key.
  if (missing.length > 0 && RAW_COLUMNS.every(lacks)) {
    const strategy = new OptionSet(request.options ?? {}).get('spark.cosmos.write.strategy') ?? '';
    const needsKey = findsExistingItems(strategy);
    const effect = needsKey ? `${strategy} cannot find the items` : 'the items will have none';
    problems.push({
      about: 'partition-key',
      severity: needsKey ? 'error' : 'warning',
      message: `${dataFrame} has no column ${listOf(missing, 'or')} for the partition key, so ${effect}.`
    });
  }
  return problems;
}

/** Whether a write strategy acts on items that exist, and so needs their whole identity. */
export function findsExistingItems(strategy: string): boolean {
  return /^Item(Delete|Patch|BulkUpdate)/.test(strategy);
}
