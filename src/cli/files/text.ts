// Files on disk, as the readers in core take them.
import fs from 'node:fs';
import path from 'node:path';

import { GesturesError } from '../../core/errors';
import { detectEncoding, readAllText, type ISourceFile } from '../../core/files/text';
import { compareNames } from '../../core/text';

const PIECE_BYTES = 2 ** 18;

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'you may not read it'
};

/** Folders of other people's code. Hidden ones, such as `.ipynb_checkpoints`, are left out too. */
const FOREIGN_FOLDERS = /^(node_modules|site-packages|__pycache__)$/;

/** A file that can be read again and again. A pipe cannot, so its content is kept. */
export function openFile(name: string): ISourceFile {
  try {
    const stats = fs.statSync(name);
    if (!stats.isFile()) {
      const content = fs.readFileSync(name);
      return { name, size: content.length, read: () => piecesOf(content) };
    }
    fs.accessSync(name, fs.constants.R_OK);
    const read = () => fs.createReadStream(name, { highWaterMark: PIECE_BYTES });
    return { name, size: stats.size, read };
  } catch (error) {
    const problem = FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ''];
    throw problem ? new GesturesError('invalid', `${name} cannot be read: ${problem}.`) : error;
  }
}

export function isFolder(location: string): boolean {
  return fs.existsSync(location) && fs.statSync(location).isDirectory();
}

/** The files of a folder and of those below it. Links are not followed. */
export function filesBelow(folder: string): string[] {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && !FOREIGN_FOLDERS.test(name))
    .sort((a, b) => compareNames(a.name, b.name))
    .flatMap(entry => {
      const child = path.join(folder, entry.name);
      return entry.isDirectory() ? filesBelow(child) : entry.isFile() ? child : [];
    });
}

export interface IWholeText {
  readonly text: string;
  /** Other text as this file would hold it: in its encoding, with its byte-order mark. */
  encode(text: string): Buffer;
}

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

function* piecesOf(content: Buffer): Generator<Buffer> {
  for (let start = 0; start < content.length; start += PIECE_BYTES) {
    yield content.subarray(start, start + PIECE_BYTES);
  }
}
