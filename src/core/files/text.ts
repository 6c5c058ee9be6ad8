// The one place that turns a user's file into text.
import { GesturesError } from '../common/errors';
import { quoted } from '../common/text';

/** Browsers and Node both have it, but the language's own library does not declare it. */
declare const TextDecoder: new (
  encoding: string,
  options?: { fatal: boolean }
) => { decode(bytes?: Uint8Array, options?: { stream: boolean }): string };

const SAVE_AS_UTF8 = 'Save the file as UTF-8.';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** A file on disk, or one that was picked in the browser. */
export interface ISourceFile {
  readonly name: string;
  readonly size: number;
  /** Its content: all of it, or the bytes from `start` to just before `end`. */
  read(start?: number, end?: number): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** A file's text, from the start each time. */
export type TextSource = Pick<ISourceFile, 'name'> & { read(): AsyncIterable<string> };

interface ITextOptions {
  /** The encoding of a file that has no byte-order mark. */
  readonly encoding?: string;
  /** What to do about a file in another encoding. */
  readonly advice?: string;
}

/** The encoding that a file's first bytes show: by a byte-order mark, or by ASCII in two bytes. */
export function detectEncoding([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return 'utf-16le';
  }
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

/** A file's text in pieces, without its byte-order mark. It never guesses at a code page. */
export async function* readText(
  file: ISourceFile,
  { encoding: given, advice = SAVE_AS_UTF8 }: ITextOptions = {}
): AsyncGenerator<string> {
  let encoding: string | undefined;
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let line = 1;
  const decode = (bytes?: Uint8Array): string => {
    try {
      return decoder?.decode(bytes, { stream: bytes !== undefined }) ?? '';
    } catch {
      // The first bytes may belong to a character that began in the piece before.
      const lenient = new TextDecoder(encoding ?? 'utf-8')
        .decode(bytes)
        .replace(/^\uFFFD{1,3}/, '');
      line += countLineEnds(lenient.slice(0, Math.max(lenient.indexOf('\uFFFD'), 0)));
      throw notText(`${file.name}, line ${line}`, advice, given);
    }
  };
  for await (const bytes of file.read()) {
    if (!encoding && isUtf32(bytes)) {
      throw notText(`${file.name}, line 1`, SAVE_AS_UTF8);
    }
    encoding ??= given === undefined || hasMark(bytes) ? detectEncoding(bytes) : given;
    decoder ??= decoderFor(encoding);
    const text = decode(bytes);
    line += countLineEnds(text);
    yield text;
  }
  decode();
}

/** All of a file's text. @throws GesturesError, before reading it, if it is too large. */
export async function readAllText(file: ISourceFile, maxMegabytes: number): Promise<string> {
  if (file.size > maxMegabytes * 2 ** 20) {
    throw new GesturesError(
      'invalid',
      `${file.name} cannot be read: it is larger than ${maxMegabytes} MB.`
    );
  }
  let text = '';
  for await (const piece of readText(file)) {
    text += piece;
  }
  return text;
}

export function countLineEnds(text: string): number {
  return text.match(/\r(?!\n|$)|\n/g)?.length ?? 0;
}

function isUtf32([first, second, third, fourth]: Uint8Array): boolean {
  return (first === 0 && second === 0) || (third === 0 && fourth === 0);
}

function hasMark(bytes: Uint8Array): boolean {
  return /^(?:239,187,191|255,254,|254,255,)/.test(bytes.subarray(0, 3).join());
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding.replace(/^latin-/i, 'latin'), { fatal: true });
  } catch {
    throw new GesturesError(
      'invalid',
      `There is no encoding ${quoted(encoding)}. Name one such as utf-8, windows-1252, windows-1251, macintosh or shift_jis.`
    );
  }
}

function notText(place: string, advice: string, encoding = 'UTF-8 or UTF-16'): GesturesError {
  return new GesturesError('invalid', `${place}: this is not ${encoding} text. ${advice}`);
}
