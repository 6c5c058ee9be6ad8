import { keyColumns } from '../common/itemrules';
import { quoted } from '../common/text';
import { toHex } from '../files/bytes';
import type { IFileItem, IValueForms } from '../files/reading';
import { Refusals, type IImportNotes } from '../files/refusals';
import type { CqlColumn } from './cql';

const NOT_TEXT = /^(?:(?:tiny|small|big|var)?int|float|double|decimal|boolean)$/;

export const ROW_FORMS: IValueForms = {
  decimal: digits => digits,
  bytes: bytes => `0x${toHex(bytes)}`,
  notFinite: text => text,
  instant: text => text
};

/** Cassandra reads a value of any type from text, but refuses a number for a text column. */
export function isTextColumn(table: readonly CqlColumn[], header: string): boolean {
  const named = (wanted: string) => table.find(({ name }) => name === wanted);
  return !NOT_TEXT.test((named(header) ?? named(header.toLowerCase()))?.type ?? '');
}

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
