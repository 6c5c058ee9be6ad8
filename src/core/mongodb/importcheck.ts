import { keyPathSegments, valueAt } from '../common/itemrules';
import { countOf } from '../common/text';
import { toBase64 } from '../files/bytes';
import type { IFileItem, IValueForms } from '../files/reading';
import { Refusals, type IImportNotes } from '../files/refusals';

const DECIMAL128_DIGITS = 34;

export const DOCUMENT_FORMS: IValueForms = {
  decimal: digits =>
    digits.replace(/\D/g, '').replace(/^0+|0+$/g, '').length > DECIMAL128_DIGITS
      ? digits
      : { $numberDecimal: digits },
  bytes: bytes => ({ $binary: { base64: toBase64(bytes), subType: '00' } }),
  notFinite: text => ({ $numberDouble: text }),
  instant: text => ({ $date: text })
};

/** Like `checkItems`, for MongoDB, whose `_id` can be of nearly any type, or be left to it. */
export async function checkDocuments(
  file: string,
  documents: AsyncIterable<IFileItem>,
  shardKey: string[],
  { idAdvice, onNote }: IImportNotes
): Promise<number> {
  const refusals = new Refusals(file);
  let unused = shardKey;
  let total = 0;
  let nameless = 0;
  for await (const entry of documents) {
    const id = entry.item._id ?? entry.item.id;
    const problem = entry.problem ?? (Array.isArray(id) ? 'its _id is an array' : undefined);
    if (problem) {
      refusals.add(entry, problem);
    }
    total++;
    nameless += id === undefined ? 1 : 0;
    unused = unused.filter(path => valueAt(entry.item, keyPathSegments(path)) === undefined);
  }
  refusals.throwIfAny('Nothing was written.');
  if (total === 0) {
    onNote(`warning: ${file} holds no documents.`);
  } else if (unused.length > 0) {
    onNote(`warning: No document has a value at ${unused.join()}, the shard key.`);
  }
  if (nameless > 0) {
    onNote(
      `warning: ${countOf(nameless, 'document')} with no _id or id will get an ObjectId, and be added again by another import. ${idAdvice}`
    );
  }
  return total;
}
