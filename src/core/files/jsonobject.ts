import { messageOf } from '../common/errors';
import { MAX_ITEM_DEPTH } from '../common/itemrules';
import { parseJson, type IJsonObject } from '../common/json';
import { SplitError } from './jsonsplitter';
import { countLineEnds } from './text';

/** A string, to step over it, or else a number or a bare word. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|([-+.\w]+)/gs;
const LONG_EXPONENT = /\d[eE]\+?\d{3,}\s*[,}\]]/;

/** Parse the text of an object that starts on the given line, or say on which line it is wrong. */
export function parseObject(text: string, line: number): IJsonObject {
  const problemAt = (position: number, message: string) =>
    new SplitError(line + countLineEnds(text.slice(0, position)), message);

  // It would be read as Infinity, and stored as null.
  const huge = LONG_EXPONENT.test(text) && findWord(text, isTooLarge);
  if (huge) {
    throw problemAt(huge.index, `the number ${huge[0]} is too large for Cosmos DB`);
  }
  try {
    return parseJson(text) as IJsonObject;
  } catch (error) {
    if (error instanceof RangeError) {
      throw problemAt(0, `this nests far more than ${MAX_ITEM_DEPTH} levels deep`);
    }
    const [, cause = '', position] =
      /^(.*?)(?: in JSON at position (\d+).*|, (?:\.\.\.)?".*)?$/s.exec(messageOf(error)) ?? [];
    // For a bare word, such as Python's NaN or None, the parser gives no position.
    const word = findWord(text, isBareWord);
    throw word && word.index <= Number(position ?? Infinity) && !cause.includes('property name')
      ? problemAt(word.index, `JSON has no ${word[0]}. Write null, true, false, a number or "text"`)
      : problemAt(Number(position ?? 0), `this is not valid JSON (${cause})`);
  }
}

function findWord(text: string, test: (word: string) => boolean): RegExpExecArray | undefined {
  for (const match of text.matchAll(TOKEN)) {
    if (match[1] !== undefined && test(match[1])) {
      return match;
    }
  }
  return undefined;
}

function isTooLarge(word: string): boolean {
  return /^-?\d/.test(word) && Math.abs(Number(word)) === Infinity;
}

function isBareWord(word: string): boolean {
  return /^-?[A-Za-z]{1,40}$/.test(word) && !['null', 'true', 'false'].includes(word);
}
