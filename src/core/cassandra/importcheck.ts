import { keyColumns } from '../common/itemrules';
import { quoted } from '../common/text';
import type { IFileItem } from '../files/readitems';
import { Refusals, type IImportNotes } from '../files/refusals';

/** Like `checkItems`, for Cassandra, whose rows need no id but the whole partition key. */
export async function checkRows(
  file: string,
  rows: AsyncIterable<IFileItem>,
  partitionKey: string[],
  { onNote }: IImportNotes
): Promise<number> {
  const refusals = new Refusals(file);
  const keys = keyColumns(partitionKey);
  let total = 0;
  for await (const entry of rows) {
    const missing = keys.find(name => (entry.item[name] ?? null) === null);
    const problem = entry.problem ?? (missing && `it has no ${quoted(missing)}`);
    if (problem) {
      refusals.add(entry, problem);
    }
    total++;
  }
  refusals.throwIfAny('Nothing was written.');
  if (total === 0) {
    onNote(`warning: ${file} holds no rows.`);
  }
  return total;
}
