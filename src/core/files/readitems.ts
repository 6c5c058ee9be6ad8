import { GesturesError } from '../common/errors';
import { isJsonObject } from '../common/json';
import { listOf, quoted } from '../common/text';
import { parseObject } from './jsonobject';
import { JsonSplitter, SplitError, type IObjectText } from './jsonsplitter';
import type { IFileItem, IReadOptions } from './reading';
import { countLineEnds, type TextSource } from './text';
import { arrayPlaces, itemArrays } from './wrapper';

/** Far above any item, however widely it is indented. */
const MAX_OBJECT_LENGTH = 16 * 1024 * 1024;
const TOO_LARGE = 'the object that starts here is far above 2 MB, or is never closed';
const AS_ONE_ITEM = 'To import the whole object as one item, put it between [ and ]';

type Options = Pick<IReadOptions, 'idNames' | 'onNote'>;

/** The items of a JSON array, JSON Lines or an object that wraps an array, as the file streams. */
export async function* readItems(file: TextSource, options: Options): AsyncGenerator<IFileItem> {
  const splitter = new JsonSplitter();
  // An object may be a wrapper only if it is the whole file, so the first waits for a second.
  let first: IObjectText | undefined;
  let count = 0;
  function* take(piece: string): Generator<IFileItem> {
    for (const object of splitter.push(piece)) {
      if (count++ === 0 && splitter.isAtTop) {
        first = object;
        continue;
      }
      if (first) {
        yield* itemsOf(first);
        first = undefined;
      }
      yield* itemsOf(object);
    }
  }
  try {
    for await (const piece of file.read()) {
      for (const entry of take(piece)) {
        yield entry;
      }
      if (splitter.pending.text.length > MAX_OBJECT_LENGTH) {
        enterLargeWrapper(splitter, count === 0, options);
        yield* take('');
      }
    }
    splitter.finish();
    if (first) {
      yield* itemsOfOnly(first, options);
    }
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

function* itemsOfOnly(object: IObjectText, options: Options): Generator<IFileItem> {
  const { text, line } = object;
  const item = parseObject(text, line);
  const paths = Array.isArray(item.Documents) ? [] : itemArrays(item, options.idNames);
  if (paths.length > 1) {
    throw new SplitError(
      line,
      `the items may be in the array ${listOf(paths.map(nameOf), 'or')}. Save one of them as a file of its own. ${AS_ONE_ITEM}`
    );
  }
  const wanted = JSON.stringify(paths[0]);
  const place = paths[0] && arrayPlaces(text).findLast(at => JSON.stringify(at.path) === wanted);
  if (!place) {
    yield* itemsOf(object);
    return;
  }
  options.onNote(`${unwrapping(place.path)} ${AS_ONE_ITEM}.`);
  const splitter = new JsonSplitter(line + countLineEnds(text.slice(0, place.start + 1)));
  for (const inner of splitter.push(text.slice(place.start, place.end))) {
    yield* itemsOf(inner);
  }
}

/** An object that is too large to be an item is read on only if an array makes it so. */
function enterLargeWrapper(splitter: JsonSplitter, isFirst: boolean, options: Options): void {
  const { text, line } = splitter.pending;
  const place = isFirst && splitter.isAtTop ? arrayPlaces(text).at(-1) : undefined;
  if (!place || place.end !== undefined || !/^\[\s*\{/.test(text.slice(place.start))) {
    throw new SplitError(line, TOO_LARGE);
  }
  options.onNote(unwrapping(place.path));
  splitter.enterArray(place.start + 1, place.path.length);
}

function unwrapping(path: readonly string[]): string {
  return `The items are those of the array ${nameOf(path)}, and what lies around it is left out.`;
}

function nameOf(path: readonly string[]): string {
  return quoted(path.join('.'));
}
