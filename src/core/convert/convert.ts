import { mentionsCosmos } from '../apis';
import { compatibleEdits, editCells, offsetBefore, type IEdit } from '../cells/edits';
import type { ISourceCell } from '../cells/model';
import { CellReader } from '../cells/reader';
import { withEllipses } from '../cells/text';
import { withoutSecrets } from '../common/secrets';
import { strayOptions } from '../rules/cosmosuse';
import { TARGETS, isSynapse } from '../targets';
import { Accounts } from './accounts';
import type { IConversion, IConversionRequest, INote, IStep } from './conversion';
import { leftovers } from './leftovers';
import { convertMagics, platformNotes } from './magics';
import { convertOptions, convertibleUses, removeNeedless } from './options';
import { LOAD_EXTENSION, convertSetup } from './setup';

/** Each round removes at least one option of every list, and no list has more to lose. */
const MAX_REMOVAL_ROUNDS = 8;

/** The cells on their way, and what has been done to them. */
class Draft {
  constructor(public cells: readonly ISourceCell[]) {}

  readonly rounds: IEdit[][] = [];
  readonly notes: INote[] = [];

  /** Take a step that was worked out on the present cells. It says whether any changed. */
  take({ changes, notes }: IStep): boolean {
    for (const { place, ...note } of notes) {
      const start = this.rounds.reduceRight(
        (offset, edits) => offsetBefore(edits, place?.cell ?? 0, offset),
        place?.start ?? 0
      );
      this.notes.push({
        ...note,
        message: withEllipses(withoutSecrets(note.message)),
        place: place && { cell: place.cell, start }
      });
    }
    const edits = compatibleEdits(changes);
    if (edits.length > 0) {
      this.rounds.push(edits);
      this.cells = editCells(this.cells, edits);
    }
    return edits.length > 0;
  }
}

function newStep(): IStep {
  return { changes: [], notes: [] };
}

/** In the order of the notebook, and each only once. */
function tidy(notes: readonly INote[]): INote[] {
  const distinct = new Map(notes.map(note => [JSON.stringify([note.place, note.message]), note]));
  return [...distinct.values()].sort(
    (a, b) =>
      (a.place?.cell ?? -1) - (b.place?.cell ?? -1) || (a.place?.start ?? 0) - (b.place?.start ?? 0)
  );
}

/** Move a notebook's Cosmos DB code, its magics and its set-up cell to another target. */
export function convertCells(
  cells: readonly ISourceCell[],
  request: IConversionRequest
): IConversion {
  if (request.from === request.to) {
    return { rounds: [], added: [], removed: [], retyped: [], notes: [] };
  }
  const reader = new CellReader(mentionsCosmos);
  const draft = new Draft(cells);
  const reading = reader.read(cells);
  const options: IStep = { changes: [], notes: platformNotes(cells, request) };
  const accounts = new Accounts(request, options);
  convertOptions(reading, request, accounts, options);
  draft.take(options);
  for (let round = 0, hasChanged = true; hasChanged && round < MAX_REMOVAL_ROUNDS; round++) {
    const removal = newStep();
    removeNeedless(reader.read(draft.cells), request, removal);
    hasChanged = draft.take(removal);
  }
  draft.take({
    changes: [],
    notes: leftovers(draft.cells, { target: request.to, runtime: request.runtime }, reader)
  });

  const magics = newStep();
  const retyped = convertMagics(draft.cells, request, magics);
  draft.take(magics);

  const setup = newStep();
  const needsSetup =
    convertibleUses(reading, request).length > 0 ||
    strayOptions(reading).length > 0 ||
    cells.some(cell => cell.language && LOAD_EXTENSION.test(cell.source));
  const { added, removed } = needsSetup
    ? convertSetup(draft.cells, accounts, request, setup)
    : { added: [], removed: [] };
  draft.take(setup);
  return { rounds: draft.rounds, added, removed, retyped, notes: tidy(draft.notes) };
}

/** Whether converting looks at the linked services, which may take starting the service. */
export function needsLinks(
  cells: readonly ISourceCell[],
  { from, to }: Pick<IConversionRequest, 'from' | 'to'>
): boolean {
  return (
    from !== to &&
    !isSynapse(TARGETS[to]) &&
    cells.some(({ source }) => /linkedService/i.test(source))
  );
}
