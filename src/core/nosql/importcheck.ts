import {
  MAX_ITEM_BYTES,
  depthProblem,
  idProblem,
  keyPathSegments,
  keyProblem,
  utf8Length,
  valueAt
} from '../common/itemrules';
import { stringifyJson } from '../common/json';
import { toBase64 } from '../files/bytes';
import type { IFileItem, IValueForms } from '../files/reading';
import { Refusals, type IImportNotes } from '../files/refusals';

export const ITEM_FORMS: IValueForms = {
  decimal: (digits, fitsDouble) => (fitsDouble ? Number(digits) : digits),
  bytes: toBase64,
  notFinite: text => text
};

/** Throw unless every item can be stored, and return how many there are. */
export async function checkItems(
  file: string,
  items: AsyncIterable<IFileItem>,
  keyPaths: string[],
  { idAdvice, onNote }: IImportNotes
): Promise<number> {
  const refusals = new Refusals(file);
  const paths = keyPaths.map(keyPathSegments);
  let unused = keyPaths;
  let total = 0;
  let lacksIds = false;
  for await (const entry of items) {
    total++;
    const key = paths.map(segments => valueAt(entry.item, segments));
    const idFault = entry.problem ?? idProblem(entry.item.id);
    const problem =
      idFault ?? keyProblem(keyPaths, key) ?? depthProblem(entry.item) ?? sizeProblem(entry);
    lacksIds ||= idFault !== undefined;
    if (problem) {
      refusals.add(entry, problem);
    }
    unused = unused.filter(path => key[keyPaths.indexOf(path)] === undefined);
  }
  refusals.throwIfAny(`Nothing was written.${lacksIds ? ` ${idAdvice}` : ''}`);
  if (total === 0) {
    onNote(`warning: ${file} holds no items.`);
  } else if (unused.length > 0) {
    onNote(`warning: No item has a value at ${unused.join(' or ')}, of the partition key.`);
  }
  return total;
}

function sizeProblem({ item, length }: IFileItem): string | undefined {
  // No UTF-16 unit takes more than three bytes, so short items need no count.
  return length * 3 > MAX_ITEM_BYTES && utf8Length(stringifyJson(item)) > MAX_ITEM_BYTES
    ? 'it is larger than 2 MB'
    : undefined;
}
