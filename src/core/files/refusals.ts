import { GesturesError } from '../common/errors';
import type { IJsonObject } from '../common/json';
import { countOf, quoted } from '../common/text';
import type { IFileItem } from './reading';

const PROBLEMS_SHOWN = 10;

/** Items that cannot be written, of which the first few are named. */
export class Refusals {
  constructor(private readonly _file: string) {}

  add({ item, line, unit }: IFileItem, cause: string): void {
    if (this._count++ < PROBLEMS_SHOWN) {
      this._lines.push(
        `${this._file}, ${unit ?? 'line'} ${line}: ${nameOf(item)} is refused, because ${cause}.`
      );
    }
  }

  throwIfAny(outcome: string): void {
    if (this._count > 0) {
      const summary = `${countOf(this._count, 'item')} refused. ${outcome}`;
      throw new GesturesError('invalid', [...this._lines, summary].join('\n'));
    }
  }

  private _count = 0;
  private readonly _lines: string[] = [];
}

/** By its id, or else by its first plain value, since a file may have every item on one line. */
function nameOf(item: IJsonObject): string {
  if (typeof item.id === 'string' && item.id !== '') {
    return `the item ${quoted(item.id)}`;
  }
  for (const [name, value] of Object.entries(item)) {
    if (typeof value !== 'object' && value !== '' && !name.startsWith('_')) {
      const text = typeof value === 'string' ? quoted(value) : String(value);
      return `the item with ${quoted(name)}: ${text}`;
    }
  }
  return 'the item';
}

/** How a check of a file talks to the user. */
export interface IImportNotes {
  /** A sentence that tells how to choose or make ids here. */
  readonly idAdvice: string;
  readonly onNote: (text: string) => void;
}
