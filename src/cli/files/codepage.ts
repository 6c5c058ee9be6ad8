import fs from 'node:fs';

import { GesturesError } from '../../core/errors';
import { openFile, type IWholeText } from './text';

const CODING_LINE = /^(?:.*\r?\n)?[ \t]*#.*?coding[:=][ \t]*([\w.-]+)/;
const SINGLE_BYTE = /^(windows|iso-8859|koi8)/;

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
