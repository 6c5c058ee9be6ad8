import { countLineEnds } from './text';

export interface IObjectText {
  readonly text: string;
  readonly line: number;
}

/** What is wrong between the objects of a file. */
export class SplitError extends Error {
  constructor(
    readonly line: number,
    message: string
  ) {
    super(message);
  }
}

/** Where the splitter is when it is not inside an object. */
type Place = 'top' | 'array-start' | 'after-element' | 'after-comma';

const NEXT_PLACE: Record<Place, Record<string, Place>> = {
  top: { '[': 'array-start', '{': 'top' },
  'array-start': { ']': 'top', '{': 'after-element' },
  'after-element': { ']': 'top', ',': 'after-comma' },
  'after-comma': { '{': 'after-element' }
};

const EXPECTED: Record<Place, string> = {
  top: 'an object or an array of objects',
  'array-start': 'an object',
  'after-element': 'a comma or ]',
  'after-comma': 'an object after the comma'
};

/** A whole string, or else one character that matters. A lone quote is a string cut short. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|["{}]/gs;
const REST_OF_STRING = /[^"\\]*(?:\\.[^"\\]*)*(")?/sy;

/** How a saved query result starts: Cosmos DB's own properties, and then the list of items. */
const WRAPPER_START = /^\{(?:\s*"_\w+"\s*:\s*(?:"[^"]*"|\d+)\s*,)*\s*"Documents"\s*:\s*\[/;

/** An object that is still open after so many characters is no item. */
const LONGEST_ITEM = 8 * 1024 * 1024;

/**
 * Cuts a JSON array, JSON Lines or a `Documents` wrapper into its objects' text, as the file streams in.
 *
 * Streaming JSON parsers build each value token by token, which is many times slower than
 * `JSON.parse`, rounds large integers and tells no line.
 */
export class JsonSplitter {
  constructor(private _line = 1) {}

  *push(piece: string): Generator<IObjectText> {
    this._text += piece;
    while (this._depth > 0 || this._findObject()) {
      const end = this._findEnd();
      if (this._enterWrapper(end)) {
        continue;
      }
      if (end === undefined) {
        return;
      }
      const line = this._line;
      const text = this._consume(end);
      if (this._wrapper === 'rest') {
        this._wrapper = undefined;
      } else {
        yield { text, line };
      }
    }
  }

  /** Throw unless the text ended where it may. */
  finish(): void {
    if (this._depth > 0) {
      throw new SplitError(this._line, 'the object that starts here is never closed');
    }
    if (this._place !== 'top') {
      throw new SplitError(this._line, 'the file ends before its array does');
    }
  }

  /** What is held of an unfinished object. */
  get pending(): IObjectText {
    return { text: this._text, line: this._line };
  }

  /** Whether the object at hand lies in no array. */
  get isAtTop(): boolean {
    return this._place === 'top' && !this._wrapper;
  }

  /** Go on with the members of an array of the unfinished object, which lies `depth` objects deep. */
  enterArray(firstMember: number, depth: number): void {
    this._consume(firstMember);
    this._depth = 0;
    this._isInString = false;
    this._place = 'array-start';
    this._wrapper = 'list';
    this._wrapperDepth = depth;
  }

  private _findObject(): boolean {
    for (let start = this._text.search(/\S/); start >= 0; start = this._text.search(/\S/)) {
      this._consume(start);
      const character = this._text.charAt(0);
      const next = NEXT_PLACE[this._place][character];
      if (!next) {
        throw new SplitError(
          this._line,
          `expected ${EXPECTED[this._place]}, but found ${JSON.stringify(character)}`
        );
      }
      this._place = next;
      if (character === ']' && this._wrapper) {
        this._wrapper = 'rest';
      }
      if (character === '{' || this._wrapper === 'rest') {
        this._depth = this._wrapper === 'rest' ? this._wrapperDepth : 1;
        this._scanned = 1;
        return true;
      }
      this._consume(1);
    }
    return false;
  }

  /** Step into the list if the object at hand wraps one, as an item with an id does not. */
  private _enterWrapper(end: number | undefined): boolean {
    const start = this.isAtTop && WRAPPER_START.exec(this._text);
    const isWrapper =
      start &&
      (end === undefined ? this._text.length > LONGEST_ITEM : !hasId(this._text.slice(0, end)));
    if (isWrapper) {
      this.enterArray(start[0].length, 1);
    }
    return Boolean(isWrapper);
  }

  private _findEnd(): number | undefined {
    while (!this._isInString || this._leaveString()) {
      TOKEN.lastIndex = this._scanned;
      const [token] = TOKEN.exec(this._text) ?? [];
      if (token === undefined) {
        this._scanned = this._text.length;
        break;
      }
      this._scanned = TOKEN.lastIndex;
      this._isInString = token === '"';
      this._depth += token === '{' ? 1 : token === '}' ? -1 : 0;
      if (this._depth === 0) {
        return this._scanned;
      }
    }
    return undefined;
  }

  /** Go on in a string that a piece cut short, so that a long one is not scanned again and again. */
  private _leaveString(): boolean {
    REST_OF_STRING.lastIndex = this._scanned;
    const [, quote] = REST_OF_STRING.exec(this._text) ?? [];
    this._scanned = REST_OF_STRING.lastIndex;
    this._isInString = quote === undefined;
    return !this._isInString;
  }

  private _consume(length: number): string {
    const taken = this._text.slice(0, length);
    this._text = this._text.slice(length);
    this._line += countLineEnds(`${taken} `);
    return taken;
  }

  private _text = '';
  private _depth = 0;
  private _scanned = 0;
  private _isInString = false;
  private _place: Place = 'top';
  /** In a wrapper's list, or in what follows that, such as `_count`. */
  private _wrapper?: 'list' | 'rest';
  private _wrapperDepth = 1;
}

function hasId(text: string): boolean {
  try {
    return 'id' in (JSON.parse(text) as object);
  } catch {
    // Its items are read one by one, which finds the fault's line.
    return false;
  }
}
