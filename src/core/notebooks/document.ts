// A file as cells, and changes to its cells as changes to its text. Nothing else in it is rewritten.
import { editText, type IEdit } from '../cells/edits';
import type { ISourceCell } from '../cells/model';
import type { IConversion } from '../convert/conversion';
import type { IPlace, Language, TargetId } from '../targets';
import { NotebookFile } from './notebookfile';

export type FileKind = Language | 'notebook';

export interface IDocument {
  readonly cells: readonly ISourceCell[];
  /** The language of the cells that have no magic. */
  readonly language: Language;
  /** The target that the file itself names. */
  readonly target?: TargetId;
  readonly runtime?: string;
  /** The file's text with edits to its cells. */
  edit(edits: readonly IEdit[]): string;
}

const KINDS = new Map<string, FileKind>([
  ['ipynb', 'notebook'],
  ['json', 'notebook'],
  ['py', 'python'],
  ['scala', 'scala'],
  ['sc', 'scala'],
  ['sql', 'sql']
]);

export function kindOf(fileName: string): FileKind | undefined {
  return KINDS.get(/\.(\w+)$/.exec(fileName)?.[1]?.toLowerCase() ?? '');
}

/** @throws GesturesError if a notebook is not one. */
export function openDocument(text: string, kind: FileKind): IDocument {
  return kind === 'notebook'
    ? new NotebookFile(text)
    : {
        cells: [{ source: text, language: kind }],
        language: kind,
        edit: edits => editText(text, edits)
      };
}

export function applyRounds(text: string, kind: FileKind, rounds: IConversion['rounds']): string {
  return rounds.reduce((current, edits) => openDocument(current, kind).edit(edits), text);
}

export function applyConversion(
  text: string,
  kind: FileKind,
  conversion: IConversion,
  to: IPlace
): string {
  const edited = applyRounds(text, kind, conversion.rounds);
  return kind === 'notebook' ? new NotebookFile(edited).rearrange(conversion, to) : edited;
}
