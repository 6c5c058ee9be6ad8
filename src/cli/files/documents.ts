// Notebooks and scripts on disk.
import fs from 'node:fs';

import { mentionsCosmos } from '../../core/apis';
import { positionOf, type IRange } from '../../core/cells/text';
import { GesturesError } from '../../core/common/errors';
import { MAX_NOTEBOOK_MEGABYTES, MAX_SCRIPT_MEGABYTES } from '../../core/common/limits';
import { kindOf, openDocument, type FileKind, type IDocument } from '../../core/notebooks/document';
import { toIpynb, type IIpynb } from '../../core/notebooks/ipynb';
import { filesBelow, isFolder, mayRead } from './disk';
import { readDeclaredText, readWholeText, type IWholeText } from './encodings';

export interface IDocumentFile extends IWholeText {
  readonly kind: FileKind;
  readonly document: IDocument;
}

/** Where something stands. Cells and lines count from 1, and a script has no cells. */
interface IPlace {
  readonly file: string;
  readonly cell: number | null;
  readonly line: number;
  readonly column: number;
}

export function placeIn(
  file: string,
  { kind, document }: IDocumentFile,
  { cell, start }: Pick<IRange, 'cell' | 'start'>
): IPlace {
  return {
    file,
    cell: kind === 'notebook' ? cell + 1 : null,
    ...positionOf(document.cells[cell]?.source ?? '', start)
  };
}

export function describePlace({ file, cell, line, column }: IPlace): string {
  return `${file}:${cell === null ? '' : `cell ${cell}:`}${line}:${column}`;
}

export async function readDocument(file: string): Promise<IDocumentFile> {
  const kind = kindOf(file);
  const limit = kind === 'notebook' ? MAX_NOTEBOOK_MEGABYTES : MAX_SCRIPT_MEGABYTES;
  const declared = kind === 'python' ? readDeclaredText(file, limit) : undefined;
  const whole = declared ?? (await readWholeText(file, limit));
  if (!kind) {
    throw new GesturesError(
      'invalid',
      `${file} cannot be read: its name must end in .ipynb, .json, .py, .scala or .sql.`
    );
  }
  return { ...whole, kind, document: naming(file, () => openDocument(whole.text, kind)) };
}

export function ipynbOf(
  file: string,
  { text, kind }: Pick<IDocumentFile, 'text' | 'kind'>
): IIpynb {
  return naming(file, () => toIpynb(text, kind));
}

function naming<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof GesturesError
      ? new GesturesError('invalid', `${file} cannot be read: ${error.message}.`)
      : error;
  }
}

/** Whether a file in a folder is worth reading: JSON only if it is a notebook. */
function isOfInterest(file: string): boolean {
  if (fs.statSync(file).size > MAX_NOTEBOOK_MEGABYTES * 2 ** 20) {
    // A notebook is reported as too large. Other JSON of this size is data.
    return !/\.json$/i.test(file);
  }
  if (!mayRead(file)) {
    // It is reported when its turn comes, and stops no other.
    return true;
  }
  // Without its zero bytes, UTF-16 reads like any other encoding.
  const text = fs.readFileSync(file, 'latin1').replaceAll('\0', '');
  return mentionsCosmos(text) && (!/\.json$/i.test(file) || /"cell_type"/.test(text));
}

/** The file at a path, or those of a folder that could hold Cosmos DB code. Links are not followed. */
export function documentsAt(location: string): string[] {
  return isFolder(location)
    ? filesBelow(location).filter(file => kindOf(file) && isOfInterest(file))
    : [location];
}
