// Finding, opening and replacing files. Core reads their content, since the browser does that too.
import fs from 'node:fs';
import path from 'node:path';

import { GesturesError } from '../../core/common/errors';
import { compareNames } from '../../core/common/text';
import type { ISourceFile } from '../../core/files/text';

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
      return {
        name,
        size: content.length,
        read: (start, end) => piecesOf(content.subarray(start, end))
      };
    }
    fs.accessSync(name, fs.constants.R_OK);
    const read = (start?: number, end = Infinity) =>
      fs.createReadStream(name, { start, end: end - 1, highWaterMark: PIECE_BYTES });
    return { name, size: stats.size, read };
  } catch (error) {
    const problem = FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ''];
    throw problem ? new GesturesError('invalid', `${name} cannot be read: ${problem}.`) : error;
  }
}

/** Like `openFile`, but a fault shows only when the file is read, so it stops no other file. */
export function openOneOfMany(name: string): ISourceFile {
  try {
    return openFile(name);
  } catch (error) {
    const read = () => {
      throw error;
    };
    return { name, size: 0, read };
  }
}

export function mayRead(file: string): boolean {
  try {
    openFile(file);
    return true;
  } catch {
    return false;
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

/** Replace a file whole or not at all. It keeps its permissions, and a link to it stays one. */
export function rewriteFile(file: string, bytes: Uint8Array): void {
  const real = fs.realpathSync(file);
  const draft = `${real}.${process.pid}.tmp`;
  try {
    fs.accessSync(real, fs.constants.W_OK);
    fs.writeFileSync(draft, bytes, { mode: 0o600, flush: true });
    fs.chmodSync(draft, fs.statSync(real).mode);
    fs.renameSync(draft, real);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw new GesturesError(
      'invalid',
      `${file} cannot be written (${(error as NodeJS.ErrnoException).code ?? ''}), and is as it was.`
    );
  }
}

/** Like `rewriteFile`, for one that may be new. */
export function writeFile(file: string, bytes: Uint8Array): void {
  if (fs.existsSync(file) && fs.statSync(file).isFile()) {
    rewriteFile(file, bytes);
  } else {
    fs.writeFileSync(file, bytes);
  }
}

export function checkWritable(file: string): void {
  const refusal = (problem: string): GesturesError =>
    new GesturesError('invalid', `${file} cannot be written: ${problem}.`);
  if (isFolder(file) || !isFolder(path.dirname(file))) {
    throw refusal(isFolder(file) ? 'it is a folder' : 'its folder does not exist');
  }
  try {
    fs.accessSync(fs.existsSync(file) ? file : path.dirname(file), fs.constants.W_OK);
  } catch {
    throw refusal('you may not write there');
  }
}

function* piecesOf(content: Buffer): Generator<Buffer> {
  for (let start = 0; start < content.length; start += PIECE_BYTES) {
    yield content.subarray(start, start + PIECE_BYTES);
  }
}
