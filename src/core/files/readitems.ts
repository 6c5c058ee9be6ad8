import { GesturesError } from '../common/errors';
import { isJsonObject, type IJsonObject } from '../common/json';
import { parseObject } from './jsonobject';
import { JsonSplitter, SplitError, type IObjectText } from './jsonsplitter';
import { readText, type ISourceFile } from './text';

/** Far above any item, however widely it is indented. */
const MAX_OBJECT_LENGTH = 16 * 1024 * 1024;
const TOO_LARGE = 'the object that starts here is far above 2 MB, or is never closed';

export interface IFileItem {
  readonly item: IJsonObject;
  readonly line: number;
  /** About how many characters it takes. */
  readonly length: number;
  /** Why it is refused, where that is known before it is checked. */
  readonly problem?: string;
}

/** The items of a JSON array, JSON Lines or a `{"Documents": […]}` export, as the file streams. */
export async function* readItems(file: ISourceFile): AsyncGenerator<IFileItem> {
  const splitter = new JsonSplitter();
  try {
    for await (const piece of readText(file)) {
      for (const object of splitter.push(piece)) {
        yield* itemsOf(object);
      }
      if (splitter.pending.length > MAX_OBJECT_LENGTH) {
        throw new SplitError(splitter.pending.line, TOO_LARGE);
      }
    }
    splitter.finish();
  } catch (error) {
    throw error instanceof SplitError
      ? new GesturesError('invalid', `${file.name}, line ${error.line}: ${error.message}.`)
      : error;
  }
}

function itemsOf({ text, line }: IObjectText): IFileItem[] {
  const item = parseObject(text, line);
  const { id, Documents: documents } = item;
  return id === undefined && Array.isArray(documents) && documents.every(isJsonObject)
    ? documents.map(inner => ({ item: inner, line, length: text.length / documents.length }))
    : [{ item, line, length: text.length }];
}
