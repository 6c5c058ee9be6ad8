import { CONNECTOR_MENTION, mentionsCosmos } from '../apis';
import { compatibleEdits, editCells, offsetBefore, type IEdit } from '../cells/edits';
import type { ISourceCell } from '../cells/model';
import { CellReader } from '../cells/reader';
import { withEllipses } from '../cells/text';
import { withoutSecrets } from '../common/secrets';
import { strayOptions } from '../rules/cosmosuse';
import { TARGETS, isSynapse } from '../targets';
import { Accounts } from './accounts';
import { apisIn, convertConnectors } from './connectors';
import type { IConversion, IConversionRequest, INote, IStep } from './conversion';
import { leftovers } from './leftovers';
import { convertMagics } from './magics';
import { mend } from './mend';
import { convertOptions, convertibleUses, removeNeedless } from './options';
import { platformNotes } from './platformnotes';
import { clearOldSetup, convertSetup, hasLoader, oldSetupCells } from './setup';
import { redirectStores } from './stores';

/** Each round changes at least one option of every list, and no list has more to change. */
const MAX_ROUNDS = 8;

/** The cells on their way, and what has been done to them. */
class Draft {
  constructor(public cells: readonly ISourceCell[]) {}

  readonly rounds: IEdit[][] = [];
  readonly notes: INote[] = [];

  /** Take a step that was worked out on the present cells. */
  take({ changes, notes }: IStep): void {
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
  }

  /** Work out a step and take it. */
  step<Result>(work: (step: IStep) => Result): Result {
    const step: IStep = { changes: [], notes: [] };
    const result = work(step);
    this.take(step);
    return result;
  }

  /** Take a step until it changes nothing, since only one of two changes at one place is made. */
  repeat(work: (step: IStep) => void): void {
    const limit = this.rounds.length + MAX_ROUNDS;
    for (let before = -1; before < this.rounds.length && this.rounds.length < limit;) {
      before = this.rounds.length;
      this.step(work);
    }
  }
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
  const accounts = new Accounts(request);
  const oldSetup = oldSetupCells(cells, request, accounts);
  const apisOfJars = draft.step(step => clearOldSetup(cells, oldSetup, request, step));
  draft.take({ changes: [], notes: platformNotes(draft.cells, request) });
  const mirrors = draft.step(step =>
    redirectStores(reader.read(draft.cells), { request, accounts, step })
  );
  draft.step(step =>
    convertConnectors(reader.read(draft.cells), { cells: draft.cells, request, accounts, step })
  );
  draft.step(step => convertOptions(reader.read(draft.cells), request, accounts, step));
  draft.repeat(step => removeNeedless(reader.read(draft.cells), request, step));
  draft.repeat(step => mend(draft.cells, reader.read(draft.cells), request, step));
  const place = { target: request.to, runtime: request.runtime };
  draft.take({ changes: [], notes: leftovers(draft.cells, place, reader) });

  const left = reader.read(draft.cells);
  const others = new Set([
    ...apisOfJars,
    ...apisIn(left),
    ...accounts.all.map(({ link }) => link.api)
  ]);
  const usesNoSql =
    convertibleUses(left, request).length + strayOptions(left).length + mirrors.length > 0;
  // NoSQL's set-up is the extension's line here, and stands for that line where nothing else does.
  const needsExtension = TARGETS[request.to].isLocal
    ? others.size > 0
    : others.size === 0 && hasLoader(cells);
  const apis = [...(usesNoSql || needsExtension ? others.add('nosql') : others)];
  const retyped = draft.step(step => convertMagics(draft.cells, request, step));
  const needs = { apis, accounts, hasMirror: mirrors.length > 0 };
  const { added, removed } = draft.step(step => convertSetup(draft.cells, needs, request, step));
  const emptied = oldSetup.filter(() => !request.isScript);
  return {
    rounds: draft.rounds,
    added: [...added, ...mirrors],
    removed: [...new Set([...removed, ...emptied])],
    retyped,
    notes: tidy(draft.notes)
  };
}

/** Whether converting looks at the linked services, which may take starting the service. */
export function needsLinks(
  cells: readonly ISourceCell[],
  { from, to }: Pick<IConversionRequest, 'from' | 'to'>
): boolean {
  const mention = isSynapse(TARGETS[to]) ? CONNECTOR_MENTION : `linkedService|${CONNECTOR_MENTION}`;
  return (
    from !== to &&
    cells.some(({ source }) => new RegExp(`${mention}|\\.connect\\(`, 'i').test(source))
  );
}
