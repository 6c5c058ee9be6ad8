// A file's whole text, with the way to write other text back in the same encoding.
import fs from 'node:fs';

import { GesturesError } from '../../core/common/errors';
import { detectEncoding, readAllText } from '../../core/files/text';
import { openFile } from './disk';

const CODING_LINE = /^(?:.*\r?\n)?[ \t]*#.*?coding[:=][ \t]*([\w.-]+)/;
const SINGLE_BYTE = /^(windows|iso-8859|koi8)/;

export interface IWholeText {
  readonly text: string;
  /** Other text as this file would hold it: in its encoding, with its byte-order mark. */
  encode(text: string): Buffer;
}

/** A file in UTF-8 or UTF-16. */
export async function readWholeText(name: string, maxMegabytes: number): Promise<IWholeText> {
  const file = openFile(name);
  const text = await readAllText(file, maxMegabytes);
  let start: Uint8Array = new Uint8Array();
  for await (start of file.read()) {
    break;
  }
  const encoding = detectEncoding(start);
  const hasMark = new TextDecoder(encoding, { ignoreBOM: true })
    .decode(start.subarray(0, 3))
    .startsWith('\uFEFF');
  const encode = (other: string): Buffer => {
    const result = Buffer.from(
      (hasMark ? '\uFEFF' : '') + other,
      encoding === 'utf-8' ? encoding : 'utf16le'
    );
    return encoding === 'utf-16be' ? result.swap16() : result;
  };
  return { text, encode };
}

function declaredDecoder(bytes: Buffer): InstanceType<typeof TextDecoder> | undefined {
  const label = CODING_LINE.exec(bytes.toString('latin1', 0, 1000))?.[1] ?? 'utf-8';
  try {
    return new TextDecoder(label.replaceAll('_', '-').replace(/^latin-/i, 'latin'));
  } catch {
    // Python has more names for encodings than the web. Unicode is tried then.
    return undefined;
  }
}

/** A Python file in the code page that its first lines declare, if they declare one. */
export function readDeclaredText(file: string, maxMegabytes: number): IWholeText | undefined {
  const isReadable = openFile(file).size <= maxMegabytes * 2 ** 20 && fs.statSync(file).isFile();
  const bytes = isReadable ? fs.readFileSync(file) : Buffer.alloc(0);
  const decoder = declaredDecoder(bytes);
  if (!decoder || !SINGLE_BYTE.test(decoder.encoding)) {
    return undefined;
  }
  const page = decoder.decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  const byteOf = (character: string): number => {
    if (!page.includes(character)) {
      throw new GesturesError(
        'invalid',
        `${file} is in ${decoder.encoding}, which has no "${character}". Save the file as UTF-8.`
      );
    }
    return page.indexOf(character);
  };
  return { text: decoder.decode(bytes), encode: text => Buffer.from(Array.from(text, byteOf)) };
}
