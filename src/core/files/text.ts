// The one place that turns a user's file into text.
import { GesturesError } from '../common/errors';

/** Browsers and Node both have it, but the language's own library does not declare it. */
declare const TextDecoder: new (
  encoding: string,
  options?: { fatal: boolean }
) => { decode(bytes?: Uint8Array, options?: { stream: boolean }): string };

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** A file on disk, or one that was picked in the browser. */
export interface ISourceFile {
  readonly name: string;
  readonly size: number;
  /** Its content, from the start each time. */
  read(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** The encoding that a file's first bytes show: by a byte-order mark, or by ASCII in two bytes. */
export function detectEncoding([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return 'utf-16le';
  }
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

/** A file's text in pieces, without its byte-order mark. It never guesses at a code page. */
export async function* readText(file: ISourceFile): AsyncGenerator<string> {
  let encoding: Encoding | undefined;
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
      throw notText(`${file.name}, line ${line}`);
    }
  };
  for await (const bytes of file.read()) {
    if (!encoding && isUtf32(bytes)) {
      throw notText(`${file.name}, line 1`);
    }
    encoding ??= detectEncoding(bytes);
    decoder ??= new TextDecoder(encoding, { fatal: true });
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

function notText(place: string): GesturesError {
  return new GesturesError(
    'invalid',
    `${place}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8.`
  );
}
